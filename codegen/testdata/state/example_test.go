package trial

import (
	"errors"
	"fmt"
	"log"
	"os"

	"rizzo2go/api/bank"
)

func Example() {
	dir, _ := os.MkdirTemp("", "")
	defer os.RemoveAll(dir)
	pay := func(id string, amount int64) error {
		fmt.Println(id, amount)
		return nil
	}
	for range 2 {
		func() {
			accounts, err := bank.OpenKeyed[string](dir)
			var loss *bank.UpgradeError
			if errors.As(err, &loss) && len(loss.Lost) == 1 && loss.Lost[0] == "output quiet" {
				accounts, err = bank.OpenKeyed[string](dir, bank.WithUpgrade())
			}
			if err != nil {
				log.Fatal(err)
			}
			defer accounts.Close()
			accounts.HandleReceipts(func(user string, e bank.Emission, amount int64) error {
				return pay(fmt.Sprint("receipt-", e.Serial), amount)
			})
			err = accounts.SendAmounts("ann", 12)
			total, _ := accounts.Main("ann")
			fmt.Println(total.Get(), err)
		}()
	}
	// Output:
	// receipt-2 12
	// 12 <nil>
	// receipt-4 12
	// 24 <nil>
}

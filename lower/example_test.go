package lower_test

import (
	"fmt"

	"rizzo2go/lower"
	"rizzo2go/typecheck"
)

// A polymorphic function becomes one function for each type at which it is used, and an unused one is left out.
func ExampleLower() {
	const source = `
twice x = (x, x)
unused x = x
main = (twice 1, twice "a")
`
	checked := typecheck.Load("pairs.rizzo", typecheck.Config{
		ReadFile: func(string) ([]byte, error) { return []byte(source), nil },
	})
	program, err := lower.Lower(checked.Program)
	if err != nil {
		fmt.Println(err)
		return
	}
	instances := map[string]int{}
	for _, f := range program.Funcs {
		instances[f.Name]++
	}
	fmt.Println(instances["twice"], instances["unused"])
	// Output: 2 0
}

package typecheck_test

import (
	"fmt"

	"rizzo2go/typecheck"
)

func ExampleLoad() {
	const source = `
input clicks : Chan Int
main = map (\n -> n > 2) (0 :: mkSig (wait clicks))
`
	result := typecheck.Load("clicks.rizzo", typecheck.Config{
		ReadFile: func(string) ([]byte, error) { return []byte(source), nil },
	})
	fmt.Println(len(result.Diagnostics), "diagnostics")
	fmt.Println("main :", result.Program.Main.Type)
	// Output:
	// 0 diagnostics
	// main : Sig Bool
}

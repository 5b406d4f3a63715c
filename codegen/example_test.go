package codegen_test

import (
	"fmt"
	"log"
	"strings"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

func Example() {
	const counter = "input add : Chan Int\nmain = scan (+) 0 (0 :: mkSig (wait add))\n"
	checked := driver.Load("counter.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(counter), nil }})
	program, err := driver.Compile(checked.Program, optimize.All)
	if err != nil {
		log.Fatal(err)
	}
	source, err := codegen.API(program, codegen.Options{Package: "counter"})
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(source)) {
		if strings.HasPrefix(line, "func (p *Program) Send") || strings.HasPrefix(line, "func (p *Program) Main") {
			fmt.Println(strings.TrimSuffix(line, " {\n"))
		}
	}
	// Output:
	// func (p *Program) Main() *Signal[int64]
	// func (p *Program) SendAdd(v int64) error
}

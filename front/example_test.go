package front_test

import (
	"fmt"

	"rizzo2go/front"
)

func ExampleParse() {
	file, errors := front.Parse("sums.rizzo", []byte("double x = x + x\nbroken = )\nmain = double 21\n"))
	fmt.Println(len(file.Decls), "declarations")
	for _, e := range errors {
		fmt.Println("an error at", e.Span)
	}
	// Output:
	// 3 declarations
	// an error at sums.rizzo:2:10
}

// App has the generated code in its own package.
package main

import (
	"fmt"
	"log"
)

//go:generate rizzo2go gen total.rizzo

var host = "total"

func main() {
	p, err := New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	if err := p.SendAmounts(5); err != nil {
		log.Fatal(err)
	}
	fmt.Println(host, p.Main().Get())
}

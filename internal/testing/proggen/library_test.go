package proggen

import (
	"fmt"
	"testing"
)

// Each is rare in programs, so a long run would be the first to meet one that the library no longer fits.
func TestWrappersHaveTheirSignatures(t *testing.T) {
	p := &Program{shown: []*node{word(tUnit, "()")}}
	for i, w := range wrappers {
		name := fmt.Sprint("wrapper", i)
		p.decls = append(p.decls, decl{text: text(nil, "% : %\n% = %", name, w.signature, name, w.function)})
	}
	if _, err := p.Check(); err != nil {
		t.Error(err)
	}
}

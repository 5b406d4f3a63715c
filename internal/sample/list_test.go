package sample_test

import (
	"slices"
	"testing"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/sample"
	"rizzo2go/rt/explore"
	"rizzo2go/typecheck"
)

func TestListIsCompleteOnlyIfItHasEveryValue(t *testing.T) {
	const declarations = "data Side = l | r | m\ndata R A = rec2 { x : A, y : Maybe Bool }\ndata S = s0 | s1 Bool Side | s2 { z : 1 }\n" +
		"data Tree = leaf | fork Tree Tree\ntype Byte = Bool * Bool * Bool * Bool * Bool * Bool * Bool * Bool\n"
	for typ, size := range map[string]int{ // 0 if it is too large
		"1": 1, "Bool * Side": 6, "Maybe (Maybe 1)": 3, "R Side": 9, "R (R Bool)": 18, "S + 1": 9, "Byte": 256,
		"Byte * Byte": 0, "Tree": 0, "List Bool": 0, "Maybe Nat": 0, "Char": 0, "Set Bool": 0, "Map Side Float": 0, "Map Int String": 0,
	} {
		p := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) {
			return []byte(declarations + "input k : Chan (" + typ + ")"), nil
		}}).Program
		if p == nil {
			t.Fatal(typ, "is refused")
		}
		values, complete := sample.List(p.Inputs[0].Type.Args[0], p.Builtins, nil)
		distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
		if complete != (size > 0) || complete && distinct != size || distinct == 0 {
			t.Errorf("%s: complete is %v, with %q", typ, complete, values)
		}
		m, _ := interp.New(p, interp.Options{})
		inputs, _ := m.Start()
		for _, value := range values {
			if err := explore.Send(inputs[0].Channel, []byte(value)); err != nil {
				t.Errorf("%s: %s: %v", typ, value, err)
			}
		}
	}
}

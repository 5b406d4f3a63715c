package codegen_test

import (
	"fmt"
	"strings"
	"testing"

	"rizzo2go/codegen"
)

// Each form has a hole that code generation could be tempted to write more than once.
func TestNestedFormsGiveLinearCode(t *testing.T) {
	const declarations = "input k : Chan Int\ndata E = e0 E | e1 E | e2 E | e3 Int | z\n" +
		"e = head (scanAwait (\\x _ -> e0 x) z (mkSig (wait k)))\nn = head (Signal.count (mkSig (wait k)))\n" +
		"hide s = List.foldl (\\_ x -> x) (const s) [const s, const s]\n"
	for name, form := range map[string]string{
		"last wildcard":    "rec e of { e0 (_, r) -> r + 1; _ -> HOLE }",
		"wildcard of Nat":  "rec n of { 7 -> 1; _ -> HOLE }",
		"guarded wildcard": "rec e of { e0 (_, r) -> r + 1; _ | n > 3 -> HOLE; e1 (_, r) -> r; _ -> 0 }",
		"guard":            "rec e of { _ | HOLE > 3 -> 1; e1 (_, r) -> r; _ -> 0 }",
		"default arm":      "case (e, e) of { (e0 _, e1 _) -> 1; (_, e2 z) -> 2; _ -> HOLE }",
		"restarting value": "let f _ = s where { s = HOLE :: ((\\_ -> s) |> wait k) } in head (head (hide (f ())))",
	} {
		t.Run(name, func(t *testing.T) {
			lines := func(depth int) int {
				nest := "0"
				for range depth {
					nest = strings.Replace(form, "HOLE", "("+nest+")", 1)
				}
				return strings.Count(generate(t, declarations+"main = "+nest, codegen.Options{Package: "main"}), "\n")
			}
			if few, many := lines(4), lines(8); many > 2*few {
				t.Errorf("4 levels give %d lines of Go, and 8 give %d", few, many)
			}
		})
	}
}

func TestRecDoesNotSpellOutWhatItsWildcardCovers(t *testing.T) {
	lines := func(ctors, recs int) int {
		var source strings.Builder
		source.WriteString("input k : Chan E\nmain = map f (z :: mkSig (wait k))\ndata E = z")
		for i := range ctors {
			fmt.Fprintf(&source, " | e%d E", i)
		}
		source.WriteString("\nf e = 0" + strings.Repeat(" + (rec e of { e0 (_, r) -> r + 1; _ -> 0 })", recs))
		return strings.Count(generate(t, source.String(), codegen.Options{Package: "main"}), "\n")
	}
	if narrow, wide := lines(4, 2)-lines(4, 1), lines(40, 2)-lines(40, 1); wide != narrow {
		t.Errorf("a rec takes %d lines with 4 constructors, and %d with 40", narrow, wide)
	}
}

// Go spells out the arguments of a generic type, so its compiler would run out of memory on these.
func TestAMapOfMapKeysIsNotGeneric(t *testing.T) {
	source := generate(t, "twice x = Map.singleton x x\nmain = length [twice (twice (twice (const 1))), Map.empty]", codegen.Options{Package: "main"})
	if strings.Contains(source, "rztree.Node[") {
		t.Errorf("a Map that cannot be searched is a tree:\n%s", source)
	}
}

package lower_test

import (
	"slices"
	"testing"

	"rizzo2go/lower"
	"rizzo2go/typecheck"
)

func TestOnlyFixedPlainDataIsSharedBetweenInstances(t *testing.T) {
	const source = `input k : Chan Int
extern up : String -> String = "strings.ToUpper"
table = [1, 2, 3]
index = Map.fromList (List.map (\n -> (n, show n)) table)
started = Time.now ()
fromStart = List.repeat 2 started
shouted = up "a"
functions = List.repeat 2 not
counter = 0 :: mkSig (wait k)
first = List.repeat 2 (head counter)
main = (index, fromStart, shouted, length functions, first)
`
	result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(result.Diagnostics)
	}
	program, err := lower.Lower(result.Program)
	if err != nil {
		t.Fatal(err)
	}
	var shared []string
	for _, g := range program.Globals {
		if g.Shared {
			shared = append(shared, g.Name)
		}
	}
	if want := []string{"table", "index"}; !slices.Equal(shared, want) {
		t.Errorf("%v are shared, want %v", shared, want)
	}
}

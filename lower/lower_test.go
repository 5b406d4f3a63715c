package lower_test

import (
	"fmt"
	"strings"
	"testing"

	"rizzo2go/internal/ir/core"
	"rizzo2go/lower"
	"rizzo2go/typecheck"
)

// tower defines f1 to fn from f0, each by the given body, in which g is the one before.
func tower(n int, body string) string {
	source := "f0 x = 0\n"
	for i := 1; i <= n; i++ {
		source += fmt.Sprintf("f%d x = %s\n", i, strings.ReplaceAll(body, "g", fmt.Sprint("f", i-1)))
	}
	return source + fmt.Sprintf("main = f%d ()\n", n)
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for name, c := range map[string]struct{ source, want string }{
		"some instances":     {tower(8, "g [x] + g (just x)"), ""},
		"too many instances": {tower(40, "g [x] + g (just x)"), "more than 50000 instances"},
		"deep types":         {tower(900, "g [x]"), ""},
		"too deep types":     {tower(1100, "g [x]"), "nests more than 1000 deep"},
		"nested signals":     {tower(60, "g (const x)"), ""},
		"too nested signals": {tower(70, "g (const x)"), "more than 64 of Sig"},
		"too many types":     {tower(40, "g [[[[[[[[x]]]]]]]] + g (just [[[[[[[[x]]]]]]]])"), "more than 100000 distinct types"},
	} {
		t.Run(name, func(t *testing.T) {
			result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(c.source), nil }})
			if result.Program == nil {
				t.Fatal(result.Diagnostics)
			}
			_, err := lower.Lower(result.Program)
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("the error is %v, want %q", err, c.want)
			}
		})
	}
}

// Each guarded clause can fall through to all that follow it, which must not copy them.
func TestGuardsLowerInLinearSize(t *testing.T) {
	size := func(clauses int) (binds int) {
		source := "main = f (just 1) 2\n"
		for i := range clauses {
			source += fmt.Sprintf("f (just a) b | a == %d = b | b == %[1]d = a\nf _ %[1]d | 1 > %[1]d = 0\n", i)
		}
		source += "f _ _ = 0\n"
		result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
		if result.Program == nil {
			t.Fatal(result.Diagnostics)
		}
		program, err := lower.Lower(result.Program)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range program.Funcs {
			f.Body.Walk(func(*core.Bind) { binds++ })
		}
		return binds
	}
	if few, more, most := size(20), size(40), size(60); most-more != more-few || more <= few {
		t.Errorf("20, 40 and 60 pairs of clauses give %d, %d and %d bindings", few, more, most)
	}
}

package lower_test

import (
	"fmt"
	"strings"
	"testing"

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

package interp_test

import (
	"io"
	"strings"
	"testing"

	"rizzo2go/internal/interp"
	"rizzo2go/rt/jsonl"
	"rizzo2go/typecheck"
)

// Building the table takes 5,000 rules, so a limit of twice that allows it once for each of two types.
func TestPolymorphicConstantIsEvaluatedOnceForEachType(t *testing.T) {
	table := "table = [" + strings.Repeat("1, ", 4999) + "1]\n"
	use := "List.map (\\n -> (first n table, first 0.5 table)) (List.range 0 20)\n"
	for name, source := range map[string]string{"top-level": table + "main = " + use, "local": "main = " + use + "  where " + table} {
		source += "first x nil = x\nfirst _ (cons x _) = x\n"
		result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
		if result.Program == nil {
			t.Fatal(result.Diagnostics)
		}
		m, err := interp.New(result.Program, interp.Options{MaxWork: 14_000})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if jsonl.Serve(t.Context(), m, jsonl.Options{}, strings.NewReader(""), &out, io.Discard); m.Err() != nil || !strings.Contains(out.String(), "[1,1") {
			t.Errorf("%s: %v, after %q", name, m.Err(), &out)
		}
	}
}

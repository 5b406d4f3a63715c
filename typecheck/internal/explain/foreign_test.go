package explain_test

import (
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/infer"
	"rizzo2go/typecheck/internal/load"
)

// TestForeignValues keeps the hints from naming something that the library does not have.
func TestForeignValues(t *testing.T) {
	var names []string
	for _, ours := range explain.ForeignValuesForTest {
		names = append(names, "("+ours+")")
	}
	src := []byte("main = (" + strings.Join(names, ", ") + ")\n")
	sources, err := load.Path("main.rizzo", func(string) ([]byte, error) { return src, nil })
	if err != nil {
		t.Fatal(err)
	}
	if _, diagnostics, _ := infer.Check(sources, infer.Options{}); len(diagnostics) > 0 {
		t.Error(diag.Text(diagnostics))
	}
}

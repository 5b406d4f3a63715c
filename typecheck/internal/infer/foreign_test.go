package infer

import (
	"strings"
	"testing"

	"rizzo2go/internal/diag"
)

// TestForeignValues keeps the hints from naming something that the library does not have.
func TestForeignValues(t *testing.T) {
	var names []string
	for _, ours := range foreignValues {
		names = append(names, "("+ours+")")
	}
	src := []byte("main = (" + strings.Join(names, ", ") + ")\n")
	result := Load("main.rizzo", Config{ReadFile: func(string) ([]byte, error) { return src, nil }})
	if len(result.Diagnostics) > 0 {
		t.Error(diag.Text(result.Diagnostics))
	}
}

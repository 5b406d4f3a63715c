package examples_test

import (
	"path/filepath"
	"strings"
	"testing"

	"rizzo2go/internal/tool/test"
)

// TestExamples is rizzo2go test on each program in this folder, on both engines.
func TestExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	programs, _ := filepath.Glob("*.rizzo")
	tests, err := test.Find(programs)
	if err != nil || len(tests) == 0 {
		t.Fatalf("found %d tests: %v", len(tests), err)
	}
	for _, opts := range []test.Options{{}, {Interp: true}} {
		var report strings.Builder
		if passed, err := test.Run(t.Context(), tests, opts, &report); !passed {
			t.Errorf("with %+v, error: %v\n%s", opts, err, &report)
		}
	}
}

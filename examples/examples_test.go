package examples_test

import (
	"os"
	"path/filepath"
	"regexp"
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

// TestReadme ties the first command of the README, and its program, to a test that TestExamples runs.
func TestReadme(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	session := " run examples/freezer.rizzo examples/" + read("freezer.args") + read("freezer.want") + "```"
	for _, page := range []string{"../README.md", "../docs/data.md"} {
		if !strings.Contains(read(page), session) {
			t.Errorf("%s does not show\n%s", page, session)
		}
	}
	comments := regexp.MustCompile(`(?m)^--.*\n+`)
	if !strings.Contains(comments.ReplaceAllString(read("../README.md"), ""), comments.ReplaceAllString(read("freezer.rizzo"), "")) {
		t.Error("the README's program is not freezer.rizzo")
	}
}

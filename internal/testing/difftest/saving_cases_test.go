package difftest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/typecheck"
)

// The written cases have what the generator makes seldom or never, such as rec through a signal, or values in modules.
func TestSavedCasesAgree(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	paths, _ := filepath.Glob("../../../testdata/run/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	var samples []*sample
	for i, path := range paths {
		samples = append(samples, writtenSample(t, uint64(i), path))
	}
	for _, r := range (workshop{T: t}).relay(samples) {
		t.Errorf("%s: %v", paths[r.seed], r.failure)
	}
}

func writtenSample(t *testing.T, seed uint64, path string) *sample {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{}
	for _, f := range archive.Files {
		files[f.Name] = f.Data
	}
	result := driver.Load("main.rizzo", typecheck.Config{Runnable: true, ReadFile: func(path string) ([]byte, error) {
		if text, ok := files[path]; ok {
			return text, nil
		}
		return nil, os.ErrNotExist
	}})
	if result.Program == nil {
		t.Fatalf("%s:\n%s", path, diag.Text(result.Diagnostics))
	}
	want := files["want"]
	if len(files["messages"]) > 0 {
		want = append(want[:len(want):len(want)], "(exit status 1)\n"...)
	}
	events := strings.Split(strings.TrimSpace(string(files["events"])), "\n")
	return &sample{seed: seed, checked: result.Program, events: events, checks: []check{{want: want}}}
}

package codegen_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// TestCosts checks the deterministic costs of the programs in testdata/cost. A case has a main.rizzo, or else is the
// benchmark shape of the same name. Its "events" are the length of the warm-up and of the measured run, and "want" has
// figures that testdata/meter.go.txt must print: the most signals, visits and timers at any event, the allocations for
// each hundred events, and the size and the end of main's final JSON.
func TestCosts(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	paths, err := filepath.Glob("../testdata/cost/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	dir := t.TempDir()
	batch := driver.NewBatch(dir)
	cases := map[string]map[string]string{}
	var imports, table strings.Builder
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		cases[name] = addCostCase(t, batch, name, path)
		fmt.Fprintf(&imports, "import %s \"rizzo2go/batch/%[1]s\"\n", name)
		fmt.Fprintf(&table, "%q: %[1]s.Program,\n", name)
	}
	meter, err := os.ReadFile("testdata/meter.go.txt")
	if err != nil {
		t.Fatal(err)
	}
	batch.AddFile("meter/main.go", meter)
	batch.AddFile("meter/programs.go", fmt.Appendf(nil,
		"package main\nimport \"rizzo2go/rt/jsonl\"\n%svar programs = map[string]func() jsonl.Program{\n%s}\n", &imports, &table))
	exe := filepath.Join(dir, "meter.exe")
	build, err := batch.Go(t.Context(), "build", "-o", exe, "./meter")
	if err != nil {
		t.Fatal(err)
	}
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for name, files := range cases {
		t.Run(name, func(t *testing.T) {
			out, err := exec.CommandContext(t.Context(), exe, append([]string{name}, strings.Fields(files["events"])...)...).CombinedOutput()
			var got, want map[string]any
			if err != nil || json.Unmarshal(out, &got) != nil {
				t.Fatalf("%v\n%.2000s", err, out)
			}
			if err := json.Unmarshal([]byte(files["want"]), &want); err != nil || len(want) == 0 {
				t.Fatalf("want has no figures: %v", err)
			}
			for figure := range want {
				if got[figure] != want[figure] {
					t.Errorf("%s is %v, want %v", figure, got[figure], want[figure])
				}
			}
		})
	}
}

func addCostCase(t *testing.T, batch *driver.Batch, name, path string) map[string]string {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	result := driver.Load("../testdata/bench/"+name+".rizzo", typecheck.Config{ReadFile: func(path string) ([]byte, error) {
		if source, ok := files["main.rizzo"]; ok {
			return []byte(source), nil
		}
		return os.ReadFile(path)
	}})
	if result.Program == nil {
		t.Fatalf("%s: %v", name, diag.Refusal(result.Diagnostics))
	}
	if err := batch.Add(name, result.Program, optimize.All); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return files
}

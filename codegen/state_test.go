package codegen_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/proggen"
	"rizzo2go/typecheck"
)

func addSavingAPI(t *testing.T, batch *driver.Batch, name string, p *typed.Program) {
	t.Helper()
	frozen, err := driver.Freeze(p)
	if err != nil {
		t.Fatal(err)
	}
	program, err := driver.Compile(frozen, optimize.All)
	if err != nil {
		t.Fatal(err)
	}
	externs, refusals := extern.Resolve(frozen, extern.Config{Dir: "."})
	source, err := codegen.API(program, codegen.Options{Package: name, SourcePath: filepath.Base, Externs: externs})
	if err != nil || refusals != nil {
		t.Fatal(err, diag.Text(refusals))
	}
	batch.AddFile("api/"+name+"/program.go", source)
}

// TestSavingAPI runs the tests in testdata/state under the race detector, and vets some more packages that can save.
func TestSavingAPI(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join("testdata/state", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	batch, bank := driver.NewBatch(t.TempDir()), read("bank.rizzo")
	for name, text := range map[string]string{
		"bank": bank, "jars": read("jars.rizzo"),
		"edited":  strings.NewReplacer("(+) 0", `(+) (Maybe.withDefault 0 (State.before "total"))`, "output each twice", "twice").Replace(bank),
		"retyped": "input amounts : Chan Int\noutput receipts : Later (Sig String)\nreceipts = Signal.mapAwait show (Signal.events amounts)\n",
		"page":    "output ticks : Sig Nat\nticks = Time.elapsed 1\nmain = Gui.label (map show ticks)\n",
		"names":   "data Emission = open | restore | withUpgrade\ninput c : Chan Emission\nmain = open :: Signal.events c\n",
	} {
		result := driver.Load(name+".rizzo", typecheck.Config{Runnable: true, ReadFile: func(path string) ([]byte, error) {
			if path != name+".rizzo" {
				return nil, os.ErrNotExist
			}
			return []byte(text), nil
		}})
		if result.Program == nil {
			t.Fatal(diag.Text(result.Diagnostics))
		}
		addSavingAPI(t, batch, name, result.Program)
	}
	for seed := range *randomAPIs / 4 {
		p, err := proggen.Generate(seed).Check()
		if err != nil {
			t.Fatal(err)
		}
		addSavingAPI(t, batch, fmt.Sprint("seed", seed), p)
	}
	for _, name := range []string{"example_test.go", "failure_test.go", "open_test.go"} {
		batch.AddFile("rt/trial/"+name, []byte(read(name))) // where it may import the faulty disk
	}
	batch.AddFile("rt/durable/export.go", []byte("package durable\n\nvar Disk = &disk\n"))
	goSucceeds(t, batch, "vet", "./api/...")
	cmd, err := batch.Go(t.Context(), "test", "-race", "-vet=off", "-count=1", "-timeout=5m", "-gcflags=all=-dwarf=false", "-ldflags=-w", "./rt/trial")
	if err != nil {
		t.Fatal(err)
	}
	cmd.Env = append(cmd.Env, "CGO_ENABLED=1")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

package codegen_test

import (
	"bytes"
	"flag"
	"fmt"
	"go/format"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/proggen"
	"rizzo2go/typecheck"
)

var randomAPIs = flag.Uint64("apis", 8, "how many random programs TestAPIIsClean generates")

func addAPI(t *testing.T, batch *driver.Batch, name string, p *typed.Program) {
	t.Helper()
	program, err := driver.Compile(p, optimize.All)
	if err != nil {
		t.Fatal(err)
	}
	source, err := codegen.API(program, codegen.Options{Package: name, SourcePath: filepath.Base})
	if err != nil {
		t.Fatal(err)
	}
	if formatted, _ := format.Source(source); !bytes.Equal(formatted, source) {
		t.Errorf("gofmt would change %s", name)
	}
	batch.AddFile("api/"+name+"/program.go", source)
}

func goSucceeds(t *testing.T, batch *driver.Batch, verb string, args ...string) {
	t.Helper()
	cmd, err := batch.Go(t.Context(), verb, args...)
	if err != nil {
		t.Fatal(err)
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestAPIIsClean(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	batch := driver.NewBatch(t.TempDir())
	for seed := range *randomAPIs {
		p, err := proggen.Generate(seed).Check()
		if err != nil {
			t.Fatal(err)
		}
		addAPI(t, batch, fmt.Sprint("seed", seed), p)
	}
	page := driver.Load("page.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) {
		return []byte("output ticks : Sig Nat\nticks = Time.elapsed 1\nmain = Gui.label (map show ticks)\n"), nil
	}})
	if page.Program == nil {
		t.Fatal(diag.Text(page.Diagnostics))
	}
	addAPI(t, batch, "page", page.Program)
	batch.AddFile("api/page/tab.go", []byte("package page\n\nvar _, _ = (*Tab).OnTicks, (*Tab).TicksUpdates\n"))
	goSucceeds(t, batch, "vet", "./api/...")
}

// TestAPIAgreesWithProtocol runs each conformance case that needs no clock through its generated package.
func TestAPIAgreesWithProtocol(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	paths, _ := filepath.Glob("../testdata/run/*.txtar")
	batch := driver.NewBatch(t.TempDir())
	var imports, tests string
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		read := func(name string) ([]byte, error) {
			for _, f := range archive.Files {
				if f.Name == filepath.ToSlash(name) {
					return f.Data, nil
				}
			}
			return nil, fs.ErrNotExist
		}
		result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: read})
		if result.Program == nil {
			t.Fatal(diag.Text(result.Diagnostics))
		}
		if program, _ := driver.Lower(result.Program); program.Timed || len(extern.Declared(result.Program)) > 0 {
			continue
		}
		name := "case_" + strings.TrimSuffix(filepath.Base(path), ".txtar")
		addAPI(t, batch, name, result.Program)
		events, _ := read("events")
		want, _ := read("want")
		imports += fmt.Sprintf("import %q\n", "rizzo2go/api/"+name)
		tests += fmt.Sprintf("func Test_%s(t *testing.T) { replay(t, %[1]s.New, %q, %q) }\n", name, events, want)
	}
	replay, err := os.ReadFile("testdata/replay.go.txt")
	if err != nil || tests == "" {
		t.Fatal("nothing to replay:", err)
	}
	batch.AddFile("rt/host/export.go", []byte(unmarshalValue))
	batch.AddFile("replay/replay_test.go", replay)
	batch.AddFile("replay/cases_test.go", []byte("package replay\nimport \"testing\"\n"+imports+tests))
	goSucceeds(t, batch, "test", "-vet=off", "./replay")
}

// unmarshalValue is host.Unmarshal for a type that is known only at run time.
const unmarshalValue = `package host

import (
	"reflect"

	"rizzo2go/rt/wire"
)

func UnmarshalValue(data []byte, v reflect.Value) error {
	_, err := wire.Unmarshal(data, func(r *wire.Reader) bool { decode(r, v); return true })
	return err
}
`

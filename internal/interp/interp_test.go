package interp

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/rt/jsonl"
	"rizzo2go/typecheck"
)

func prepare(t *testing.T, source string, opts Options) (*Machine, error) {
	t.Helper()
	result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	return New(result.Program, opts)
}

func machineFor(t *testing.T, source string, opts Options) *Machine {
	t.Helper()
	m, err := prepare(t, source, opts)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// serve gives the output and the messages together.
func serve(t *testing.T, m *Machine, events string) string {
	var out strings.Builder
	jsonl.Serve(t.Context(), m, jsonl.Options{Virtual: true}, strings.NewReader(events), &out, &out)
	return out.String()
}

// These cases are the interpreter's alone. Package driver runs those that both engines share.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files := map[string]string{}
			for _, f := range archive.Files {
				files[f.Name] = string(f.Data)
			}
			var got string
			if m, err := prepare(t, files["main.rizzo"], Options{}); err != nil {
				got = err.Error() + "\n"
			} else {
				got = serve(t, m, files["events"])
			}
			if got != files["want"] {
				t.Errorf("got\n%swant\n%s", got, files["want"])
			}
		})
	}
}

func TestReadFromEarlierHeapStopsTheMachine(t *testing.T) {
	m := machineFor(t, `
input k : Chan Int
first = 0 :: mkSig (wait k)
main = 0 :: mkSig ((\_ -> head first) |> wait k)
`, Options{})
	inputs, err := m.Start()
	if err != nil {
		t.Fatal(err)
	}
	slices.Reverse(m.heap) // no checked program can do this
	port := inputs[0].Channel.(*Port)
	port.held = int64(1)
	if err := port.Send(); err == nil || !strings.Contains(err.Error(), "read from the earlier heap") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyWhatMainReachesStays(t *testing.T) {
	m := machineFor(t, `
input k : Chan 1
ticks = 0 :: mkSig (Time.every 5)
fresh _ = ((chan : Chan Int), Time.after 1000) :: (fresh |> wait k)
main = switch (map (\_ -> (chan, never)) ticks) (fresh |> wait k)
`, Options{})
	serve(t, m, `{"time":20}`+strings.Repeat("\n"+`{"chan":"k"}`, 500))
	if stats := m.Stats(); stats.Steps != 504 || stats.Signals != 1 || stats.Timers != 1 || len(m.Ports()) != 2 {
		t.Errorf("%+v and %d ports", stats, len(m.Ports()))
	}
}

func TestEndlessRecursionIsAnError(t *testing.T) {
	m := machineFor(t, "partial down : Int -> Int\ndown n = 1 + down n\nmain = down 0", Options{})
	m.stacks = maxStacks - 3 // the whole limit takes gigabytes
	if got := serve(t, m, ""); !strings.Contains(got, "recursion is more than 5000000 calls deep") {
		t.Errorf("got %q", got)
	}
}

func TestWorkIsLimitedForEachStep(t *testing.T) {
	m := machineFor(t, "input k : Chan Int\nmain = 0 :: mkSig ((\\n -> List.sum (List.range 1 n)) |> wait k)", Options{MaxWork: 5000})
	event := func(n int) string { return fmt.Sprintf(`{"chan":"k","value":%d}`+"\n", n) }
	got := serve(t, m, strings.Repeat(event(10), 100)+event(10_000))
	if !errors.Is(m.Err(), ErrTooMuchWork) || strings.Count(got, `"step"`) != 101 {
		t.Errorf("got %v after\n%s", m.Err(), got)
	}
}

func TestHostFunctions(t *testing.T) {
	type grade uint8
	m := machineFor(t, `
input k : Chan Int
extern scale : Int -> List Nat -> String = "example.com/host.Scale"
main = "" :: mkSig ((\n -> scale n [1, 2]) |> wait k)
`, Options{Externs: map[string]any{"example.com/host.Scale": func(g grade, by ...int32) []byte { return fmt.Append(nil, g, by) }}})
	want := `{"step":0,"value":""}
{"step":1,"value":"7 [1 2]"}
error: main.rizzo:3:8: the extern ` + "`scale`" + ` was given 256, which does not fit in interp.grade
`
	if got := serve(t, m, `{"chan":"k","value":7}`+"\n"+`{"chan":"k","value":256}`); got != want {
		t.Errorf("got\n%s", got)
	}
}

// A comparison with the compiler proves nothing about code that the two share. Of rt, only the type Stats is named.
func TestSharesNothingWithTheCompiler(t *testing.T) {
	allowed := []string{"internal/diag", "typecheck", "internal/ir/typed", "rt/jsonl", "rt/state", "rt/wire"}
	paths, _ := filepath.Glob("*.go")
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			name, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "rizzo2go/")
			if ours && !strings.HasSuffix(path, "_test.go") && !slices.Contains(allowed, name) && (name != "rt" || path != "machine.go") {
				t.Errorf("%s imports %s", path, name)
			}
		}
	}
}

package std_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/format"
	"rizzo2go/rt/stream"
	"rizzo2go/typecheck"
)

var store = flag.Bool("store", false, "add a stored state for the uses that have none; no stored state is ever rewritten")

// A stored state is a folder of testdata/states. It has main.rizzo, the events before and after the save, and in state the
// folder that a release left after the first of those. In args, the first line has the flags, and any second those that end a run.
type stored string

func storedStates(t *testing.T) (states []stored) {
	paths, _ := filepath.Glob("testdata/states/*/main.rizzo")
	for _, path := range paths {
		states = append(states, stored(filepath.Dir(path)))
	}
	if len(states) == 0 {
		t.Fatal("there are no stored states")
	}
	return states
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (s stored) path(name string) string { return filepath.Join(string(s), name) }
func (s stored) read(name string) string { return string(must(os.ReadFile(s.path(name)))) }

func (s stored) args(line int) []string {
	return strings.Fields(strings.Split(s.read("args"), "\n")[line])
}

func (s stored) load(t *testing.T) *typed.Program {
	result := driver.Load(s.path("main.rizzo"), typecheck.Config{Runnable: true})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	return result.Program
}

func (s stored) interpret(t *testing.T, p *typed.Program, events string, flags ...string) string {
	var out, messages bytes.Buffer
	call := must(stream.Parse(append(s.args(0), flags...)))
	if must(hosted.New(p, interp.Options{})).Serve(t.Context(), call, strings.NewReader(events), &out, &messages) != 0 {
		t.Fatalf("%s: %s", s, &messages)
	}
	return out.String()
}

// flag gives --state for a copy of the stored folder.
func (s stored) flag(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "state")
	if err := os.CopyFS(dir, os.DirFS(s.path("state"))); err != nil {
		t.Fatal(err)
	}
	return "--state=" + dir
}

// If this fails, a change to the library, the checker or the format would strand what users have stored. CONTRIBUTING.md says
// what to do.
func TestStoredStatesOpen(t *testing.T) {
	t.Parallel()
	for _, s := range storedStates(t) {
		written := s.load(t)
		frozen := must(driver.Freeze(written))
		first := s.interpret(t, frozen, s.read("before"), "--state="+filepath.Join(t.TempDir(), "state"))
		whole := s.interpret(t, written, s.read("before")+s.read("after"), s.args(1)...)
		expect := func(engine, second string) {
			if second == "" || first+second != whole {
				t.Errorf("%s:\n%.3000s", s, udiff.Unified("unbroken", engine, whole, first+second))
			}
		}
		expect("interpreted", s.interpret(t, frozen, s.read("after"), append(s.args(1), s.flag(t))...))
		if !testing.Short() {
			expect("compiled", s.compiled(t, frozen))
		}
	}
}

const keeperSource = `package main

import (
	"os"

	"rizzo2go/batch/stored"
	"rizzo2go/rt/keep"
)

func main() { os.Exit(keep.Main(stored.Program(), os.Args[1:])) }
`

func (s stored) compiled(t *testing.T, frozen *typed.Program) string {
	batch, binary := driver.NewBatch(t.TempDir()), filepath.Join(t.TempDir(), "keeper.exe")
	if err := batch.Add("stored", frozen, optimize.All); err != nil {
		t.Fatal(err)
	}
	batch.AddFile("keeper/main.go", []byte(keeperSource))
	if out, err := must(batch.Go(t.Context(), "build", "-gcflags=rizzo2go/batch/stored=-N -l", "-o", binary, "./keeper")).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	cmd := exec.CommandContext(t.Context(), binary, slices.Concat(s.args(0), s.args(1), []string{s.flag(t)})...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(s.read("after")), os.Stderr
	return string(must(cmd.Output()))
}

func TestEveryUseHasAStoredState(t *testing.T) {
	var sources string
	for _, s := range storedStates(t) {
		sources += s.read("main.rizzo")
	}
	missing := slices.DeleteFunc(loadUses(t), func(u use) bool { return strings.Contains(sources, "-- "+strings.Join(u.names, " ")+"\n") })
	if len(missing) > 0 && !*store {
		t.Fatalf("%d uses, such as that of %s, have no stored state; run: go test ./std -run EveryUseHas -store", len(missing), missing[0].names[0])
	} else if len(missing) > 0 {
		writeStored(t, missing)
	}
	for _, s := range storedStates(t) {
		if _, err := os.Stat(s.path("state")); err != nil && *store {
			s.interpret(t, must(driver.Freeze(s.load(t))), s.read("before"), "--state="+s.path("state"))
		}
	}
}

// writeStored makes a program with a top-level value for each use, so that a failure lists those that would be lost.
func writeStored(t *testing.T, uses []use) {
	harness := string(must(os.ReadFile("testdata/growth/harness.rizzo")))
	source := "-- Written by TestEveryUseHasAStoredState. Never edit it.\n\n" +
		harness[strings.Index(harness, "input x"):strings.Index(harness, "data Mode")]
	var values []string
	for i, u := range uses {
		value := fmt.Sprint("of", strings.ReplaceAll(u.names[0], ".", ""), i)
		expression := regexp.MustCompile(`\bagain\b`).ReplaceAllString(u.expression, "("+value+" |> wait flip)")
		source += fmt.Sprintf("-- %s\n%s : 1 -> Sig View\n%[2]s _ = let (sx, sy) = (0 :: xs, 0 :: ys) in %s\n%[2]sRun = %[2]s ()\n\n",
			strings.Join(u.names, " "), value, expression)
		values = append(values, value+"Run")
	}
	var halves [2]string
	for i := range 40 { // bursts of six, so that the save comes inside one
		event := fmt.Sprintf(`{"chan":%q,"value":%d}`, []string{"y", "x", "x"}[i%3], i%7)
		if i%10 == 4 || i == 8 || i == 31 {
			event = fmt.Sprintf(`{"chan":%q}`, map[bool]string{true: "click", false: "flip"}[i%10 == 4])
		}
		halves[i/22] += fmt.Sprintf("{\"time\":%d}\n%s\n", 3*i+i/6*22, event)
	}
	formatted, _ := format.Source("main.rizzo", []byte(source+"main = ["+strings.Join(values, ", ")+"]\n"))
	earlier, _ := filepath.Glob("testdata/states/library-*")
	dir := fmt.Sprint("testdata/states/library-", len(earlier)+1)
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"main.rizzo": string(formatted), "args": "--clock=virtual\n", "before": halves[0], "after": halves[1],
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

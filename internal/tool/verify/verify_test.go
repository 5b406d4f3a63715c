package verify

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt/jsonl"
	"rizzo2go/typecheck"
)

func load(t *testing.T, source string) *typed.Program {
	t.Helper()
	result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	return result.Program
}

// The part of a faulty compiler is played by a build of a slightly different program.
func TestFaultyBuild(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const source = `
input lines : Chan String
reply s = if s == "open sesame" then "%s" else s
main = "" :: interleave (++) (mkSig (reply |> wait lines)) (mkSig ("late" @ Time.after 1))
`
	right, wrong := load(t, fmt.Sprintf(source, "welcome")), load(t, fmt.Sprintf(source, "go away"))
	command, err := driver.Generate(wrong, optimize.All, codegen.Binary)
	if err != nil {
		t.Fatal(err)
	}
	executable := t.TempDir() + "/wrong.exe"
	if err := command.Build(t.Context(), executable); err != nil {
		t.Fatal(err)
	}

	t.Run("random events find it and are cut down", func(t *testing.T) {
		plan := Plan{Runs: 3, Events: 60}
		if report, err := compareRuns(t.Context(), wrong, interp.Options{}, executable, plan); err != nil || report.Lines != 180 {
			t.Errorf("against its own source: %v, %v", report, err)
		}
		var d *Difference
		if _, err := compareRuns(t.Context(), right, interp.Options{}, executable, plan); !errors.As(err, &d) {
			t.Fatalf("got %v", err)
		}
		want := `the engines differ on line 2 of the output, which is a bug in rizzo2go
  interpreter: {"step":1,"value":"welcome"}
  compiled:    {"step":1,"value":"go away"}
These events show it with ` + "`rizzo2go run --verify --clock=virtual`" + `:
{"chan":"lines","value":"open sesame"}`
		if d.Error() != want {
			t.Errorf("got\n%v", d)
		}
	})

	for name, c := range map[string]struct {
		opts  jsonl.Options
		input string
	}{
		"virtual clock": {jsonl.Options{Virtual: true}, "{\"time\":5}\n" + `{"chan":"lines","value":"open sesame"}`},
		"real clock":    {jsonl.Options{KeepRunning: true}, `{"chan":"lines","value":"open sesame"}`},
		"plain text":    {jsonl.Options{KeepRunning: true, Lines: true}, "a\n\nopen sesame\n"},
	} {
		t.Run("the user's events find it: "+name, func(t *testing.T) {
			var out strings.Builder
			status, err := Run(wrong, executable, c.opts.Args(), strings.NewReader(c.input), &out, io.Discard)
			if status != 0 || err != nil || !strings.Contains(out.String(), "late") {
				t.Errorf("against its own source: status %d, %v, output %q", status, err, &out)
			}
			var d *Difference
			_, err = Run(right, executable, c.opts.Args(), strings.NewReader(c.input), io.Discard, io.Discard)
			if !errors.As(err, &d) || !strings.Contains(d.Interpreted, "welcome") || !strings.Contains(d.Compiled, "go away") {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestEventsAreValidAndReachEverything(t *testing.T) {
	p := load(t, `
data Tree = fork Tree Tree | tip { label : Maybe (Maybe Char), weight : Float }
data Endless = more Endless
input trees   : Chan (List Tree * (Nat + 1))
input endless : Chan Endless

row _ = let c = chan in (c, (chan : Chan (Int -> Int)), 0 :: mkSig (wait c))
main = row () :: interleave (\a _ -> a) (mkSig (row |> wait trees)) (mkSig (row |> Time.every 60_000))
`)
	stream, err := Events(p, interp.Options{}, 1, 300)
	again, _ := Events(p, interp.Options{}, 1, 300)
	if err != nil || stream.Cut != nil || len(stream.Lines) != 300 || !slices.Equal(stream.Lines, again.Lines) {
		t.Fatalf("%v, %v, %d lines", err, stream.Cut, len(stream.Lines))
	}
	answer, err := Interpret(p, interp.Options{}, stream.Lines)
	if err != nil || strings.Contains(string(answer), "exit status") {
		t.Fatalf("a line was refused, or %v", err)
	}
	for _, part := range []string{`{"chan":"trees"`, `{"chan":1`, `{"time":`, `"fork"`, `"just"`, `"in2"`, `"time":120000,`} {
		if !strings.Contains(strings.Join(stream.Lines, "")+string(answer), part) {
			t.Errorf("nothing has %s", part)
		}
	}
}

func TestEventsLeaveOutWhatHasNoValue(t *testing.T) {
	for typ, values := range map[string][]string{
		"Maybe V":                    {"null"},
		"Maybe (Maybe (Int * V))":    {"null", `{"just":[null]}`},
		"List V * Set V * Map Int V": {"[[],[],{}]"},
		"V + List V":                 {`{"in2":[[]]}`},
		"Map V Int * Maybe (Box V)":  {"[{},null]"},
		strings.Repeat("Box (", 20) + "1" + strings.Repeat(")", 20): {strings.Repeat(`{"box":[`, 20) + "null" + strings.Repeat("]}", 20)},
	} {
		p := load(t, "data V = v V\ndata Box A = box A\ninput k : Chan ("+typ+")\nmain = Signal.count (Signal.events k)\n")
		stream, err := Events(p, interp.Options{}, 1, 50)
		var want []string
		for _, value := range values {
			want = append(want, `{"chan":"k","value":`+value+"}")
		}
		sent := slices.DeleteFunc(stream.Lines, func(line string) bool { return strings.HasPrefix(line, `{"time"`) })
		slices.Sort(sent)
		if sent = slices.Compact(sent); err != nil || !slices.Equal(sent, want) {
			t.Errorf("for %s, the events are %v, with the error %v", typ, sent, err)
		}
	}
}

func TestEventsEndBeforeTooMuchWork(t *testing.T) {
	p := load(t, "input k : Chan 1\nmain = scanAwait (\\s _ -> s ++ s) \"a\" (mkSig (wait k))")
	limited := interp.Options{MaxWork: 1500}
	stream, err := Events(p, limited, 0, 100)
	if err != nil || !errors.Is(stream.Cut, interp.ErrTooMuchWork) || len(stream.Lines) != 9 {
		t.Errorf("%v, %v, %d lines", err, stream.Cut, len(stream.Lines))
	}
}

func TestLongLinesShowWhereTheyDiffer(t *testing.T) {
	padding := strings.Repeat("é", 5000)
	d, _ := firstDifference(strings.NewReader("same\nstep"+padding+"LEFT"+padding), strings.NewReader("same\nstep"+padding+"RIGHT"))
	if s := d.Error(); d.Line != 2 || len(s) > 500 || !strings.Contains(s, "éLEFTé") || !strings.Contains(s, "éRIGHT") {
		t.Errorf("got %s", s)
	}
}

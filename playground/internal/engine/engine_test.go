package engine

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

const total = `input amounts : Chan Int

-- The sum so far.
total = scanAwait (+) 0 (mkSig (wait amounts))

main = total
`

func amount(n int) string { return fmt.Sprintf("{\"chan\":\"amounts\",\"value\":%d}\n", n) }

func mustRun(t *testing.T, e *Engine, d Document, after int) *Result {
	t.Helper()
	result, err := e.Run(d, after)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

// unitsBefore gives the editor's position of the last occurrence of a word.
func unitsBefore(source, word string) int {
	return len(utf16.Encode([]rune(source[:strings.LastIndex(source, word)])))
}

func TestPositionsCountUTF16(t *testing.T) {
	var e Engine
	source := total + "other = (\"😀é\", totl)\n"
	problems, at := e.Check(Document{Source: source}), unitsBefore(source, "totl")
	if len(problems) != 1 || problems[0].Range != (Range{at, at + 4}) || !strings.Contains(problems[0].Message, "`total`") {
		t.Errorf("the problems are %+v, want one at %d", problems, at)
	}
	source = total + "other = (\"😀é\", total, wrong)\n"
	at = unitsBefore(source, "total")
	equal(t, "hover", e.Hover(Document{Source: source}, at), &Hover{Range{at, at + 5}, "total : Sig Int", []string{"The sum so far."}})
	if h := e.Hover(Document{Source: source}, unitsBefore(source, "wait")); h == nil || !strings.Contains(h.Signature, "Chan A -> Later A") {
		t.Errorf("the hover on wait is %+v", h)
	}
	equal(t, "hover past the end", e.Hover(Document{Source: source}, 1e6), nil)
}

func TestProblemInModuleNamesIt(t *testing.T) {
	problems := new(Engine).Check(Document{Source: "import Part\nmain = Part.x\n", Modules: map[string]string{"Part.rizzo": "\nx = y\n"}})
	if len(problems) != 1 || !strings.HasPrefix(problems[0].Message, "Part.rizzo:2:5: ") {
		t.Errorf("the problems are %+v", problems)
	}
}

func TestAnswers(t *testing.T) {
	for _, c := range []struct {
		method string
		d      Document
		want   string
	}{
		{"format", Document{Source: "main   =  const  1"}, `{"result":"main = const 1\n"}`},
		{"format", Document{Source: "main = ("}, `{"error":"main.rizzo:1:`},
		{"generate", Document{Source: total}, `package program`},
		{"generate", Document{Source: "output n : Sig Int\nn = const 1\n"}, `package program`},
		{"generate", Document{Source: "x = 1"}, `nothing to compile`},
		{"generate", Document{Source: "extern f : Float -> Float = \"math.Abs\"\nmain = const (f 1.0)\n"}, `needs Go`},
		{"run", Document{}, `"rows":[]`},
		{"run", Document{Source: "main = nope"}, `{"error":"main.rizzo:1:8: error`},
		{"run", Document{Source: "main = 1\nticks = Time.every 5\n"}, `"timed":true`},
		{"run", Document{Source: total, Events: "amounts\r\n3\r\n4"}, `\"value\":7}`},
		{"run", Document{Source: total, Events: amount(1) + "{}\n" + amount(2)}, `"messages":{"items":["line 2: error`},
		{"run", Document{Source: total, Flags: "--out x"}, `has no files`},
		{"run", Document{Source: total, Flags: "data.csv"}, `no file \"data.csv\"`},
		{"run", Document{Source: total, Flags: "--key 'a"}, `{"error":"flags: `},
		{"run", Document{Source: total, Flags: "--only nope"}, `"messages":{"items":["error`},
		{"dance", Document{}, `no method`},
	} {
		request, _ := json.Marshal(map[string]any{"method": c.method, "document": c.d})
		if answer := string(new(Engine).Answer(request)); !strings.Contains(answer, c.want) {
			t.Errorf("%s gives %.400s, want %s in it", request, answer, c.want)
		}
	}
}

func TestRunGoesOnAsItWouldFromTheStart(t *testing.T) {
	const source = total + "ticks = Time.every 100\n"
	var (
		e       Engine
		steps   []Step
		outputs []string
	)
	first, time := amount(1), func(ms int) string { return fmt.Sprintf("{\"time\":%d}\n", ms) }
	for i, c := range []struct {
		events    string
		continued bool
	}{
		{"", false},
		{first, true},
		{first + time(100), true},
		{first + time(350), true},
		{first + time(350) + amount(2), true},
		{first + time(350) + amount(2), true},
		{first + time(350), false},
		{first + time(200), false},
		{first + amount(3), false},
		{first + amount(3) + "oops\n", false},
		{first + amount(3) + "oops\n" + amount(4), false},
	} {
		d := Document{Source: source, Events: c.events}
		got, want := mustRun(t, &e, d, i), mustRun(t, new(Engine), d, 0)
		if !got.Continued {
			steps, outputs = nil, nil
		}
		steps, outputs = append(steps, got.Steps.Items...), append(outputs, got.Outputs.Items...)
		equal(t, c.events+"continued", got.Continued, c.continued)
		equal(t, c.events+"steps", steps, want.Steps.Items)
		equal(t, c.events+"outputs", outputs, want.Outputs.Items)
		equal(t, c.events+"messages", got.Messages, want.Messages)
	}
}

func TestRunStartsAgainForCallerThatMissedAResult(t *testing.T) {
	var e Engine
	mustRun(t, &e, Document{Source: total}, 0)
	result := mustRun(t, &e, Document{Source: total, Events: amount(1)}, 0)
	equal(t, "steps", result.Steps.Total, 2)
}

func TestLongRunKeepsItsEndWithEveryValue(t *testing.T) {
	result := mustRun(t, new(Engine), Document{Source: total + "fixed = const 7\n", Events: strings.Repeat(amount(1), 2000)}, 0)
	equal(t, "rows", result.Rows, []string{"total", "main", "fixed"})
	equal(t, "counts", []int{result.Steps.Total, len(result.Steps.Items), len(result.Outputs.Items)}, []int{2001, maxItems, maxItems})
	equal(t, "last step", result.Steps.Items[maxItems-1],
		Step{Event: 2000, Channel: "amounts", Value: "1", Cells: []string{"2000", "2000", "7"}, Updated: []bool{true, true, false}})
}

func TestCounterexampleFailsInTheDiagram(t *testing.T) {
	var e Engine
	d := Document{Source: total + `small = Property.always (map (\n -> n < 3) total)
same = Property.always (map (\n -> n == n) total)
idle = Property.while (const false) (const true)
`}
	verdicts, err := e.Properties(d)
	if err != nil || len(verdicts) != 3 || verdicts[0].Events == nil {
		t.Fatalf("the verdicts are %+v, %v", verdicts, err)
	}
	equal(t, "outcomes", []string{verdicts[0].Outcome, verdicts[1].Outcome, verdicts[2].Outcome}, []string{"failed", "passed", "untested"})
	d.Events = *verdicts[0].Events
	steps := mustRun(t, &e, d, 0).Steps.Items
	equal(t, "last step", steps[len(steps)-1].Cells, []string{"3", "3", "fails", "holds", "untried"})
}

func outline(f Form) string {
	var parts []string
	for _, part := range f.Parts {
		parts = append(parts, outline(part))
	}
	return strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%s:%s%s(%s)", f.Name, f.Kind, f.Sample, strings.Join(parts, " ")), ":"), "()")
}

func TestForms(t *testing.T) {
	const types = "data Tree = leaf | node Tree Nat\ndata Point = point { x : Float, on : Bool }\n"
	for typ, want := range map[string]string{
		"1":                 "unit",
		"List (Int * Char)": "list(tuple(int char))",
		"Maybe Point":       "maybe(record(x:float on:bool))",
		"Maybe (Maybe Int)": "jsonnull",
		"Tree":              "choice(leaf:tuple node:tuple(json nat))",
		"Map.Map Int Int":   "json{}",
		"Set.Set String":    "list(text)",
	} {
		result := mustRun(t, new(Engine), Document{Source: types + "input k : Chan (" + typ + ")\n"}, 0)
		equal(t, typ, outline(result.Inputs[0].Form), want)
	}
}

func TestPageKeepsItsNodesAndShutsDisabledControls(t *testing.T) {
	const source = `import Gui (..)
go = mkButton (const "Go") (const (rgb 300 0 16)) chan
fresh = true :: Signal.mapAwait (\_ -> false) (onClick go)
main = stack vertical (const [enabled fresh (button go), label (const "a"), label (const "b")])
`
	var e Engine
	before := mustRun(t, &e, Document{Source: source}, 0).Page
	after := mustRun(t, &e, Document{Source: source, Events: `{"chan":1}`}, 1).Page
	ids := func(p *Page) (ids []string) {
		for _, op := range p.Ops {
			ids = append(ids, op[1].(string))
		}
		return ids
	}
	equal(t, "ids", ids(after), ids(before))
	equal(t, "different ids", len(slices.Compact(slices.Sorted(slices.Values(ids(before))))), 5)
	equal(t, "button", before.Ops[2][4], any(props{"kind": "button", "text": "Go", "colour": "#ff0010"}))
	equal(t, "controls", before.Controls, map[string]Control{ids(before)[2]: {Chan: json.Number("1")}})
	equal(t, "controls after the click", len(after.Controls), 0)
}

func TestEveryWidgetHasANode(t *testing.T) {
	p, err := new(Engine).program(Document{Source: "main = Gui.spacer\n"})
	if err != nil {
		t.Fatal(err)
	}
	fields := []any{"x", []any{}}
	control := []any{map[string]any{"mk": []any{"x", "Black", "x", nil}}}
	for _, ctor := range p.Main.Type.Data.Ctors {
		given := fields
		if len(ctor.Fields) == 1 && ctor.Fields[0].Type.Data != nil {
			given = control
		}
		if n := nodeOf(map[string]any{ctor.Name: given}); n.props["kind"] == "" {
			t.Errorf("%s has no kind", ctor.Name)
		}
	}
}

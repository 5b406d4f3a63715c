package property_test

import (
	"bytes"
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/property"
	"rizzo2go/typecheck"
)

func load(t *testing.T, source string) *typed.Program {
	t.Helper()
	result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatalf("%s\n%s", diag.Text(result.Diagnostics), source)
	}
	return result.Program
}

func must[T any](t *testing.T) func(T, error) T {
	return func(v T, err error) T {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// both tests the one property of a program at random and by search.
func both(t *testing.T, source string, limits property.Limits) (random, searched property.Result) {
	t.Helper()
	p := load(t, source)
	props, opts := property.Find(p), property.Options{Runs: 30, Values: must[property.Values](t)(property.Given(p, nil, nil))}
	proof := property.ProofOf(props[0], props)
	search := must[property.Searcher](t)(property.Interpreted(must[*typed.Program](t)(driver.Freeze(proof.Program)), nil))
	return must[property.Result](t)(props[0].Try(t.Context(), opts)),
		must[property.Result](t)(proof.Prove(t.Context(), props[0], search, opts, limits, func(string) {}))
}

const inputs = `input a : Chan 1
input b : Chan 1
input n : Chan Int
data Order = order { items : List Int, note : String, weight : Float }
input orders : Chan Order
as = Signal.events a
bs = Signal.events b
ns = Signal.events n
`

func TestOutcomes(t *testing.T) {
	const (
		passed, proved, bounded = property.Passed, property.Proved, property.Bounded
		failed, reached         = property.Failed, property.Reached
		a, b                    = `{"chan":"a"}`, `{"chan":"b"}`
	)
	for _, c := range []struct {
		name, claim      string
		random, searched property.Outcome
		lines, note      string // of the random test, and of the search
	}{
		{"false at the start", "Property.always (const false)", failed, failed, "", ""},
		{"a constant", "Property.always (const true)", passed, proved, "", ""},
		{"an answer at the limit", "Property.within 3600000 as (Time.batch 3600000 as)", passed, bounded, "", "limit on depth"},
		{"an answer at the limit, in few states", "Property.within 3600000 as (Time.throttleLatest 3600000 as)", passed, proved, "", ""},
		{"an answer a millisecond late", "Property.within 3599999 as (Time.batch 3600000 as)", failed, failed, a + `{"time":3600000}`, ""},
		{"an answer in the same step", "Property.within 0 as as", passed, proved, "", ""},
		{"an answer that is owed at the end", "Property.within (Time.days 400) as never", failed, failed, a + `{"time":34560000001}`, ""},
		{"the oldest request counts", "Property.within 10 as (Time.debounce 10 as)", failed, failed, a + `{"time":1}` + a + `{"time":11}`, ""},
		{
			"a deadline comes before an event", "Property.reachable (Signal.zipWith (&&) (Time.trueFor 500 (Property.once (Property.updated never as))) " +
				"(false :: Signal.mapAwait (\\_ -> true) (Signal.takeUntil (Time.after 501) bs)))", reached, reached, a + b + `{"time":500}`, "",
		},
		{"an assumption hides a failure", "Property.assuming (map (\\x -> x < 7) (0 :: ns)) (Property.whenever ns (\\x -> x < 7))", passed, bounded, "", "input `n`"},
		{"values shrink", "Property.whenever ns (\\x -> x * x < 500)", failed, failed, `{"chan":"n","value":23}`, ""},
		{"given values", "Property.whenever ns (\\x -> x < 50)\ntried = Property.values n [1, 90, 60]", failed, failed, `{"chan":"n","value":90}`, ""},
		{"the clock is read", "Property.whenever (Time.stamp as) (\\(time, _) -> time != 7777777)", passed, bounded, "", "`Time.stamp` at main.rizzo:9"},
		{"the value of a tick is kept", "Property.whenever (mkSig (Time.every 5)) (\\time -> time > 0)", passed, bounded, "", "() @ Time.every"},
		{"the value of a tick is dropped", "Property.whenever (mkSig (true @ Time.every 5)) id", passed, proved, "", ""},
		{"a timer of a century", "Property.always (true :: (const true @ Time.after (Time.days 36500)))", passed, bounded, "", "34 years"},
	} {
		t.Run(c.name, func(t *testing.T) {
			limits := property.Limits{}
			if c.searched == bounded {
				limits.Depth = 3
			}
			random, searched := both(t, inputs+"p = "+c.claim, limits)
			if lines := strings.Join(random.Lines, ""); random.Outcome != c.random || c.lines != "" && lines != c.lines {
				t.Errorf("at random: %s %s", random.Summary, lines)
			}
			if searched.Outcome != c.searched || !strings.Contains(strings.Join(searched.Notes, "\n"), c.note) {
				t.Errorf("by search: %s %q", searched.Summary, searched.Notes)
			}
		})
	}
}

func TestEachPartOfAValueShrinks(t *testing.T) {
	r, _ := both(t, inputs+"p = Property.whenever (Signal.events orders) (\\o -> List.sum o.items < 1 || o.weight < 2.5)", property.Limits{})
	for _, part := range []string{`"items":[1]`, `"note":""`, `"weight":3`} {
		if len(r.Lines) != 1 || !strings.Contains(r.Lines[0], part) {
			t.Errorf("%s lacks %s", r.Lines, part)
		}
	}
}

func TestASearchKeepsToItsLimits(t *testing.T) {
	const endless = inputs + "p = Property.always (map (\\x -> x >= 0) (Signal.count as))"
	for note, limits := range map[string]property.Limits{"limit of 1 MiB": {Memory: 1 << 20}, "limit of 1ns": {Time: 1}} {
		_, r := both(t, endless, limits)
		if r.Outcome != property.Bounded && r.Outcome != property.Untested || !strings.Contains(strings.Join(r.Notes, ""), note) || r.Search.Depth >= r.Search.States {
			t.Errorf("%s %q", r.Summary, r.Notes)
		}
	}
}

func TestPropertiesCostABuildNothing(t *testing.T) {
	const program = "input a : Chan 1\nmain = Signal.count (Signal.events a)\n"
	const claims = "p = Property.within 5 (tail main) (Time.debounce 3 (tail main))\nv = Property.values a [()]"
	for _, emit := range []driver.Emitter{codegen.Binary, codegen.API} {
		generate := func(source string) []byte {
			return must[*driver.Command](t)(driver.Generate(load(t, source), optimize.All, emit)).Source
		}
		if !bytes.Equal(generate(program), generate(program+claims)) {
			t.Error("a property changes the generated code")
		}
	}
}

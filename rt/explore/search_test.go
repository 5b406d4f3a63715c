package explore_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"maps"
	"strings"
	"testing"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/property"
	"rizzo2go/internal/tool/test"
	"rizzo2go/rt/explore"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/typecheck"
)

var (
	programs  = flag.Uint64("programs", 40, "how many generated properties to compare with brute force")
	bruteRuns = flag.Int("runs", 600, "how many runs brute force may try for each, in one round")
)

// TestSearchAgreesWithBruteForce has two oracles that know nothing of zones. One plays every run from its start, and so relies
// on no saved state, but reaches only a few steps. The other goes from state to state a millisecond at a time, to the end, and
// must meet exactly the instances that the zones hold.
func TestSearchAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	outcomes, played, walked := map[property.Outcome]int{}, 0, 0
	for seed := range *programs {
		source := smallInputs + smallProperty(seed)
		prop := property.Find(load(t, source))[0]
		proof := property.ProofOf(prop, []*property.Property{prop})
		frozen, err := driver.Freeze(proof.Program)
		if err != nil {
			t.Fatal(err)
		}
		met := map[string]bool{}
		pattern := machine(t, frozen)
		result, err := proof.Prove(t.Context(), prop, func(ctx context.Context, job explore.Job, _ func(explore.Report)) (explore.Report, error) {
			return explore.SearchTimings(ctx, func() state.Engine { return pattern.Another(nil) }, job, func(b []byte) { met[string(b)] = true })
		}, property.Options{}, property.Limits{Memory: 100_000}, func(string) {})
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
		if outcomes[result.Outcome]++; result.Search.Limit != "" {
			continue
		}
		shortest := -1
		if result.HasRun {
			shortest = result.Steps
		}
		found, depth := playAll(t, load(t, source+fmt.Sprintf("output v : Sig Property.Verdict\nv = Property.verdict p%d", seed)))
		if played += depth; found != shortest && (found >= 0 || shortest <= depth) {
			t.Errorf("the search gives %d steps, and playing all runs of up to %d gives %d\n%s", shortest, depth, found, source)
		}
		found, reached := walkAll(t, pattern)
		if walked += len(reached); found != shortest || found < 0 && !maps.Equal(met, reached) {
			t.Errorf("the search gives %d steps and %d instances, and the walk %d and %d\n%s", shortest, len(met), found, len(reached), source)
		}
	}
	t.Logf("%d proved, %d failed, %d reached, %d untested, %d too large; runs were played to %.1f steps on average, and %d instances walked",
		outcomes[property.Proved], outcomes[property.Failed], outcomes[property.Reached], outcomes[property.Untested], outcomes[property.Bounded],
		float64(played)/float64(*programs), walked)
	if few := int(*programs / 10); outcomes[property.Proved] < few || outcomes[property.Failed] < few || outcomes[property.Bounded] > 2*few {
		t.Error("the generated properties are too much alike")
	}
}

func load(t *testing.T, source string) *typed.Program {
	result := driver.Load("generated.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(result.Diagnostics, "\n", source)
	}
	return result.Program
}

func machine(t *testing.T, p *typed.Program) *interp.Machine {
	m, err := interp.New(p, interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A choice is a wait and then an event, or if that is -1, the next deadline.
type choice struct {
	wait  int64
	event int
}

// A subject is a run under an oracle.
type subject struct {
	*interp.Machine
	t       *testing.T
	inputs  []jsonl.Input
	now     int64
	verdict string
}

func (s *subject) stepped(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
	if text := s.AppendEvents(nil, 0); len(text) > 0 {
		s.verdict = string(bytes.Trim(text, "\"\n"))
	}
}

func begin(t *testing.T, pattern *interp.Machine) *subject {
	s := &subject{Machine: pattern.Another(nil), t: t}
	inputs, err := s.Start()
	s.inputs = inputs
	s.stepped(err)
	return s
}

func (s *subject) take(c choice) {
	if s.now += c.wait; c.event < 0 {
		s.stepped(s.Fire())
		return
	}
	s.SetTime(s.now)
	s.stepped(explore.Send(s.inputs[smallEvents[c.event].input].Channel, []byte(smallEvents[c.event].value)))
}

func (s *subject) decided() bool { return s.verdict == "fails" || s.verdict == "reached" }

func (s *subject) choices() (all []choice) {
	if s.verdict == "excused" {
		return nil
	}
	gap := int64(1)
	if deadline, pending := s.Deadline(); pending {
		gap = deadline - s.now
		all = append(all, choice{gap, -1})
	}
	for wait := range gap {
		for event := range smallEvents {
			all = append(all, choice{wait, event})
		}
	}
	return all
}

// playAll gives the fewest steps that decide the property or -1, and the depth to which it tried every run.
func playAll(t *testing.T, p *typed.Program) (found, depth int) {
	pattern := machine(t, p)
	for runs := [][]choice{nil}; len(runs) > 0 && len(runs) <= *bruteRuns; depth++ {
		var longer [][]choice
		for _, run := range runs {
			s := begin(t, pattern)
			for _, c := range run {
				s.take(c)
			}
			if s.decided() {
				return depth, depth
			}
			for _, c := range s.choices() {
				longer = append(longer, append(run[:depth:depth], c))
			}
		}
		runs = longer
	}
	return -1, depth - 1
}

// walkAll gives the fewest steps that decide the property, or else -1 and each instance at each millisecond, with its clock at 0.
func walkAll(t *testing.T, pattern *interp.Machine) (found int, met map[string]bool) {
	type place struct {
		instance []byte
		verdict  string
		choices  []choice
	}
	met = map[string]bool{}
	var next []place
	seen, plan := map[string]bool{}, state.Compare(pattern.Catalogue(), pattern.Catalogue())
	arrive := func(s *subject) bool {
		instance := s.AppendState(nil, new(jsonl.Numbers))
		if key := string(timeless(instance)); !seen[key] {
			seen[key], next = true, append(next, place{instance, s.verdict, s.choices()})
			for _, c := range s.choices() {
				if c.event == 0 {
					met[string(s.Catalogue().Retime(nil, instance, func(wait, period int64) (int64, int64) { return wait - c.wait, period }))] = true
				}
			}
		}
		return s.decided()
	}
	first := begin(t, pattern)
	if first.stepped(explore.Send(first.inputs[len(first.inputs)-1].Channel, []byte("0"))); arrive(first) {
		return 0, nil
	}
	for depth := 1; len(next) > 0; depth++ {
		level := next
		next = nil
		for _, from := range level {
			for _, c := range from.choices {
				s := &subject{Machine: pattern.Another(nil), t: t, now: state.Clock(from.instance), verdict: from.verdict}
				inputs, err := s.Restore(plan, from.instance, new(jsonl.Numbers))
				s.inputs = inputs
				s.stepped(err)
				if s.take(c); arrive(s) {
					return depth, nil
				}
			}
		}
	}
	return -1, met
}

func TestCompiledSearchAgreesWithInterpreted(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	source := smallInputs
	for seed := range min(*programs/5, 100) {
		source += smallProperty(seed)
	}
	p := load(t, source)
	report := func(interpreted bool) string {
		var text strings.Builder
		for f := range test.Properties(t.Context(), p, test.Options{Interp: interpreted, PropertyOptions: test.PropertyOptions{Exhaustive: true, Memory: 100_000}}) {
			fmt.Fprintln(&text, f.Title, f.Search.States, f.Search.Steps, f.Detail)
		}
		return text.String()
	}
	if compiled, interpreted := report(false), report(true); compiled != interpreted || !strings.Contains(compiled, "holds in all") {
		t.Errorf("compiled:\n%s\ninterpreted:\n%s", compiled, interpreted)
	}
}

// timeless gives an instance without the 8 bytes of its clock.
func timeless(instance []byte) []byte { return instance[8:] }

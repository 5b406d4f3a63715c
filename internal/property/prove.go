package property

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/sample"
	"rizzo2go/rt/explore"
	"rizzo2go/rt/state"
)

// Limits end a search. Each is 0 for none.
type Limits struct {
	Depth  int
	Memory int64 // bytes
	Time   time.Duration
}

// DefaultMemory is Limits.Memory unless the user chooses another.
const DefaultMemory = 1 << 30

// A Proof is the search of some properties of one program, which share a build.
type Proof struct {
	// Program is what a Searcher runs, once it has been frozen.
	Program    *typed.Program
	Properties []*Property
}

// A Searcher does a job with package rt/explore, on one engine or the other.
type Searcher func(ctx context.Context, job explore.Job, progress func(explore.Report)) (explore.Report, error)

// ProofOf gives the proof that a property is part of. Those that need main are kept apart, since it would add to the states
// of the others.
func ProofOf(prop *Property, all []*Property) Proof {
	alike := slices.DeleteFunc(slices.Clone(all), func(other *Property) bool { return other.main != prop.main })
	return Proof{selecting(prop.bare(), "_chosen", alike), alike}
}

// Interpreted gives the Searcher that needs no build, for a Proof's program that has been frozen.
func Interpreted(frozen *typed.Program, externs map[string]any) (Searcher, error) {
	pattern, err := interp.New(frozen, interp.Options{MaxWork: maxWork, Externs: externs})
	return func(ctx context.Context, job explore.Job, progress func(explore.Report)) (explore.Report, error) {
		return explore.Search(ctx, func() state.Engine { return pattern.Another(nil) }, job, progress)
	}, err
}

// Prove searches the runs of one of the properties.
func (proof Proof) Prove(ctx context.Context, prop *Property, search Searcher, opts Options, limits Limits, progress func(string)) (Result, error) {
	s, err := prop.stage(ctx, opts.Externs)
	if err != nil {
		return Result{}, err
	}
	job, gaps, chosen := proof.plan(prop, opts.Values)
	job.Depth, job.Memory, job.Time = limits.Depth, limits.Memory, limits.Time
	report, err := search(ctx, job, func(r explore.Report) {
		progress(fmt.Sprintf("%s, to a depth of %s", count(r.States, "state"), count(r.Depth, "step")))
	})
	if err != nil {
		return Result{}, err
	}
	for _, name := range report.Unsent {
		gaps = append(gaps, fmt.Sprintf("no event was tried on the channels of %s that main hands out", name))
	}
	var result Result
	if report.Decided {
		result, err = s.confirm(report.Run, len(gaps) == 0)
	} else {
		result = conclude(report, limits, gaps)
	}
	result.Search, result.AllOfGiven = report, result.Outcome == Bounded && len(result.Notes) == chosen
	return result, err
}

// plan gives the job for a property, and each way in which that falls short of all its runs. So many of
// those are the user's own choice.
func (proof Proof) plan(prop *Property, given Values) (job explore.Job, gaps []string, chosen int) {
	job = explore.Job{Property: slices.Index(proof.Properties, prop), Inputs: Values{}, Numbered: Values{}}
	list := func(t *typed.Type) ([]string, bool) {
		return sample.List(t, prop.program.Builtins, prop.reach.constants)
	}
	for _, input := range prop.reach.inputs {
		t := input.Type.Args[0]
		if !interp.Sendable(t) {
			continue
		}
		values, complete := list(t)
		if own := given[input.Name]; own != nil {
			values, complete = own, complete && !slices.ContainsFunc(values, func(v string) bool { return !slices.Contains(own, v) })
			if !complete {
				chosen++
			}
		}
		if job.Inputs[input.Name] = values; !complete {
			gaps = append(gaps, fmt.Sprintf("the input `%s` has more values than were tried: %s", input.Name, excerpt(values)))
		}
	}
	if prop.main != nil {
		// The search reports any other channel that turns up. It knows a type by its name, which two may share.
		named := map[string]bool{}
		for _, t := range slices.DeleteFunc(channelTypes(prop.main.Type), func(t *typed.Type) bool { return !interp.Sendable(t) }) {
			name := t.String()
			if values, complete := list(t); complete && !named[name] {
				job.Numbered[name] = values
			} else {
				delete(job.Numbered, name)
			}
			named[name] = true
		}
		for _, other := range handingOut(prop.program)[1:] {
			gaps = append(gaps, fmt.Sprintf("no event was tried on the channels that `%s.main` hands out", other.Module))
		}
	}
	if v := prop.reach.clock; v != nil {
		job.Waits = []int64{0, 1, 1000, 3_600_000}
		name := strings.TrimPrefix(v.Def.Module+"."+v.Def.Name, ".")
		gaps = append(gaps, fmt.Sprintf("`%s` at %s depends on the time on the clock, so states do not repeat; events were tried "+
			"at once, after a millisecond, a second and an hour, and just before the next deadline", name, v.Span))
		if isBuiltin(v.Def, "Every") {
			gaps = append(gaps, "`() @ Time.every period` ticks without giving the time")
		}
	}
	return job, gaps, chosen
}

func excerpt(values []string) string {
	const most = 24
	if len(values) > most {
		return strings.Join(values[:most], " ") + " and " + count(len(values)-most, "other")
	}
	return strings.Join(values, " ")
}

// confirm plays what a search has found.
func (s *stage) confirm(steps []explore.Step, triedAll bool) (Result, error) {
	var found script
	for _, step := range steps {
		if found.end = step.Time; step.Chan != "" {
			found.events = append(found.events, event{step.Time, step.Chan, step.Value})
		}
	}
	r := s.start().play(found, math.MaxInt)
	if r.err != nil {
		return Result{}, fmt.Errorf("the interpreter cannot confirm the run that the search found: %w", r.err)
	}
	if !r.verdict.Decides() || len(r.played.events) != len(found.events) || r.played.end != found.end {
		return Result{}, errors.New("the interpreter does not confirm the run that the search found, which is a bug in rizzo2go unless an extern is not pure:\n" +
			strings.Join(found.lines(), "\n"))
	}
	result := r.result()
	if result.Summary += "; no run has fewer steps"; !triedAll {
		result.Summary += ", of those that were tried"
	}
	return result, nil
}

// conclude says what a search that found no run has shown.
func conclude(r explore.Report, limits Limits, gaps []string) Result {
	states := count(r.States, "state")
	tried := "any run of the values tried, in " + states
	switch r.Limit {
	case explore.DepthLimit:
		gaps = append(gaps, "the search reached its limit on depth")
	case explore.MemoryLimit:
		gaps = append(gaps, fmt.Sprintf("the search reached its limit of %d MiB", limits.Memory>>20))
	case explore.TimeLimit:
		gaps = append(gaps, fmt.Sprintf("the search reached its limit of %v", limits.Time))
	case explore.TimerLimit:
		gaps = append(gaps, "the search cannot follow a timer of more than 34 years")
	}
	if r.Limit != "" {
		tried = fmt.Sprintf("runs of up to %s, in %s", count(r.Depth, "step"), states)
	} else if len(gaps) == 0 {
		tried = "any run, in " + states
	}
	switch why := untested(r.Tally, tried); {
	case r.Goal && len(gaps) == 0:
		return Result{Outcome: Failed, Summary: "no run reaches it, in all " + states}
	case why != "":
		return Result{Outcome: Untested, Summary: why, Notes: gaps}
	case len(gaps) > 0:
		return Result{Outcome: Bounded, Summary: "no failure in " + tried, Notes: gaps}
	}
	return Result{Outcome: Proved, Summary: "holds in all " + states}
}

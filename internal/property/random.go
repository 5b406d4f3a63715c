package property

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/sample"
	"rizzo2go/rt/explore"
	"rizzo2go/rt/jsonl"
)

// The size of a random test, unless the user chooses another.
const (
	DefaultRuns   = 100
	DefaultEvents = 100
)

// Options say what to try. The zero Options are ready to use.
type Options struct {
	Seed    uint64 // of the first run; each further run takes the next
	Runs    int
	Events  int // events and moves of the clock in each run
	Values  Values
	Externs map[string]any // as in interp.Options
}

// Try runs the property on random events, and shrinks a run that decides it. The error says why the interpreter could not
// start the program, or is that of ctx.
func (prop *Property) Try(ctx context.Context, opts Options) (Result, error) {
	s, err := prop.stage(ctx, opts.Externs)
	if err == nil {
		err = s.start().err
	}
	if err != nil {
		return Result{}, err
	}
	runs, text := cmp.Or(opts.Runs, DefaultRuns), prop.text()
	var steps, cut int
	var cause *run
	for i := range runs {
		d := newDice(prop, sample.New(prop.program.Builtins, text, opts.Seed+uint64(i)), opts.Values)
		r := d.play(s, cmp.Or(opts.Events, DefaultEvents))
		switch steps += r.steps; {
		case ctx.Err() != nil:
			return Result{}, ctx.Err()
		case r.err != nil:
			cut, cause = cut+1, cmp.Or(cause, r)
		case r.verdict.Decides():
			return shrink(r, opts.Values).result(), nil
		}
	}
	tried := count(runs, "random run") + " with " + count(steps, "step")
	result := Result{Outcome: Passed, Summary: "held in " + tried}
	if why := untested(s.tally, tried); why != "" {
		result = Result{Outcome: Untested, Summary: why}
	}
	if cut > 0 {
		result.Notes = []string{fmt.Sprintf("%s ended early, the first in step %d because %v", count(cut, "run"), cause.steps, cause.err)}
	}
	return result, nil
}

// text gives the source of the user's files that the property depends on.
func (prop *Property) text() string {
	var files []*diag.File
	var text strings.Builder
	for _, d := range prop.reach.defs {
		if f := d.Span.File; !f.Library && !slices.Contains(files, f) {
			files = append(files, f)
			text.WriteString(f.Text + "\n")
		}
	}
	return text.String()
}

// Dice make up one run. Each run has habits of its own, since a fault often needs a long stretch of one kind of event, or the
// absence of another.
type dice struct {
	*sample.Source
	prop  *Property
	given Values

	waiting   int // how often time passes, in percent
	repeating int // how often a channel gets its latest value again
	patience  int // the most deadlines that one wait passes
	weights   map[string]int
	latest    map[string]string
}

func newDice(prop *Property, s *sample.Source, given Values) *dice {
	return &dice{
		Source: s, prop: prop, given: given, weights: map[string]int{}, latest: map[string]string{},
		waiting: sample.Pick(s, 5, 25, 25, 50), repeating: sample.Pick(s, 0, 0, 50, 90), patience: sample.Pick(s, 1, 2, 2, 2, 8, 8, 8, 128),
	}
}

// play takes back a move that breaks an assumption, so that a run is not lost to it.
func (d *dice) play(s *stage, moves int) *run {
	r := s.start()
	for ; moves > 0 && !r.over(); moves-- {
		before := r.played
		p := d.port(r)
		if _, pending := r.machine.Deadline(); d.prop.reach.timed && (p == nil || d.Chance(d.waiting) && (pending || d.prop.reach.clock != nil || d.Chance(20))) {
			d.wait(r)
		} else if p != nil {
			r.send(p, d.value(p))
		}
		if r.verdict == explore.Excused && r.err == nil {
			r = s.start().play(before, math.MaxInt)
			clear(d.latest)
		}
	}
	return r.runOut()
}

// port gives nil if there is nowhere to send an event.
func (d *dice) port(r *run) (chosen *interp.Port) {
	total := 0
	for _, p := range r.machine.Ports() {
		name, _ := p.Address()
		if p.Type().Kind == jsonl.Opaque || !d.Inhabited(p.Carries()) || name != "" && !d.prop.reach.hasInput(name) {
			continue
		}
		channel := address(p)
		if d.weights[channel] == 0 {
			d.weights[channel] = sample.Pick(d.Source, 1, 10, 10, 30)
		}
		if total += d.weights[channel]; d.IntN(total) < d.weights[channel] {
			chosen = p
		}
	}
	return chosen
}

func (d *dice) value(p *interp.Port) string {
	name, _ := p.Address()
	switch channel := address(p); {
	case d.latest[channel] != "" && d.Chance(d.repeating):
	case d.given[name] != nil:
		d.latest[channel] = sample.Pick(d.Source, d.given[name]...)
	default:
		d.latest[channel] = d.Value(p.Carries(), 8)
	}
	return d.latest[address(p)]
}

// wait moves the clock by a little, by about a constant of the program in some unit, or to around the next deadline.
func (d *dice) wait(r *run) {
	const farthest = math.MaxInt64 / 1024
	now, unit := r.played.end, sample.Pick[int64](d.Source, 1, 1, 1000, 1000, 60_000, 3_600_000)
	wait := sample.Pick(d.Source, 1+d.Int64N(5), int64(d.Constant())*unit+d.Int64N(3)-1)
	if deadline, pending := r.machine.Deadline(); pending && deadline < farthest && d.Chance(85) {
		gap := deadline - now
		wait = sample.Pick(d.Source, gap, gap, gap-1, gap+1, 1+d.Int64N(2*gap), gap*int64(d.patience))
	}
	r.advance(now+wait, d.patience)
}

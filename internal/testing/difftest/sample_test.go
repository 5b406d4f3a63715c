package difftest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/proggen"
	"rizzo2go/internal/tool/verify"
)

// A sample is a program with events and the interpreter's answer to them.
type sample struct {
	seed    uint64
	program *proggen.Program
	checked *typed.Program
	events  []string
	// steady is set if the program stores nothing, and keyed if it is to run with keys too.
	steady, keyed bool
	checks        []check
}

const eventsPerSample = 40

// largeBytes is the size of source over which a program is large. Most of a run goes on Go compiling those.
const largeBytes = 2000

// The limits on the work of one step. Light is for programs that will take thousands.
var limited, light = interp.Options{MaxWork: 30_000}, interp.Options{MaxWork: 2_000}

// draw gives the sample for a seed, or nil if it is not worth building: few of its events change the output, or it soon
// does too much work.
func (c *census) draw(t *testing.T, seed uint64) *sample {
	generate, limit := proggen.Generate, limited
	if c.steady {
		generate, limit = proggen.GenerateSteady, light
	}
	s := &sample{seed: seed, program: generate(seed), steady: c.steady, keyed: drawn(seed, "keyed", *keyedShare)}
	if len(s.program.String()) > largeBytes && !drawn(seed, "large", *largeShare) {
		c.large++
		return nil
	}
	var err error
	if s.checked, err = s.program.Check(); err != nil {
		t.Errorf("seed %d: the checker refuses a generated program:\n%v\n%s", seed, err, s.program)
		return nil
	}
	stream, err := verify.Events(s.checked, limit, seed, eventsPerSample)
	if err = errors.Join(err, stream.Cut); err != nil && !errors.Is(err, interp.ErrTooMuchWork) {
		t.Errorf("seed %d: %v\n%s", seed, err, s.program)
		return nil
	}
	if s.events = stream.Lines; stream.Changes < eventsPerSample*3/10 || paced(s.events) == nil {
		c.dull++
		return nil
	}
	if err = s.answer(); err != nil {
		t.Errorf("seed %d: the interpreter stops on events that it has answered before: %v\n%s", seed, err, s.program)
		return nil
	}
	c.countSample(s, stream.Changes)
	return s
}

// take draws count samples, from the seed *next on.
func (c *census) take(t *testing.T, next *uint64, count int) []*sample {
	var samples []*sample
	for ; len(samples) < count; *next++ {
		if s := c.draw(t, *next); s != nil {
			samples = append(samples, s)
		} else if c.dull > 100+3*c.kept {
			t.Fatalf("nearly every program is dull: %v", c)
		}
	}
	return samples
}

// variant gives s with another program and events, or nil if the interpreter cannot run them.
func (s *sample) variant(p *proggen.Program, events []string) *sample {
	v := &sample{seed: s.seed, program: p, checked: s.checked, events: events, steady: s.steady, keyed: s.keyed}
	var err error
	if p != s.program {
		if v.checked, err = p.Check(); err != nil {
			return nil
		}
	}
	if v.answer() != nil {
		return nil
	}
	return v
}

// String gives s in the form of a case in testdata/run.
func (s *sample) String() string {
	return fmt.Sprintf("%s-- events --\n%s-- want --\n%s", s.program, strings.Join(append(slices.Clip(s.events), ""), "\n"), s.checks[0].want)
}

// rotating gives one pass off or one pass alone.
func rotating(seed uint64) optimize.Passes {
	count := uint64(len(optimize.Names()))
	pass := optimize.Passes(1) << (seed % count)
	if seed/count%2 == 0 {
		return optimize.All &^ pass
	}
	return pass
}

// flagFor gives the flag of rizzo2go run that leaves only these passes on.
func flagFor(passes optimize.Passes) string {
	var off []string
	for i, name := range optimize.Names() {
		if passes&(1<<i) == 0 {
			off = append(off, name)
		}
	}
	switch passes {
	case optimize.All:
		return "every pass"
	case optimize.None:
		return "--disable=all"
	}
	return "--disable=" + strings.Join(off, ",")
}

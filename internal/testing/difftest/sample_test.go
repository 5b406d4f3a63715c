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
	want    verify.Answer
}

const eventsPerSample = 40

var limited = interp.Options{MaxWork: 30_000}

// A census counts what the generator gave.
type census struct {
	kept, dull      int
	events, changes int // in those that were kept
}

func (c *census) String() string {
	return fmt.Sprintf("%d programs, after leaving out %d dull ones; %d%% of their %d events changed the output",
		c.kept, c.dull, 100*c.changes/max(1, c.events), c.events)
}

// draw gives the sample for a seed, or nil if it is not worth building: few of its events change the output, or it soon
// does too much work.
func (c *census) draw(t *testing.T, seed uint64) *sample {
	s := &sample{seed: seed, program: proggen.Generate(seed)}
	var err error
	if s.checked, err = s.program.Check(); err != nil {
		t.Errorf("seed %d: the checker refuses a generated program:\n%v\n%s", seed, err, s.program)
		return nil
	}
	stream, err := verify.Events(s.checked, limited, seed, eventsPerSample)
	if err = errors.Join(err, stream.Cut); err != nil && !errors.Is(err, interp.ErrTooMuchWork) {
		t.Errorf("seed %d: %v\n%s", seed, err, s.program)
		return nil
	}
	if stream.Changes < eventsPerSample*3/10 {
		c.dull++
		return nil
	}
	s.events = stream.Lines
	if s.want, err = verify.Interpret(s.checked, limited, s.events); err != nil {
		t.Errorf("seed %d: the interpreter stops on events that it has answered before: %v", seed, err)
		return nil
	}
	c.kept, c.events, c.changes = c.kept+1, c.events+len(s.events), c.changes+stream.Changes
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
	v := &sample{seed: s.seed, program: p, checked: s.checked, events: events}
	var err error
	if p != s.program {
		if v.checked, err = p.Check(); err != nil {
			return nil
		}
	}
	if v.want, err = verify.Interpret(v.checked, limited, events); err != nil {
		return nil
	}
	return v
}

// String gives s in the form of a case in testdata/run.
func (s *sample) String() string {
	return fmt.Sprintf("%s-- events --\n%s-- want --\n%s", s.program, strings.Join(append(slices.Clip(s.events), ""), "\n"), s.want.Output)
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

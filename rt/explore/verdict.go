package explore

import (
	"slices"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// A Verdict is a value of the library's Property.Verdict.
type Verdict uint8

// The verdicts.
const (
	Untried Verdict = iota
	Holds
	Waiting
	Fails
	Excused
	Sought
	Reached
)

var verdictNames = []string{"untried", "holds", "waiting", "fails", "excused", "sought", "reached"}

// ReadVerdict reads the JSON of one.
func ReadVerdict(r *wire.Reader) Verdict { return Verdict(slices.Index(verdictNames, r.Text())) }

// Decides reports whether a run that ends so is a counterexample, or shows that a goal can be reached.
func (v Verdict) Decides() bool { return v == Fails || v == Reached }

// A Tally sums up the verdicts of many runs.
type Tally struct {
	Goal    bool // the property is one
	Decided bool
	// AtStart and Later say when the property has been called on, and Excused that an assumption has broken.
	AtStart, Later, Excused bool
}

// Add counts the verdict after a step, or at the start.
func (t *Tally) Add(v Verdict, atStart bool) {
	t.Goal, t.Decided, t.Excused = t.Goal || v == Sought || v == Reached, t.Decided || v.Decides(), t.Excused || v == Excused
	if v == Holds || v == Waiting {
		t.AtStart, t.Later = t.AtStart || atStart, t.Later || !atStart
	}
}

// Tested reports whether the runs have put a claim to the test. The start alone does not, if every step breaks an assumption.
func (t Tally) Tested() bool { return t.Later || t.AtStart && !t.Excused }

// Send takes the step for an event, whose value is in JSON.
func Send(c jsonl.Channel, value []byte) error {
	var r wire.Reader
	r.Reset(value)
	c.Read(&r)
	if err := r.End(); err != nil {
		return err
	}
	return c.Send()
}

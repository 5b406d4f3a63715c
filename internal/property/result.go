package property

import (
	"fmt"
	"strconv"

	"rizzo2go/rt/explore"
)

// An Outcome is what is known of a property.
type Outcome uint8

// The outcomes.
const (
	Passed   Outcome = iota // no run that was tried fails
	Reached                 // it is a goal, and a run reaches it
	Proved                  // no run fails
	Bounded                 // a search found no failure, but did not try every run
	Untested                // no run that was tried calls on it, or reaches it
	Failed                  // a run fails, or it is a goal that no run reaches
)

// A Result is an outcome with its evidence.
type Result struct {
	Outcome Outcome
	// Summary says it in a line, and Notes add what limits it.
	Summary string
	Notes   []string
	// HasRun is set if Lines are a run that fails, or reaches the goal. They are for the virtual clock. There are none if the
	// start is enough. Steps counts the run's events and deadlines.
	HasRun        bool
	Lines         []string
	Events, Steps int
	// AllOfGiven is set if it is Bounded by nothing but the values that the user gave.
	AllOfGiven bool
	// Search is what an exhaustive one reported.
	Search explore.Report
}

// result describes a run that has decided the property.
func (r *run) result() Result {
	result := Result{Outcome: Failed, Summary: "fails", HasRun: true, Lines: r.played.lines(), Events: len(r.played.events), Steps: r.steps}
	if r.verdict == explore.Reached {
		result.Outcome, result.Summary = Reached, "reached"
	}
	switch {
	case r.steps == 0:
		result.Summary += " at the start"
	case r.played.end == 0:
		result.Summary += " after " + count(result.Events, "event")
	default:
		result.Summary += fmt.Sprintf(" at %d ms, after %s", r.played.end, count(result.Events, "event"))
	}
	return result
}

// count writes a number of things, with commas.
func count(n int, thing string) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if n != 1 {
		thing += "s"
	}
	return digits + " " + thing
}

// untested says why some runs, none of which decided the property, have not tested it. It gives "" if they have.
func untested(t explore.Tally, runs string) string {
	switch {
	case t.Goal:
		return "not reached in " + runs
	case t.Tested():
		return ""
	case t.AtStart:
		return "its assumption held only at the start, in " + runs
	case t.Excused:
		return "its assumption, or its trigger under that assumption, was never met in " + runs
	}
	return "its trigger was never met in " + runs
}

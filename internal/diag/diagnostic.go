package diag

import (
	"cmp"
	"slices"
	"strings"
)

// Severity says whether a diagnostic refuses the program.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

// A Diagnostic is one message about the user's program.
type Diagnostic struct {
	Severity Severity
	Span     Span
	Message  string   // one line
	Notes    []string // shown under the marker
	Hint     string   // the way out, if there is one
}

// String gives "error" or "warning".
func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

// Error gives the diagnostic's first line.
func (d Diagnostic) Error() string {
	return visible(d.Span.String() + ": " + d.Severity.String() + ": " + d.Message)
}

// HasErrors reports whether any of the diagnostics refuses the program.
func HasErrors(ds []Diagnostic) bool {
	return slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error })
}

// Sort puts the diagnostics of each file in source order. The files keep the order in which they first appear.
func Sort(ds []Diagnostic) {
	rank := map[*File]int{}
	for _, d := range ds {
		if _, ok := rank[d.Span.File]; !ok {
			rank[d.Span.File] = len(rank)
		}
	}
	slices.SortStableFunc(ds, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(rank[a.Span.File], rank[b.Span.File]), cmp.Compare(a.Span.Start, b.Span.Start))
	})
}

// A Refusal is an error that holds diagnostics.
type Refusal []Diagnostic

func (r Refusal) Error() string { return strings.TrimSpace(Text(r)) }

package explain

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck/internal/load"
)

// MaxErrors is how many errors are shown, and how many warnings. Later ones are only counted.
const MaxErrors = 100

// A Log collects the diagnostics of one program.
type Log struct {
	Sources          *load.Program
	diagnostics      []*Draft
	Errors, warnings int
	SawLargeType     bool
}

// A Draft is a diagnostic that has been reported, and can still be given notes and a hint.
type Draft diag.Diagnostic

// Report counts a diagnostic, and shows it unless it is likely to come from a syntax error.
func (l *Log) Report(d diag.Diagnostic) *Draft { return l.Record(d, !l.Sources.Misread(d.Span)) }

// Record counts a diagnostic, and keeps it if shown is set and the log is not full.
func (l *Log) Record(d diag.Diagnostic, shown bool) *Draft {
	counter := &l.Errors
	if d.Severity == diag.Warning {
		counter = &l.warnings
	}
	if *counter++; *counter <= MaxErrors && shown {
		l.diagnostics = append(l.diagnostics, (*Draft)(&d))
	}
	return (*Draft)(&d)
}

// Warn reports a warning.
func (l *Log) Warn(span diag.Span, message string) *Draft {
	return l.Report(diag.Diagnostic{Severity: diag.Warning, Span: span, Message: message})
}

// Sorted gives the diagnostics that are shown, by position.
func (l *Log) Sorted() (diagnostics []diag.Diagnostic) {
	for _, d := range l.diagnostics {
		diagnostics = append(diagnostics, diag.Diagnostic(*d))
	}
	diag.Sort(diagnostics)
	if l.Errors > MaxErrors {
		last := &diagnostics[len(diagnostics)-1]
		last.Notes = append(last.Notes, fmt.Sprintf("There are more errors. At most %d are shown.", MaxErrors))
	}
	return diagnostics
}

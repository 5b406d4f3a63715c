package diag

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

// Error gives the diagnostic's first line.
func (d Diagnostic) Error() string {
	if d.Severity == Warning {
		return d.Span.String() + ": warning: " + d.Message
	}
	return d.Span.String() + ": error: " + d.Message
}

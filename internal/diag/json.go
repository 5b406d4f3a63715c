package diag

import (
	"encoding/json"
	"io"
)

type jsonDiagnostic struct {
	File      string   `json:"file,omitempty"`
	Line      int      `json:"line,omitempty"`
	Column    int      `json:"column,omitempty"`
	EndLine   int      `json:"endLine,omitempty"`
	EndColumn int      `json:"endColumn,omitempty"`
	Severity  string   `json:"severity"`
	Message   string   `json:"message"`
	Notes     []string `json:"notes,omitempty"`
	Hint      string   `json:"hint,omitempty"`
}

// WriteJSON prints one JSON object on a line for each diagnostic. Positions are those of File.Position, and the end is
// the first position after the span.
func WriteJSON(w io.Writer, ds []Diagnostic) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	for _, d := range ds {
		j := jsonDiagnostic{Severity: d.Severity.String(), Message: d.Message, Notes: d.Notes, Hint: d.Hint}
		if f := d.Span.File; f != nil {
			j.File = f.Name
			j.Line, j.Column = f.Position(d.Span.Start)
			j.EndLine, j.EndColumn = f.Position(max(d.Span.Start, d.Span.End))
		}
		if err := enc.Encode(j); err != nil {
			return err
		}
	}
	return nil
}

package trace

import (
	"fmt"
	"io"
	"strings"

	"rizzo2go/internal/property"
)

// evidenceSteps is how much of the end of a run Evidence draws.
const evidenceSteps = 24

// Evidence draws the run of a result as text, with a row for each signal that the property depends on and one for its verdict.
func Evidence(prop *property.Property, result property.Result, externs map[string]any) (string, error) {
	p, rows := prop.Picture()
	opts := Options{To: End, Cell: 32, rows: rows, skipped: max(0, result.Steps+1-evidenceSteps), externs: externs}
	var text strings.Builder
	if opts.skipped > 0 {
		fmt.Fprintf(&text, "The last %d steps:\n", evidenceSteps)
	}
	_, err := Draw(p, opts, strings.NewReader(strings.Join(result.Lines, "\n")), &text, io.Discard)
	return text.String(), err
}

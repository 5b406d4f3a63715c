package literal

import (
	"fmt"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/rt/date"
)

func checkZone(name string) *fault {
	if date.ValidZone(name) {
		return nil
	}
	f := &fault{0, len(name), diag.Diagnostic{
		Message: fmt.Sprintf("there is no time zone %q", name),
		Hint:    `write "UTC", an IANA name such as "Europe/Paris", or an offset such as "+05:30"`,
	}}
	if strings.EqualFold(name, "Local") {
		f.Notes = []string{"A program gives the same results on every machine, so it cannot ask for the machine's own zone."}
	}
	return f
}

func checkFormat(format string) *fault {
	if start, end := date.BadDirective(format); start < end {
		return &fault{start, end, diag.Diagnostic{
			Message: fmt.Sprintf("`%s` means nothing in a date format", format[start:end]),
			Hint:    "`rizzo2go doc Date.Format` lists the directives; a percent sign is `%%`",
		}}
	}
	// A layout from Go or Java would be written out as it stands, whatever the time.
	if !strings.Contains(format, "%") {
		return &fault{0, len(format), diag.Diagnostic{
			Message: "this date format has no directive",
			Hint:    `formats are those of strftime, such as "%Y-%m-%d %H:%M:%S"`,
		}}
	}
	return nil
}

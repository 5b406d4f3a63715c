package explain

import (
	"fmt"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// Brief gives source text for a hint, or dots if it is long.
func Brief(span diag.Span) string {
	const longest = 40
	if text := span.Text(); len(text) <= longest && !strings.Contains(text, "\n") {
		return text
	}
	return "..."
}

// Excerpt is brief in a form that can be an argument.
func Excerpt(span diag.Span) string {
	text := Brief(span)
	depth, quoted := 0, false
	for _, r := range text {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case depth == 0 && (text == "..." || r != '.' && !syntax.ContinuesName(r)):
			return "(" + text + ")"
		}
	}
	return text
}

// Count gives a phrase such as "no fields" or "1 field".
func Count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Listing quotes the first few names and joins them.
func Listing(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, "`"+name+"`")
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(names)-most))
	}
	last := len(quoted) - 1
	if last == 0 {
		return quoted[0]
	}
	return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
}

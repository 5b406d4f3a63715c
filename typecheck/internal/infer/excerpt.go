package infer

import (
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// brief gives source text for a hint, or dots if it is long.
func brief(span diag.Span) string {
	const longest = 40
	if text := span.Text(); len(text) <= longest && !strings.Contains(text, "\n") {
		return text
	}
	return "..."
}

// excerpt is brief in a form that can be an argument.
func excerpt(span diag.Span) string {
	text := brief(span)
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

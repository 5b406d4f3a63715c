package literal

import (
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A Check is one compile-time primitive.
type Check func(text string) *fault

// A fault is what is wrong with the bytes of a text from start up to end.
type fault struct {
	start, end int
	diag.Diagnostic
}

var checks = map[string]Check{"literal/Pattern": checkPattern, "literal/Zone": checkZone, "literal/Format": checkFormat}

// CheckOf gives the primitive that an extern names, or nil if it names something else.
func CheckOf(e *typed.Extern) Check {
	if e == nil || e.Path != typed.BuiltinPath {
		return nil
	}
	return checks[e.Name]
}

// Names that each mention another twice would double the text at each level, so past these bounds it is not constant.
const (
	maxParts = 10_000
	maxBytes = 4 << 20
)

// A Text is constant text, with the string literals that it was joined from.
type Text struct {
	pieces       []*typed.Literal
	parts, bytes int
}

// Add appends an expression of type String, and reports whether it is constant: a literal, a name for constant text, or
// two constant texts joined by ++.
func (t *Text) Add(expr typed.Expr) bool {
	if t.parts++; t.parts > maxParts {
		return false
	}
	switch e := expr.(type) {
	case *typed.Literal:
		t.pieces, t.bytes = append(t.pieces, e), t.bytes+len(e.Value.Text)
		return t.bytes <= maxBytes
	case *typed.Var:
		return !e.Afresh && t.Add(e.Def.Body)
	case *typed.Prim:
		return e.Op == typed.OpAppend && t.Add(e.Args[0]) && t.Add(e.Args[1])
	}
	return false
}

func (t *Text) String() string {
	var text strings.Builder
	for _, piece := range t.pieces {
		text.WriteString(piece.Value.Text)
	}
	return text.String()
}

// Refusal gives what the check finds wrong with the text, at the place where that is written, or nil.
func (t *Text) Refusal(check Check) *diag.Diagnostic {
	f := check(t.String())
	if f == nil {
		return nil
	}
	for i, piece := range t.pieces {
		length := len(piece.Value.Text)
		if f.start < length || i == len(t.pieces)-1 {
			f.Span = within(piece, f.start, min(f.end, length))
			break
		}
		f.start, f.end = f.start-length, f.end-length
	}
	return &f.Diagnostic
}

// within gives the source of some bytes of a literal's text, or all of the literal if they are none.
func within(piece *typed.Literal, start, end int) diag.Span {
	span, source := piece.Span, piece.Span.Text()
	if start >= end || !strings.HasPrefix(source, `"`) {
		return span
	}
	at := 1
	for offset, r := range piece.Value.Text[:end] {
		if offset == start {
			span.Start = piece.Span.Start + at
		}
		switch {
		case strings.HasPrefix(source[at:], `\u`):
			at += strings.IndexByte(source[at:], '}') + 1
		case source[at] == '\\':
			at += 2
		default:
			at += utf8.RuneLen(r)
		}
	}
	span.End = piece.Span.Start + at
	return span
}

package engine

import (
	"errors"
	"strings"
	"unicode/utf16"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/tool/doc"
	"rizzo2go/internal/tool/format"
)

// A Range is a part of the program's own file.
type Range struct {
	From int `json:"from"`
	To   int `json:"to"`
}

func rangeOf(s diag.Span) Range {
	units := func(offset int) int { return len(utf16.Encode([]rune(s.File.Text[:offset]))) }
	return Range{units(s.Start), units(s.End)}
}

func byteOffset(text string, units int) int {
	for i, r := range text {
		if units -= utf16.RuneLen(r); units < 0 {
			return i
		}
	}
	return len(text)
}

// A Problem is a diagnostic. One that is in another file stands at the start of the program.
type Problem struct {
	Range
	Severity string `json:"severity"`
	Message  string `json:"message"`
}

// Check gives the program's errors and warnings.
func (e *Engine) Check(d Document) []Problem {
	problems := []Problem{}
	for _, found := range e.check(d).Diagnostics {
		p, lines := Problem{Severity: found.Severity.String()}, append([]string{found.Error()}, found.Notes...)
		if file := found.Span.File; file != nil && file.Name == fileName {
			p.Range, lines[0] = rangeOf(found.Span), found.Message
		}
		if found.Hint != "" {
			lines = append(lines, "hint: "+found.Hint)
		}
		p.Message = strings.Join(lines, "\n")
		problems = append(problems, p)
	}
	return problems
}

// A Hover describes a name.
type Hover struct {
	Range
	Signature  string      `json:"signature"`
	Paragraphs doc.Comment `json:"paragraphs"`
}

// Hover describes the name at a position, or gives nil if there is none.
func (e *Engine) Hover(d Document, at int) *Hover {
	root := e.check(d).Info.Root
	if root == nil {
		return nil
	}
	file := root.Syntax.Source
	offset := byteOffset(file.Text, at)
	touches := func(s diag.Span) bool { return s.Start <= offset && offset < s.End }
	for _, u := range root.Uses {
		if touches(u.Span) {
			return &Hover{rangeOf(u.Span), u.Symbol.Signature(), doc.ParseComment(u.Symbol.Doc)}
		}
	}
	var hover *Hover
	for _, decl := range root.Syntax.Decls {
		syntax.Inspect(decl, func(n syntax.Node) bool {
			word := n.At()
			switch n.(type) {
			case *syntax.Delay:
				word.End = word.Start + len("delay")
			case *syntax.Prim:
			default:
				return true
			}
			if entry, ok := doc.BuiltIn(word.Text()); ok && touches(word) {
				hover = &Hover{rangeOf(word), entry.Declaration, entry.Comment}
			}
			return true
		})
	}
	return hover
}

// Format gives the program's canonical text.
func Format(d Document) (string, error) {
	text, problems := format.Source(fileName, []byte(d.Source))
	if len(problems) > 0 {
		return "", errors.New(diag.Text(problems))
	}
	return string(text), nil
}

package lsp

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

type edit struct {
	at   diag.Span
	text string
	name int // the offset of the new name in text, or -1 in an edit of indentation
}

// A renaming is the effect of a rename on one file.
type renaming struct {
	path  string
	edits []edit // in source order
	text  string // after the edits
	names []int  // the offsets in text of the new name
}

func renameIn(m *names.Module, s *names.Symbol, name string) renaming {
	r, punned := renaming{path: m.Path}, puns(m.Syntax)
	for _, at := range slices.Compact(usesIn(m, identify(s))) {
		switch {
		case !punned[at.Start]:
			r.edits = append(r.edits, edit{at, name, 0})
		case s.Kind == names.FieldSymbol:
			r.edits = append(r.edits, edit{at, name + " = " + at.Text(), 0})
		default:
			r.edits = append(r.edits, edit{at, at.Text() + " = " + name, len(at.Text() + " = ")})
		}
	}
	r.edits = append(r.edits, reindent(m.Syntax, r.edits)...)
	slices.SortFunc(r.edits, func(a, b edit) int { return cmp.Or(a.at.Start-b.at.Start, a.name-b.name) })

	var text strings.Builder
	source, copied := m.Syntax.Source.Text, 0
	for _, e := range r.edits {
		text.WriteString(source[copied:e.at.Start])
		if e.name >= 0 {
			r.names = append(r.names, text.Len()+e.name)
		}
		text.WriteString(e.text)
		copied = e.at.End
	}
	r.text = text.String() + source[copied:]
	return r
}

// reindent moves the later lines of each block along with its first item, when a name before that on its line changes
// its length. Otherwise the block would fall out of line.
func reindent(f *syntax.File, renames []edit) []edit {
	source, shifts := f.Source, map[int]int{} // by line
	onLine := map[int][]edit{}
	for _, e := range renames {
		line := source.LineOf(e.at.Start)
		onLine[line] = append(onLine[line], e)
	}
	for _, b := range blocks(f) {
		first := source.LineOf(b.Start)
		shift := shifts[first]
		for _, e := range onLine[first] {
			if e.at.End <= b.Start {
				shift += utf8.RuneCountInString(e.text) - utf8.RuneCountInString(e.at.Text())
			}
		}
		for line := first + 1; line <= source.LineOf(b.End); line++ {
			shifts[line] = shift
		}
	}
	var edits []edit
	for line, shift := range shifts {
		text := source.Line(line)
		indent := text[:len(text)-len(strings.TrimLeft(text, " \t"))]
		end := source.LineStart(line) + len(indent)
		spaces := len(indent) - len(strings.TrimRight(indent, " "))
		if shift != 0 && indent != text {
			at := diag.Span{File: source, Start: end - min(spaces, max(0, -shift)), End: end}
			edits = append(edits, edit{at, strings.Repeat(" ", max(0, shift)), -1})
		}
	}
	return edits
}

// blocks gives the layout blocks of a file, each before those inside it. A let counts from its keyword, so that its
// `in` moves too.
func blocks(f *syntax.File) []diag.Span {
	var spans []diag.Span
	add := func(first, last syntax.Node) {
		spans = append(spans, diag.Span{Start: first.At().Start, End: last.At().End})
	}
	inspect(f, func(n syntax.Node) bool {
		var where []syntax.Decl
		switch n := n.(type) {
		case *syntax.Let:
			add(n, n)
		case *syntax.Case:
			add(n.Arms[0], n)
		case *syntax.Clause:
			where = n.Where
		case *syntax.PatternBinding:
			where = n.Where
		}
		if len(where) > 0 {
			add(where[0], n)
		}
		return true
	})
	return spans
}

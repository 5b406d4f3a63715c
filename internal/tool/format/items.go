package format

import (
	"slices"

	"rizzo2go/internal/ir/syntax"
)

// blockRows builds a row for each item of a layout block.
func blockRows[N syntax.Node](p *printer, items []N, build func(N) row) []row {
	rows := make([]row, len(items))
	for i, item := range items {
		var separator *layout
		if i > 0 {
			separator = p.breakBefore(item.At().Start, hardline)
		}
		before := concat(separator, p.above(item.At().Start))
		rows[i] = build(item)
		rows[i].before, rows[i].comment = before, p.trailing(item.At().End)
	}
	return rows
}

// block puts the items of a let, a where or a case under one another.
func block[N syntax.Node](p *printer, items []N, build func(N) row) *layout {
	rows := blockRows(p, items, build)
	last := items[len(items)-1].At()
	return align(table(rows), p.belowBlock(last.Start, last.End))
}

// marks are the punctuation of a run of items. On several lines each item has its mark in front of it.
type marks struct {
	open, between, close string
	spaced               bool // on one line too, a space follows open and precedes close
	documented           bool // comments on the first item go above open, where they count as its documentation
}

var (
	roundMarks  = marks{open: "(", between: ",", close: ")"}
	squareMarks = marks{open: "[", between: ",", close: "]"}
	fieldMarks  = marks{open: "{", between: ",", close: "}", spaced: true}
	updateMarks = marks{open: "|", between: ",", close: "}", spaced: true}
	armMarks    = marks{open: "{", between: ";", close: "}", spaced: true}
)

// bracketed prints items that end before the offset end. The caller groups it.
func bracketed[N syntax.Node](p *printer, m marks, items []N, end int, build func(N) row) *layout {
	if len(items) == 0 {
		return text(m.open + m.close)
	}
	open, closing := concat(text(m.open), padding), softline
	if m.spaced {
		open, closing = text(m.open+" "), line
	}
	between := text(m.between + " ")
	rows := make([]row, len(items))
	for i, item := range items {
		start, mark, before := item.At().Start, open, concat()
		switch {
		case i > 0:
			mark, before = between, concat(p.breakBefore(start, softline), p.aboveMark(start))
		case m.documented:
			before = p.aboveMark(start)
		}
		r := build(item)
		r.before, r.head, r.comment = before, concat(mark, r.head), p.trailing(item.At().End)
		rows[i] = r
	}
	return align(table(rows), p.below(end), closing, text(m.close))
}

// plain makes a row of an item that has nothing to line up.
func plain[N syntax.Node](build func(N) *layout) func(N) row {
	return func(n N) row { return row{head: build(n)} }
}

// filled prints a list of literals with as many on each line as fit. It gives nil for any other list.
func (p *printer) filled(e *syntax.List) *layout {
	if len(e.Items) == 0 || p.commentBefore(e.Span.End) || slices.ContainsFunc(e.Items, func(item syntax.Expr) bool { return !scalar(item) }) {
		return nil
	}
	parts := []*layout{text("["), padding, p.expr(e.Items[0])}
	for _, item := range e.Items[1:] {
		parts = append(parts, group(softline, text(", "), p.expr(item)))
	}
	return group(align(append(parts, softline, text("]"))...))
}

func scalar(e syntax.Expr) bool {
	if negation, ok := e.(*syntax.Negate); ok {
		e = negation.Operand
	}
	literal, ok := e.(*syntax.Literal)
	return ok && literal.Value.Kind != syntax.StringLiteral
}

package format

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const (
	lineWidth  = 100
	indentStep = 2
	// maxPadding keeps one long head from pushing the other rows of a table far to the right.
	maxPadding = 24
)

type renderer struct {
	out    []byte
	col    int
	closed bool // a comment has ended the line
}

// A place says how a layout is printed.
type place struct {
	indent int
	flat   bool
	trail  int // the width of what must follow on the same line
}

func render(l *layout) []byte {
	var r renderer
	r.print(l, place{})
	if len(r.out) > 0 {
		r.newline(0)
	}
	return r.out
}

func (r *renderer) newline(indent int) {
	r.out = append(bytes.TrimRight(r.out, " "), '\n')
	r.col, r.closed = 0, false
	r.pad(indent)
}

func (r *renderer) pad(n int) {
	r.out = append(r.out, strings.Repeat(" ", n)...)
	r.col += n
}

func (r *renderer) write(s string, indent int) {
	if r.closed {
		r.newline(indent)
		s = strings.TrimLeft(s, " ")
	}
	r.out = append(r.out, s...)
	r.col += utf8.RuneCountInString(s)
}

func (r *renderer) print(l *layout, at place) {
	if l == nil {
		return
	}
	switch l.shape {
	case textShape, commentShape:
		r.write(l.text, at.indent)
		r.closed = l.shape == commentShape
		return
	case breakShape:
		if at.flat {
			r.write(l.text, at.indent)
		} else {
			r.newline(at.indent)
		}
		return
	case paddingShape:
		if !at.flat {
			r.pad(1)
		}
	case groupShape:
		at.flat = at.flat || r.col+l.width+at.trail <= lineWidth
	case nestShape:
		at.indent += indentStep
	case alignShape:
		r.write("", at.indent)
		at.indent = r.col
	case tableShape:
		if !at.flat {
			r.table(l.rows, at)
			return
		}
	case concatShape:
	}
	r.sequence(l.parts, at)
}

func (r *renderer) sequence(parts []*layout, at place) {
	trails := make([]int, len(parts))
	for i, trail := len(parts)-1, at.trail; i >= 0; i-- {
		trails[i] = trail
		if parts[i].breaks {
			trail = 0
		}
		trail += parts[i].lead
	}
	for i, part := range parts {
		at.trail = trails[i]
		r.print(part, at)
	}
}

func (r *renderer) table(rows []row, at place) {
	for len(rows) > 0 {
		run := rows[:runLength(rows, lineWidth-at.indent)]
		rows = rows[len(run):]
		heads, tails, linedUp := columns(run, lineWidth-at.indent)
		for i, row := range run {
			r.print(row.before, at)
			inside := place{indent: at.indent + indentStep, flat: linedUp}
			if len(rows) == 0 && i == len(run)-1 {
				inside.trail = at.trail
			}
			if !linedUp {
				r.print(concat(row.head, row.tail, row.comment), inside)
				continue
			}
			r.print(row.head, inside)
			r.pad(heads - row.head.width)
			r.print(row.tail, inside)
			if widthOf(row.comment) > 0 {
				r.pad(tails - widthOf(row.tail))
				r.print(row.comment, inside)
			}
		}
	}
}

// runLength counts the first rows that take one line each, have the same column and have no blank line between them.
// It is at least 1.
func runLength(rows []row, room int) int {
	for i, r := range rows {
		if r.column == "" || r.column != rows[0].column || i > 0 && r.before.parts[0] == blankLine || r.head.width+widthOf(r.tail) > room {
			return max(i, 1)
		}
	}
	return len(rows)
}

// columns gives the width of the widest head and of the widest tail that has a comment, if the run can be lined up.
func columns(run []row, room int) (heads, commented int, ok bool) {
	narrowest, tails := unbounded, 0
	for _, r := range run {
		heads, narrowest, tails = max(heads, r.head.width), min(narrowest, r.head.width), max(tails, widthOf(r.tail))
		if widthOf(r.comment) > 0 {
			commented = max(commented, widthOf(r.tail))
		}
	}
	return heads, commented, len(run) > 1 && heads+tails <= room && heads-narrowest <= maxPadding
}

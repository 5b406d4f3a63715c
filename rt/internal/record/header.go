package record

import (
	"bytes"
	"cmp"
	"strings"

	"rizzo2go/rt/wire"
)

// maxPreamble is how many lines may come before the header.
const maxPreamble = 100

// A heading is a line that may be the header.
type heading struct {
	layout     *layout
	delimiter  byte
	start, end int
	filled     int      // cells that are not empty
	refusal    *problem // why it cannot be
}

// compare orders lines by how much they look like the header.
func (h *heading) compare(other *heading) int {
	fits := func(h *heading) int {
		if h.refusal == nil || h.layout.unclear {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(h.layout.matched, other.layout.matched), cmp.Compare(h.filled, other.filled), cmp.Compare(fits(h), fits(other)))
}

// openTable finds the header and the delimiter together: the first line whose cells name all that the run needs. What
// stands above it is a title.
func (r *Reader) openTable() *problem {
	t := &table{Reader: r, cells: make([]cell, 0, ownLines)}
	r.form, r.noun = t, "column"
	var best *heading
	for at, count := 0, 0; count < maxPreamble && r.has(at); count++ {
		h := t.headingAt(at)
		_, at = r.lineAt(at)
		if h == nil {
			continue
		}
		if h.layout.unclear && h.filled > 1 || r.Header != nil || h.refusal == nil && t.convinces(h) {
			best = h
			break
		}
		if best == nil || h.compare(best) > 0 {
			best = h
		}
	}
	switch {
	case best == nil && !r.has(len(r.rest())): // there is nothing but blank lines
		r.size = len(r.rest())
		return nil
	case best == nil:
		return problemf(wholeFile, "there is no header in the first %d lines", maxPreamble)
	case best.refusal != nil && best.layout.matched == 0 && r.Header == nil:
		if best.filled == 1 && FormatOf(r.Name) == Unknown {
			return problemf(best.start, "this is neither a table nor JSON; %s", patternAdvice)
		}
		best.refusal.cause += ". For a table without a header give --header NAME,NAME,..., and for a log, --pattern"
		return best.refusal
	case best.refusal != nil:
		return best.refusal
	}
	t.use(best)
	if r.Header == nil && best.layout.matched == 0 && t.reads(best.start) && r.shape.Kind != wire.TextShape && r.shape.Kind != wire.UnitShape {
		return problemf(best.start, "this looks like a row, not a header; name the columns with --header NAME,NAME,...")
	}
	if r.size = best.end; r.Header != nil {
		r.size = best.start
	}
	t.learnNumbers(r.size)
	return nil
}

// headingAt reads a line with each delimiter, and gives the best reading, or nil for a blank line.
func (t *table) headingAt(at int) (best *heading) {
	delimiters := []byte(",;\t|")
	if t.Delimiter != 0 {
		delimiters = []byte{t.Delimiter}
	}
	if t.Header != nil && t.isComment(at) {
		return nil
	}
	for _, t.delimiter = range delimiters {
		end, bad := t.row(at)
		if bad != nil {
			continue
		}
		if t.isBlank() {
			return nil
		}
		h := &heading{delimiter: t.delimiter, start: at, end: end}
		var names []string
		for _, c := range t.cells {
			names, h.filled = append(names, string(c.text)), h.filled+min(len(c.text), 1)
		}
		if t.Header != nil {
			names = t.Header
		} else if len(names) > 1 && len(trim([]byte(strings.TrimPrefix(names[0], "#")))) > 0 { // as numpy writes it
			names[0] = string(trim([]byte(strings.TrimPrefix(names[0], "#"))))
		}
		h.layout = newBinder(&t.Config, names, t.noun).bindEvent()
		if h.refusal = h.layout.refusal(t.cells, at); best == nil || h.compare(best) > 0 {
			best = h
		}
	}
	return best
}

// convinces tells a header from a title that happens to fit, as any one word does for an input that is no record.
func (t *table) convinces(h *heading) bool {
	if h.layout.matched > 0 && h.filled > 1 {
		return true
	}
	if t.isComment(h.start) || bytes.HasPrefix(t.rest()[h.start:], []byte("sep=")) {
		return false
	}
	for at := h.end; t.has(at); _, at = t.lineAt(at) {
		if below := t.headingAt(at); below != nil {
			t.use(h)
			return below.layout.matched == 0 && t.reads(at) && len(t.cells) == len(h.layout.names)
		}
	}
	return true
}

func (t *table) use(h *heading) {
	t.layout, t.delimiter, t.numbers = h.layout, h.delimiter, numbers{given: t.Decimal, semicolons: h.delimiter == ';'}
	if len(h.layout.names) == 1 && t.Delimiter == 0 {
		t.delimiter = '\n' // so a comma in the only column may be a decimal one
	}
	t.needed = max(h.layout.key.column+1, needs(&h.layout.value))
	for _, at := range h.layout.time {
		t.needed = max(t.needed, at.column+1)
	}
}

// needs gives how many cells a slot cannot do without.
func needs(s *slot) (count int) {
	if s.shape.Kind == wire.MaybeShape {
		return 0
	}
	for i := range s.parts {
		count = max(count, needs(&s.parts[i]))
	}
	return max(count, s.column+1)
}

// reads reports whether the row at an offset gives a value, or would with a flag.
func (t *table) reads(at int) bool {
	if _, bad := t.row(at); bad != nil {
		return false
	}
	bad := t.convert(&t.layout.value, t.cells)
	return bad == nil || bad.fatal
}

// learnNumbers looks for the decimal mark in the rows that have arrived, since the first few may not show it.
func (t *table) learnNumbers(at int) {
	t.numbers = numbers{given: t.Decimal, semicolons: t.numbers.semicolons}
	rest := t.rest()
	for end := bytes.LastIndexByte(rest[:min(len(rest), at+chunkSize)], '\n'); at < end && !t.numbers.point && !t.numbers.comma; {
		line, next := t.lineAt(at)
		if bytes.Count(line, []byte(`"`))%2 == 0 {
			t.reads(at)
		}
		at, t.numbers.assumed = next, 0
	}
}

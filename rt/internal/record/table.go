package record

import (
	"bytes"
	"slices"

	"rizzo2go/rt/wire"
)

// A table reads CSV and its relatives.
type table struct {
	*Reader
	delimiter byte
	layout    *layout
	needed    int // how many cells a row must have

	cells []cell
	spans []span
}

// A span is a cell of a row that is not all there yet.
type span struct {
	start, end int
	quoted     bool
}

func (t *table) next(rec *Record) (size int, found bool, bad *problem) {
	size, bad = t.row(0)
	width := len(t.layout.names)
	switch {
	case t.isComment(0) && (bad != nil || len(t.cells) != width || width == 1 && t.shape.Kind != wire.TextShape && !t.reads(0)):
		_, size = t.lineAt(0)
		return size, false, nil
	case bad != nil:
		return size, true, bad
	case t.isBlank() && (width > 1 || t.rest()[0] != '"') || t.repeatsHeader():
		return size, false, nil
	case len(t.cells) != width:
		if bad := t.checkWidth(size); bad != nil {
			return size, true, bad
		}
	}
	return size, true, t.event(rec, t.layout, t.cells)
}

// checkWidth allows for programs that leave out empty cells at the end of a row, or add some.
func (t *table) checkWidth(size int) *problem {
	width, count := len(t.layout.names), len(t.cells)
	if i := slices.IndexFunc(t.cells[min(width, count):], func(c cell) bool { return len(c.text) > 0 }); i >= 0 {
		return problemf(t.cells[width+i].at, "the row has %d cells, and the header %d; a cell that holds %q must be in double quotes", count, width, t.delimiter)
	}
	if cut := t.rest()[size-1] != '\n'; count < t.needed || cut && count < width && t.layout.used[count-1] && t.layout.names[count] != "" {
		return problemf(len(bytes.TrimSuffix(t.rest()[:size], newline)), "the row ends after %d of the header's %d cells", count, width)
	}
	return nil
}

func (t *table) isComment(at int) bool { return t.rest()[at] == '#' }

func (t *table) isBlank() bool {
	for _, c := range t.cells {
		if len(c.text) > 0 && string(c.text) != "\x1a" {
			return false
		}
	}
	return true
}

// repeatsHeader notices where files were joined.
func (t *table) repeatsHeader() bool {
	names := t.layout.names
	return len(t.cells) > 1 && string(t.cells[0].text) == names[0] &&
		slices.EqualFunc(t.cells, names, func(c cell, name string) bool { return string(c.text) == name })
}

// row cuts the row at an offset into cells, and gives the offset of the next. Spaces around a cell do not count unless they
// are in quotes.
func (t *table) row(from int) (next int, bad *problem) {
	line, next := t.lineAt(from)
	t.cells = t.cells[:0]
	if bytes.IndexByte(line, '"') >= 0 {
		after, bad := t.quotedRow(from)
		if bad != nil { // only the first line is given up, since the quote may be a stray one
			after, t.overlong = next, next > MaxSize
		}
		return after, bad
	}
	for start := 0; ; {
		end := len(line)
		if i := bytes.IndexByte(line[start:], t.delimiter); i >= 0 {
			end = start + i
		}
		t.cells = slices.Grow(t.cells, 1)[:len(t.cells)+1] // to append a whole cell takes far longer
		c := &t.cells[len(t.cells)-1]
		c.text, c.at, c.kind = trim(line[start:end]), from+start, plainCell
		if start = end + 1; end == len(line) {
			return next, nil
		}
	}
}

func (t *table) quotedRow(at int) (next int, bad *problem) {
	t.spans = t.spans[:0]
	for more := true; more; at++ {
		s := span{start: at}
		for t.has(at) && t.rest()[at] != t.delimiter && t.rest()[at] != '\n' && t.rest()[at] != '"' {
			at++
		}
		if s.quoted = t.has(at) && t.rest()[at] == '"' && len(trim(t.rest()[s.start:at])) == 0; s.quoted {
			s.start = at + 1
			for at = t.find('"', s.start); t.has(at+1) && t.rest()[at+1] == '"'; {
				at = t.find('"', at+2)
			}
			if s.end = at; !t.has(at) {
				return 0, problemf(s.start-1, "this quote is never closed")
			}
		}
		for t.has(at) && t.rest()[at] != t.delimiter && t.rest()[at] != '\n' {
			at++
		}
		if !s.quoted {
			s.end = at
		} else if len(trim(t.rest()[s.end+1:at])) > 0 {
			return 0, problemf(s.start-1, `the cell goes on after its closing quote; a quote inside a cell is written ""`)
		}
		t.spans, more = append(t.spans, s), t.has(at) && t.rest()[at] != '\n'
	}
	for _, s := range t.spans {
		text := t.rest()[s.start:s.end]
		if !s.quoted {
			text = trim(text)
		} else if bytes.IndexByte(text, '"') >= 0 {
			text = bytes.ReplaceAll(text, []byte(`""`), []byte(`"`))
		}
		t.cells = append(t.cells, cell{text, s.start, plainCell})
	}
	return min(at, len(t.rest())), nil
}

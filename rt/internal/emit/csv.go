package emit

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/rt/wire"
)

// commonColumns gives the header of the one table that all the outputs go into.
func commonColumns(printed []Output) (columns []string, err error) {
	for i, o := range printed {
		name := "value"
		if len(printed) == 1 {
			name = o.Name
		}
		if s := spread(o.Shape); s != nil && s.Kind == wire.RecordShape {
			name = ""
		}
		own := appendColumns(nil, name, o.Shape)
		if i > 0 && !slices.Equal(own, columns) {
			return nil, fmt.Errorf("--print=csv makes one table, but %s and %s have different columns; pick one with --only", printed[0].Name, o.Name)
		}
		columns = own
	}
	return columns, nil
}

// spread gives the record or tuple whose parts get a column each, or nil if s takes one cell.
func spread(s *wire.Shape) *wire.Shape {
	if s != nil && s.Kind == wire.MaybeShape {
		s = s.Parts[0]
	}
	if s != nil && (s.Kind == wire.RecordShape || s.Kind == wire.TupleShape) {
		return s
	}
	return nil
}

func appendColumns(columns []string, name string, s *wire.Shape) []string {
	if s = spread(s); s == nil {
		return append(columns, name)
	}
	for i, part := range s.Parts {
		label := strconv.Itoa(i + 1)
		if s.Kind == wire.RecordShape {
			label = s.Names[i]
		}
		columns = appendColumns(columns, strings.TrimPrefix(name+"."+label, "."), part)
	}
	return columns
}

func (p *Printer) appendRow(b []byte, s *wire.Shape, value []byte) []byte {
	start := len(b)
	p.reader.Reset(value)
	b = p.appendCells(b, s, value)
	if b = b[:len(b)-1]; len(b) == start {
		b = append(b, `""`...) // a blank line would be no row
	}
	return b
}

// appendCells reads one value, which an engine wrote, and appends its cells with a comma after each.
func (p *Printer) appendCells(b []byte, s *wire.Shape, value []byte) []byte {
	r := &p.reader
	switch parts := spread(s); {
	case r.Null():
		return append(b, strings.Repeat(",", len(appendColumns(nil, "", s)))...)
	case parts != nil && parts.Kind == wire.TupleShape:
		for i, ok := 0, r.Array(); ok; i, ok = i+1, r.NextItem() {
			b = p.appendCells(b, parts.Parts[i], value)
		}
		return b
	case parts != nil:
		i := 0
		for _, ok := r.Object(); ok; _, ok = r.NextKey() {
			b, i = p.appendCells(b, parts.Parts[i], value), i+1
		}
		return b
	case r.Peek() == '"':
		return appendCell(b, r.Bytes(), true)
	}
	start := r.Offset()
	r.Skip()
	return appendCell(b, value[start:r.Offset()], false)
}

// appendCell puts an apostrophe before text that a spreadsheet would run as a formula. It quotes the separators of other
// locales too, since a cell that was split there could start with anything.
func appendCell(b, cell []byte, isText bool) []byte {
	trimmed := bytes.TrimSpace(cell)
	if isText && (len(trimmed) > 0 && strings.ContainsRune("=+-@＝＋－＠", bytes.Runes(trimmed[:min(len(trimmed), 4)])[0]) ||
		len(cell) > 0 && (cell[0] == '\t' || cell[0] == '\r')) {
		cell = append([]byte{'\''}, cell...)
	} else if len(trimmed) == len(cell) && !bytes.ContainsAny(cell, ",;\t\"\r\n") {
		return append(append(b, cell...), ',')
	}
	return append(append(append(b, '"'), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...), '"', ',')
}

package record

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/wire"
)

// A cell is one named piece of a record.
type cell struct {
	text []byte
	at   int // bytes after the start of the record
	kind cellKind
}

type cellKind uint8

const (
	absent    cellKind = iota
	plainCell          // text, whose meaning the field's type decides
	jsonCell           // one well-formed JSON value
)

const encodingAdvice = "name the file's encoding, as in --encoding=windows-1252"

// A converter writes cells as the protocol's JSON.
type converter struct {
	cfg     *Config
	shape   *wire.Shape // of the input
	noun    string
	numbers numbers

	value, key, joined []byte
	time               int64
	unchecked          bool // some JSON has gone into value without a Shape to check it
	reader             wire.Reader
}

// event fills a record from its cells.
func (c *converter) event(rec *Record, l *layout, cells []cell) *problem {
	if bad := c.timeAndKey(rec, l, cells); bad != nil {
		return bad
	}
	bad := c.convert(&l.value, cells)
	rec.Value = c.value
	return bad
}

func (c *converter) convert(s *slot, cells []cell) *problem {
	c.value, c.unchecked = c.value[:0], s.shape.Kind == wire.OtherShape
	if bad := c.fill(s, cells); bad != nil || !c.unchecked {
		return bad
	}
	if fault := c.check(c.cfg.Input, c.value); fault != nil {
		return problemf(0, "%v", fault)
	}
	return nil
}

func (c *converter) check(input int, value []byte) *wire.Error {
	c.reader.Reset(value)
	c.cfg.Inputs[input].Check(&c.reader)
	return faultOf(&c.reader)
}

func faultOf(r *wire.Reader) *wire.Error {
	err := r.End()
	if err == nil {
		return nil
	}
	fault := new(wire.Error)
	errors.As(err, &fault)
	return fault
}

func (c *converter) timeAndKey(rec *Record, l *layout, cells []cell) *problem {
	if l.key.column != none {
		key, bad := c.label(l.key, cells, "--key", c.cfg.Key)
		if bad != nil {
			return bad
		}
		c.key = append(c.key[:0], key.text...)
		rec.Key = c.key
	}
	if l.time == nil {
		return nil
	}
	if at := l.time[0]; len(l.time) == 1 && at.isCell(cells) && cells[at.column].kind == plainCell {
		if ms, err := c.cfg.Times.Parse(cells[at.column].text); err == nil { // otherwise, find out why below
			c.time, rec.Time = ms, ms
			return nil
		}
	}
	time, bad := c.label(l.time[0], cells, "--time", c.cfg.Time)
	for _, more := range l.time[1:] {
		if c.joined = append(append(c.joined[:0], time.text...), ' '); bad == nil {
			var part cell
			part, bad = c.label(more, cells, "--time", c.cfg.Time)
			c.joined = append(c.joined, part.text...)
			time.text = c.joined
		}
	}
	if bad != nil {
		return bad
	}
	var err error
	if c.time, err = c.cfg.Times.Parse(trim(time.text)); err != nil {
		bad = problemf(time.at, "the time %s %v", quote(time.text), err)
		bad.fatal = errors.As(err, new(stamp.Ambiguous))
	}
	rec.Time = c.time
	return bad
}

// label gives the text of the key or the time.
func (c *converter) label(at ref, cells []cell, flag, name string) (cell, *problem) {
	found, bad := c.follow(at, cells)
	if bad == nil && found.kind == jsonCell {
		switch found.text[0] {
		case '{', '[':
			return found, problemf(found.at, "%s needs text or a number in %q, and this is %s", flag, name, wire.Excerpt(found.text))
		case 'n':
			found.text = nil
		case '"':
			found, bad = c.unquote(found)
		}
	}
	switch {
	case bad != nil:
	case len(found.text) == 0:
		bad = problemf(found.at, "there is nothing in %q, which %s needs", name, flag)
	case !utf8.Valid(found.text):
		bad = notUTF8(found)
	}
	return found, bad
}

func notUTF8(at cell) *problem {
	i := 0
	for c, size := utf8.DecodeRune(at.text); c != utf8.RuneError || size > 1; c, size = utf8.DecodeRune(at.text[i:]) {
		i += size
	}
	return problemf(at.at+i, "the byte 0x%02X is not UTF-8; %s", at.text[i], encodingAdvice)
}

// isCell reports whether the ref is to one of the cells as a whole, as nearly all are.
func (at *ref) isCell(cells []cell) bool {
	return uint(at.column) < uint(len(cells)) && len(at.path) == 0
}

// follow finds the cell that a ref means.
func (c *converter) follow(at ref, cells []cell) (cell, *problem) {
	if at.column == none || at.column >= len(cells) {
		return cell{}, nil
	}
	found := cells[at.column]
	for _, name := range at.path {
		if !bytes.HasPrefix(found.text, []byte("{")) {
			return cell{at: found.at}, nil
		}
		var o object
		if bad := o.split(found); bad != nil {
			return found, bad
		}
		switch columns := matches(o.names(), name); len(columns) {
		case 0:
			return cell{at: found.at}, nil
		case 1:
			found = o.cells[columns[0]]
		default:
			return found, problemf(o.cells[columns[1]].at, "two keys fit %q; spell it as the one that you mean", name)
		}
	}
	return found, nil
}

// unquote turns a JSON string into plain text, which is valid until the next is read.
func (c *converter) unquote(at cell) (cell, *problem) {
	c.reader.Reset(at.text)
	text := c.reader.Bytes()
	if fault := faultOf(&c.reader); fault != nil {
		return at, problemf(at.at, "%s", fault.Cause)
	}
	return cell{text, at.at, plainCell}, nil
}

func (c *converter) fill(s *slot, cells []cell) *problem {
	if s.parts == nil {
		if s.isCell(cells) {
			at := &cells[s.column]
			if isNumber(s.shape) && at.kind == plainCell && c.numbers.isPlain(at.text, s.shape.Kind) {
				c.value = append(c.value, at.text...)
				return nil
			}
		}
		found, bad := c.follow(s.ref, cells)
		if bad != nil {
			return bad
		}
		return c.write(s, s.shape, found)
	}
	if s.shape.Kind == wire.MaybeShape && isEmpty(s, cells) {
		c.value = append(c.value, "null"...)
		return nil
	}
	for i := range s.parts {
		c.value = append(c.value, s.labels[i]...)
		if bad := c.fill(&s.parts[i], cells); bad != nil {
			return bad
		}
	}
	c.value = append(c.value, s.labels[len(s.parts)]...)
	return nil
}

func isEmpty(s *slot, cells []cell) bool {
	for i := range s.parts {
		if !isEmpty(&s.parts[i], cells) {
			return false
		}
	}
	return s.column == none || s.column >= len(cells) || len(cells[s.column].text) == 0
}

// write appends one cell as a value of the given shape, which is the slot's or a part of it.
func (c *converter) write(s *slot, shape *wire.Shape, at cell) (bad *problem) {
	if at.kind == jsonCell {
		if at.text[0] != '"' || shape.Kind == wire.OtherShape {
			return c.writeJSON(s, shape, at)
		}
		if at, bad = c.unquote(at); bad != nil {
			return bad
		}
		if shape.Kind == wire.MaybeShape && shape.Parts[0].Kind == wire.TextShape {
			shape = shape.Parts[0] // JSON has null for nothing, so "" is text
		}
	}
	text := at.text
	switch shape.Kind {
	case wire.UnitShape:
		c.value = append(c.value, "null"...)
		return nil
	case wire.MaybeShape:
		if len(text) > 0 && !meansNothing(text, shape.Parts[0]) {
			return c.write(s, shape.Parts[0], at)
		}
		c.value = append(c.value, "null"...)
		return nil
	case wire.TextShape, wire.CharShape:
		if !utf8.Valid(text) {
			return notUTF8(at)
		}
		if at.kind == absent || shape.Kind == wire.CharShape && utf8.RuneCount(text) != 1 {
			return c.expected(s, shape, at, "")
		}
		c.value = wire.AppendText(c.value, string(text))
		return nil
	}
	switch text = trim(text); {
	case isNumber(shape):
		return c.writeNumber(s, shape, at, text)
	case len(text) == 0 && shape.Kind == wire.ListShape:
		c.value = append(c.value, "[]"...)
	case len(text) == 0:
		return c.expected(s, shape, at, "")
	case shape.Kind == wire.BoolShape:
		truth, ok := truths[strings.ToLower(string(text))]
		if !ok {
			return c.expected(s, shape, at, "")
		}
		c.value = wire.AppendBool(c.value, truth)
	case shape.Kind == wire.EnumShape:
		i := slices.IndexFunc(shape.Names, func(name string) bool { return name == string(text) })
		if i < 0 {
			found := matches(shape.Names, string(text))
			if len(found) != 1 {
				return c.expected(s, shape, at, "")
			}
			i = found[0]
		}
		c.value = wire.AppendText(c.value, shape.Names[i])
	case text[0] == '{' || text[0] == '[':
		inner := cell{bytes.Clone(text), at.at, jsonCell}
		if wellFormed(inner) != nil {
			return c.expected(s, shape, at, "")
		}
		return c.writeJSON(s, shape, inner)
	case shape.Kind == wire.OtherShape && utf8.Valid(text): // a constructor without fields
		c.value, c.unchecked = wire.AppendText(c.value, string(text)), true
	default:
		return c.expected(s, shape, at, "")
	}
	return nil
}

var truths = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "on": true, "1": true,
	"false": false, "f": false, "no": false, "n": false, "off": false, "0": false,
}

// meansNothing knows how databases, R and spreadsheets write a missing value, where that cannot be a value itself.
func meansNothing(text []byte, shape *wire.Shape) bool {
	if shape.Kind == wire.TextShape || shape.Kind == wire.CharShape || len(text) > 0 && text[0]-'0' <= 9 {
		return false
	}
	word := strings.ToLower(string(trim(text)))
	return slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a", "null", "none", "nil", `\n`}, word) && len(matches(shape.Names, word)) == 0
}

var kindNames = [...]string{
	wire.OtherShape: "JSON", wire.UnitShape: "null", wire.BoolShape: "true or false", wire.IntShape: "an Int", wire.NatShape: "a Nat",
	wire.FloatShape: "a Float", wire.CharShape: "one character", wire.TextShape: "a String", wire.ListShape: "a JSON array",
	wire.RecordShape: "a JSON object",
}

// expected refuses a cell. Detail goes on after the name of the type.
func (c *converter) expected(s *slot, shape *wire.Shape, at cell, detail string) *problem {
	want, found := kindNames[shape.Kind], quote(at.text)
	switch shape.Kind {
	case wire.EnumShape:
		want = "one of " + listed(shape.Names)
	case wire.TupleShape:
		want = fmt.Sprintf("a JSON array of %d items", len(shape.Parts))
	}
	switch {
	case !utf8.Valid(at.text):
		return notUTF8(at)
	case len(at.text) == 0 || at.kind == jsonCell && string(at.text) == "null":
		found = "nothing; give it a Maybe type if it may be missing"
	case at.kind == jsonCell:
		found = wire.Excerpt(at.text)
	}
	if s.name == "" {
		return problemf(at.at, "expected %s%s, found %s", want, detail, found)
	}
	return problemf(at.at, "%s %s: expected %s%s, found %s", c.noun, quote([]byte(s.name)), want, detail, found)
}

// trim takes off spaces, those that people cannot see too.
func trim(text []byte) []byte {
	if len(text) > 0 && (int8(text[0]) <= ' ' || int8(text[len(text)-1]) <= ' ') { // a byte beyond ASCII is negative
		return bytes.Trim(text, " \t\r\n\u00a0\u202f\u3000\u200b\ufeff")
	}
	return text
}

package record

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/wire"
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
		switch columns := Matches(o.names(), name); len(columns) {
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

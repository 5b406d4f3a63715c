package record

import (
	"bytes"
	"strings"

	"rizzo2go/rt/wire"
)

// An object is the members of a JSON object, as cells.
type object struct {
	keys   []byte // each followed by keyEnd
	cells  []cell
	reader wire.Reader
}

// keyEnd is in no key, since those are UTF-8.
const keyEnd = "\xff"

// split reads a text that starts with a brace.
func (o *object) split(whole cell) *problem {
	r := &o.reader
	r.Reset(whole.text)
	o.keys, o.cells = o.keys[:0], o.cells[:0]
	for key, ok := r.Object(); ok; key, ok = r.NextKey() {
		o.keys = append(append(o.keys, key...), keyEnd...)
		o.cells = append(o.cells, nextValue(r, whole))
	}
	return notJSON(r, whole)
}

func nextValue(r *wire.Reader, whole cell) cell {
	start := r.Offset()
	r.Skip()
	return cell{bytes.TrimSpace(whole.text[start:r.Offset()]), whole.at + start, jsonCell}
}

func wellFormed(whole cell) *problem {
	var r wire.Reader
	r.Reset(whole.text)
	r.Skip()
	return notJSON(&r, whole)
}

func notJSON(r *wire.Reader, whole cell) *problem {
	fault := faultOf(r)
	if fault == nil {
		return nil
	}
	cause := fault.Cause
	if strings.HasPrefix(cause, "not JSON: at column") { // which counts from the start of the value
		_, cause, _ = strings.Cut(cause, ", ")
		cause = "not JSON: " + cause
	}
	if strings.HasSuffix(cause, "not valid UTF-8") {
		cause += "; " + encodingAdvice
	}
	return problemf(whole.at+fault.Offset, "%s", cause)
}

func (o *object) names() []string {
	return strings.Split(string(o.keys), keyEnd)[:len(o.cells)]
}

// member gives the first cell whose key is exactly name.
func (o *object) member(name string) (cell, bool) {
	keys := o.keys
	for _, c := range o.cells {
		var key []byte
		if key, keys, _ = bytes.Cut(keys, []byte(keyEnd)); string(key) == name {
			return c, true
		}
	}
	return cell{}, false
}

// layouts remembers the layout for each list of keys, since a file has few.
type layouts struct {
	byKeys map[string]*layout
	size   int
	object *object // room for the next one
}

// maxRemembered bounds the bytes of keys in one layouts.
const maxRemembered = 64 << 10

// open splits an object, and gives its layout, which bind makes if it is new.
func (ls *layouts) open(whole cell, bind func(names []string) *layout) (*layout, []cell, *problem) {
	if ls.object == nil {
		ls.object = new(object)
	}
	o := ls.object
	if bad := o.split(whole); bad != nil {
		return nil, nil, bad
	}
	l := ls.byKeys[string(o.keys)]
	if l == nil {
		if ls.size += len(o.keys); ls.byKeys == nil || ls.size > maxRemembered {
			ls.byKeys, ls.size = map[string]*layout{}, 0
		}
		l = bind(o.names())
		ls.byKeys[string(o.keys)] = l
	}
	return l, o.cells, l.refusal(o.cells, whole.at)
}

// refusal places what is wrong with a layout, if anything is, at one of its cells or else at start.
func (l *layout) refusal(cells []cell, start int) *problem {
	if l.bad == nil {
		return nil
	}
	if l.bad.at != none && l.bad.at < len(cells) {
		start = cells[l.bad.at].at
	}
	return problemf(start, "%s", l.bad.cause)
}

// writeJSON is write for JSON other than a string that stands for text.
func (c *converter) writeJSON(s *slot, shape *wire.Shape, at cell) *problem {
	first := at.text[0]
	switch kind := shape.Kind; {
	case kind == wire.OtherShape:
		c.value, c.unchecked = append(c.value, at.text...), true
	case kind == wire.UnitShape, first == 'n' && (kind == wire.MaybeShape || kind == wire.ListShape):
		c.value = append(c.value, "null"...)
	case kind == wire.MaybeShape:
		return c.writeJSON(s, shape.Parts[0], at)
	case first == '{' && kind == wire.RecordShape:
		return c.writeObject(s, shape, at)
	case first == '[' && (kind == wire.ListShape || kind == wire.TupleShape):
		return c.writeArray(s, shape, at)
	case first == '{' || first == '[' || first == 'n':
		return c.expected(s, shape, at, "")
	case isNumber(shape):
		if first == 't' || first == 'f' {
			return c.expected(s, shape, at, "")
		}
		if c.value = append(c.value, at.text...); len(at.text) > safeLength || countDigits(at.text) < len(at.text) {
			return c.inRange(s, shape, at, at.text)
		}
	default: // a number or a truth value, for a field that takes its text
		return c.write(s, shape, cell{at.text, at.at, plainCell})
	}
	return nil
}

func (c *converter) writeObject(s *slot, shape *wire.Shape, at cell) *problem {
	if s.nested == nil {
		s.nested = map[*wire.Shape]*layouts{}
	}
	if s.nested[shape] == nil {
		s.nested[shape] = new(layouts)
	}
	l, cells, bad := s.nested[shape].open(at, func(names []string) *layout {
		inner := Config{Columns: map[string]string{}}
		for field, name := range c.cfg.Columns {
			if field, ok := strings.CutPrefix(field, s.field+"."); ok {
				inner.Columns[field] = name
			}
		}
		b := newBinder(&inner, names, "key")
		b.value = b.record(shape, "")
		return b.layout
	})
	if bad != nil {
		return bad
	}
	return c.fill(&l.value, cells)
}

func (c *converter) writeArray(s *slot, shape *wire.Shape, at cell) *problem {
	var r wire.Reader
	r.Reset(at.text)
	c.value = append(c.value, '[')
	count := 0
	for ok := r.Array(); ok; ok, count = r.NextItem(), count+1 {
		if count > 0 {
			c.value = append(c.value, ',')
		}
		if bad := c.write(s, shape.Parts[min(count, len(shape.Parts)-1)], nextValue(&r, at)); bad != nil {
			return bad
		}
	}
	if c.value = append(c.value, ']'); shape.Kind == wire.TupleShape && count != len(shape.Parts) {
		return c.expected(s, shape, at, "")
	}
	return nil
}

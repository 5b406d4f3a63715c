package record

import (
	"bytes"
	"slices"
	"strings"

	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

// values reads JSON: values in a row, however they are spread over lines, or the items of arrays around them.
type values struct {
	*Reader
	protocol bool
	replay   bool // the protocol is a record of a run
	depth    int  // how many arrays a value of the input's type starts with
	layouts  layouts
	envelope object
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func arrayDepth(s *wire.Shape) int {
	switch s.Kind {
	case wire.ListShape, wire.TupleShape:
		return 1 + arrayDepth(s.Parts[0])
	case wire.MaybeShape:
		return arrayDepth(s.Parts[0])
	}
	return 0
}

func (v *values) next(rec *Record) (size int, found bool, bad *problem) {
	v.noun = "key"
	switch c := v.rest()[0]; {
	case isSpace(c) || c == ',' || c == '\x1e' || c == '\x1a':
		return 1, false, nil
	case c == text.ByteOrderMark[0] && v.has(2) && bytes.HasPrefix(v.rest(), []byte(text.ByteOrderMark)):
		return len(text.ByteOrderMark), false, nil
	case c == ']' && v.inArray, c == '[' && !v.inArray && v.wraps():
		v.inArray = c == '['
		return 1, false, nil
	}
	size, balanced := v.frame()
	v.unclosed = !balanced && v.done && v.err == nil && size == len(v.rest()) && (v.rest()[0] == '{' || v.rest()[0] == '[')
	whole := cell{text: v.rest()[:size], kind: jsonCell}
	if v.protocol {
		bad = v.protocolLine(rec, whole)
	} else {
		bad = v.record(rec, whole)
	}
	if bad != nil && wellFormed(whole) != nil && (!balanced || bytes.Contains(whole.text, newline)) {
		size = v.nextStart(size)
	}
	return size, true, bad
}

// wraps reports whether the array that starts here holds records, rather than being one.
func (v *values) wraps() bool {
	if v.depth == 0 && !v.protocol && v.shape.Kind == wire.OtherShape && v.isValue() {
		return false
	}
	opened := 0
	for at := 0; v.has(at) && opened <= v.depth; at++ {
		if c := v.rest()[at]; c == '[' {
			opened++
		} else if !isSpace(c) {
			return c == '{' && opened == 1 && v.depth > 0 && (v.Time != "" || v.Key != "")
		}
	}
	return opened > v.depth
}

// isValue asks the input's decoder about an array on one line, for a type such as Set whose Shape does not tell.
func (v *values) isValue() bool {
	return v.check(v.Input, bytes.TrimSuffix(trim(v.start(0)), []byte(","))) == nil
}

// frame finds the end of the value by its brackets. It stops early where the value was plainly cut off.
func (v *values) frame() (size int, balanced bool) {
	if c := v.rest()[0]; c != '{' && c != '[' && c != '"' {
		for size = 1; v.has(size) && !isSpace(v.rest()[size]) && v.rest()[size] != ',' && v.rest()[size] != ']'; size++ {
		}
		return size, false
	}
	depth, inString, escaped, previous := 0, false, false, byte(0)
	for ; v.has(size); size = len(v.rest()) {
		rest := v.rest()
		for at := size; at < len(rest); at++ {
			switch c := rest[at]; {
			case c == '\n' && inString:
				return at, false
			case inString:
				inString, escaped = escaped || c != '"', c == '\\' && !escaped
			case c == '"':
				inString, previous = true, c
			case c == '{' && depth > 0 && rest[at-1] == '\n' && previous != ',' && previous != '[' && previous != ':':
				return at - 1, false
			case c == '{' || c == '[':
				depth, previous = depth+1, c
			case c == '}' || c == ']':
				depth, previous = depth-1, c
			case !isSpace(c):
				previous = c
			}
			if depth == 0 && !inString {
				return at + 1, true
			}
		}
	}
	return size, false
}

// nextStart finds where to go on after a value that is not JSON: at the first line inside it that starts as far left as
// it does, with a brace, or else after the line on which it ends.
func (v *values) nextStart(size int) int {
	for at := v.find('\n', 0) + 1; at < size; at = v.find('\n', at) + 1 {
		if indent := bytes.IndexByte(v.rest()[at:min(size, at+v.column+1)], '{'); indent >= 0 && len(trim(v.rest()[at:at+indent])) == 0 {
			return at
		}
	}
	return v.find('\n', size)
}

func (v *values) record(rec *Record, whole cell) *problem {
	if whole.text[0] != '{' {
		if bad := wellFormed(whole); bad != nil {
			return bad
		}
		if v.Time != "" || v.Key != "" {
			return problemf(0, "--time and --key need a JSON object, and this is %s", wire.Excerpt(whole.text))
		}
		return v.event(rec, &layout{value: slot{shape: v.shape}, key: ref{column: none}}, []cell{whole})
	}
	l, cells, bad := v.layouts.open(whole, v.bind)
	if bad != nil {
		return bad
	}
	return v.event(rec, l, cells)
}

func (v *values) bind(names []string) *layout {
	b := newBinder(&v.Config, names, "key")
	input := v.Inputs[v.Input].Name
	_, told := v.Columns[input]
	if v.shape.Kind != wire.OtherShape || told || slices.Contains(names, input) || slices.Contains(names, "value") && (v.Time != "" || v.Key != "") {
		return b.bindEvent()
	}
	// The object is the value itself, such as a constructor or a Map, beside the time and the key.
	b.bindTimeAndKey()
	b.value = slot{ref: ref{column: none}, shape: v.shape, parts: []slot{}, labels: []string{"{"}}
	for i, name := range names {
		if !b.used[i] || len(b.time) > 0 && len(b.time[0].path) > 0 && b.time[0].column == i || len(b.key.path) > 0 && b.key.column == i {
			b.value.labels[len(b.value.parts)] += string(wire.AppendText(nil, name)) + ":"
			b.value.parts, b.value.labels = append(b.value.parts, b.cell(v.shape, input, ref{column: i})), append(b.value.labels, ",")
		}
	}
	last := &b.value.labels[len(b.value.parts)]
	*last = strings.TrimSuffix(*last, ",") + "}"
	return b.layout
}

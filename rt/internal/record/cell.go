package record

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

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
			found := Matches(shape.Names, string(text))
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
	return slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a", "null", "none", "nil", `\n`}, word) && len(Matches(shape.Names, word)) == 0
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

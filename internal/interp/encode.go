package interp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// An encoder writes values as the JSON Lines protocol has them.
type encoder struct {
	*Machine
	out []byte
}

func (e *encoder) write(s string) { e.out = append(e.out, s...) }

func (e *encoder) value(v value, t *typed.Type) {
	e.spend(1)
	switch t.Kind {
	case typed.KindUnit:
		e.write("null")
	case typed.KindInt, typed.KindNat:
		e.out = fmt.Append(e.out, v)
	case typed.KindFloat:
		e.float(v.(float64))
	case typed.KindChar:
		e.string(string(v.(rune)))
	case typed.KindString:
		e.string(v.(string))
	case typed.KindFunc:
		e.write(`{"opaque":"function"}`)
	case typed.KindLater:
		e.write(`{"opaque":"later"}`)
	case typed.KindDelay:
		e.write(`{"opaque":"delay"}`)
	case typed.KindSig:
		e.value(e.read(v.(*signal)).head, t.Args[0])
	case typed.KindChan:
		e.channel(v.(*channel), t.Args[0])
	default:
		e.nested(func() value { e.compound(v.(*compound), t); return nil })
	}
}

func (e *encoder) channel(c *channel, carries *typed.Type) {
	e.write(`{"chan":`)
	if c.input != "" {
		e.string(c.input)
	} else {
		if c.number == 0 {
			port := e.open(c, carries)
			c.number = e.numbers.Add(port)
		}
		e.write(strconv.FormatInt(c.number, 10))
	}
	e.write("}")
}

func (e *encoder) compound(c *compound, t *typed.Type) {
	switch {
	case c.ctor == nil:
		e.array(c.fields, t.Args)
	case t.Data.Collection != nil:
		e.collection(c, t)
	case t.Data == e.types.Bool:
		e.write(c.ctor.Name)
	case t.Data == e.types.List:
		items := elements(c)
		e.array(items, slices.Repeat(t.Args, len(items)))
	case t.Data == e.types.Maybe && len(c.fields) == 0:
		e.write("null")
	case t.Data == e.types.Maybe && !Nullable(t.Args[0], e.types):
		e.value(c.fields[0], t.Args[0])
	case c.ctor.Record && len(t.Data.Ctors) == 1:
		e.record(c, t)
	case len(c.fields) == 0:
		e.string(c.ctor.Name)
	default:
		e.write("{")
		e.string(c.ctor.Name)
		e.write(":")
		if c.ctor.Record {
			e.record(c, t)
		} else {
			e.array(c.fields, FieldTypes(t, c.ctor))
		}
		e.write("}")
	}
}

func (e *encoder) array(items []value, types []*typed.Type) {
	e.write("[")
	for i, item := range items {
		if i > 0 {
			e.write(",")
		}
		e.value(item, types[i])
	}
	e.write("]")
}

func (e *encoder) record(c *compound, t *typed.Type) {
	e.write("{")
	for i, field := range FieldTypes(t, c.ctor) {
		if i > 0 {
			e.write(",")
		}
		e.string(c.ctor.Fields[i].Name)
		e.write(":")
		e.value(c.fields[i], field)
	}
	e.write("}")
}

func (e *encoder) float(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		e.string(showFloat(x))
		return
	}
	text := strconv.FormatFloat(x, 'e', -1, 64)
	if exponent, _ := strconv.Atoi(text[strings.IndexByte(text, 'e')+1:]); -4 <= exponent && exponent < 16 {
		if text = strconv.FormatFloat(x, 'f', -1, 64); !strings.Contains(text, ".") {
			text += ".0"
		}
	}
	e.write(text)
}

func (e *encoder) string(s string) {
	e.spend(len(s))
	e.write(`"`)
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			e.write(`\` + string(r))
		case r == '\n':
			e.write(`\n`)
		case r == '\r':
			e.write(`\r`)
		case r == '\t':
			e.write(`\t`)
		case r == '\b':
			e.write(`\b`)
		case r == '\f':
			e.write(`\f`)
		case r < ' ' || r == '\u0085' || r == '\u2028' || r == '\u2029':
			e.out = fmt.Appendf(e.out, `\u%04x`, r)
		default:
			e.write(string(r))
		}
	}
	e.write(`"`)
}

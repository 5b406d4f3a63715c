package state

import (
	"errors"
	"math"

	"rizzo2go/rt/wire"
)

// An encoder writes stored values by the protocol's rules for JSON, with no help from the program that stored them.
// It trusts no type to have the forms that its kind suggests.
type encoder struct {
	*graph
	out   []byte
	depth int
	work  int // left; shared nodes can stand for an exponentially large text
}

const (
	maxDepth = 10_000
	// A value's JSON may take minWork steps and bytes, and workForByte more for each byte of its instance.
	minWork     = 1 << 24
	workForByte = 64
)

var errTooLarge = errors.New("it is too large or too deep to be written as JSON")

// json gives the JSON of a field of type t.
func (g *graph) json(t int, word uint64, work int) ([]byte, error) {
	e := encoder{graph: g, work: work}
	if e.value(t, word); e.work < 0 {
		return nil, errTooLarge
	}
	return e.out, nil
}

// current gives the head of the signal that a node defines, or for an output its latest event, if there is one.
func (g *graph) current(definition uint64) (t int, word uint64, ok bool) {
	f := g.formOf(definition)
	if t, word = g.field(definition, 0); g.types[t].layout != asNode || g.formOf(word).Kind != "signal" {
		return t, word, false
	}
	if t, word = g.field(word, 0); f.Kind != "output" {
		return t, word, true
	}
	if g.types[t].layout != asNode || len(g.formOf(word).Fields) != 1 {
		return t, word, false
	}
	t, word = g.field(word, 0)
	return t, word, true
}

// lastValue gives the JSON of the top-level signal or output of that name, or nil.
func (g *graph) lastValue(name string) ([]byte, error) {
	for i, n := range g.nodes {
		if f := &g.forms[n.form]; f.role == defines && f.Name == name {
			if t, word, ok := g.current(uint64(i)); ok {
				return g.json(t, word, minWork+workForByte*len(g.data))
			}
		}
	}
	return nil, nil
}

// field gives the type and the word of a node's field, counting those that are the unit.
func (g *graph) field(node uint64, index int) (t int, word uint64) {
	words := g.fields(node)
	for _, t = range g.formOf(node).Fields[:index+1] {
		if word = 0; g.types[t].layout != asNothing {
			word, words = words[0], words[1:]
		}
	}
	return t, word
}

func (e *encoder) write(s string) { e.out, e.work = append(e.out, s...), e.work-len(s)-1 }

func (e *encoder) quote(s string) { e.out, e.work = wire.AppendText(e.out, s), e.work-len(s)-1 }

// enter reports whether the limits allow one more level, which the caller must leave either way.
func (e *encoder) enter() bool {
	if e.depth, e.work = e.depth+1, e.work-1; e.depth > maxDepth {
		e.work = -1
	}
	return e.work >= 0
}

func (e *encoder) leave() { e.depth-- }

func (e *encoder) value(t int, word uint64) {
	defer e.leave()
	if !e.enter() {
		return
	}
	switch e.types[t].layout {
	case asNothing:
		e.write("null")
	case asInt, asNat:
		e.out = wire.AppendInt(e.out, int64(word))
	case asChar:
		e.out = wire.AppendChar(e.out, rune(word))
	case asFloat:
		e.out = wire.AppendFloat(e.out, math.Float64frombits(word))
	default:
		e.node(word)
	}
}

func (e *encoder) node(n uint64) {
	switch f := e.formOf(n); f.Kind {
	case "text":
		e.quote(string(e.text(n)))
	case "signal":
		e.value(e.field(n, 0))
	case "input":
		e.write(`{"chan":`)
		e.quote(f.Name)
		e.write("}")
	case "channel":
		e.write(`{"chan":`)
		e.value(e.field(n, 0))
		e.write("}")
	case "constructor":
		e.data(n, f, &e.types[f.Type])
	default:
		e.write(`{"opaque":`)
		e.quote(e.types[f.Type].Kind)
		e.write("}")
	}
}

func (e *encoder) data(n uint64, f *form, t *typ) {
	switch start := len(e.out); {
	case t.Kind == "bool":
		e.out = wire.AppendBool(e.out, f.Name == "true")
	case t.Kind == "tuple", t.ctors == 1 && len(f.Labels) > 0:
		e.parts(n, f)
	case t.Kind == "list":
		for e.write("["); len(f.Fields) == 2 && f.Fields[1] == f.Type && e.work >= 0; f = e.formOf(n) {
			e.comma(start)
			e.value(e.field(n, 0))
			_, n = e.field(n, 1)
		}
		e.write("]")
	case t.Kind == "map":
		e.write("{")
		e.entries(n, start, true)
		e.write("}")
	case t.Kind == "set" && len(f.Fields) == 1 && e.types[f.Fields[0]].Kind == "map":
		e.write("[")
		e.entries(e.fields(n)[0], start, false)
		e.write("]")
	case t.Kind == "maybe" && len(f.Fields) == 0:
		e.write("null")
	case t.Kind == "maybe" && !e.nullable(f.Fields[0]):
		e.value(e.field(n, 0))
	case len(f.Fields) == 0:
		e.quote(f.Name)
	default:
		e.write("{")
		e.quote(f.Name)
		e.write(":")
		e.parts(n, f)
		e.write("}")
	}
}

// comma separates the items of the array or object that opens at start.
func (e *encoder) comma(start int) {
	if len(e.out) > start+1 {
		e.write(",")
	}
}

func (e *encoder) parts(n uint64, f *form) {
	start, brackets := len(e.out), "[]"
	if len(f.Labels) > 0 {
		brackets = "{}"
	}
	e.write(brackets[:1])
	for i := 0; i < len(f.Fields) && e.work >= 0; i++ {
		if e.comma(start); len(f.Labels) > 0 {
			e.quote(f.Labels[i])
			e.write(":")
		}
		e.work -= i
		e.value(e.field(n, i))
	}
	e.write(brackets[1:])
}

// entries walks a Map in order. A branch has a size, the lesser keys, a key, its value and the greater keys.
func (e *encoder) entries(n uint64, start int, withValues bool) {
	f := e.formOf(n)
	defer e.leave()
	if !e.enter() || len(f.Fields) != 5 || f.Fields[1] != f.Type || f.Fields[4] != f.Type {
		return
	}
	_, lesser := e.field(n, 1)
	e.entries(lesser, start, withValues)
	e.comma(start)
	key := len(e.out)
	if e.value(e.field(n, 2)); withValues && e.work >= 0 {
		e.out = wire.EndKey(e.out, key, e.types[f.Fields[2]].keyForm())
		e.work -= len(e.out) - key
		e.value(e.field(n, 3))
	}
	_, greater := e.field(n, 4)
	e.entries(greater, start, withValues)
}

func (t *typ) keyForm() wire.KeyForm {
	switch {
	case t.Kind == "string", t.Kind == "char", t.enum:
		return wire.TextKey
	case t.Kind == "float":
		return wire.FloatKey
	}
	return wire.JSONKey
}

// nullable reports whether some value of a type is written as null.
func (e *encoder) nullable(index int) bool {
	t := &e.types[index]
	for ; t.Kind == "sig" && len(t.Args) == 1 && e.work >= 0; e.work-- {
		t = &e.types[t.Args[0]]
	}
	return t.Kind == "unit" || t.Kind == "maybe"
}

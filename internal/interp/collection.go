package interp

import (
	"slices"
	"strings"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/wire"
)

// A Map or a Set enters and leaves through the functions of its module, which the machine evaluates like any others.

// library applies such a function. That is the host's work and not a step's, so it has no limit.
func (m *Machine) library(def *typed.Def, args ...value) value {
	limit, work := m.opts.MaxWork, m.work
	m.opts.MaxWork = 0
	defer func() { m.opts.MaxWork, m.work = limit, work }()

	if def.Extern != nil {
		return m.call(def, args)
	}
	var needed []*typed.Def
	for _, n := range m.free.close(mentions{unfolded: []*typed.Def{def}}) {
		needed = append(needed, n.def)
	}
	var scope *env
	if needed != nil {
		scope = m.define(m.reached(needed), nil)
	}
	for _, p := range def.TypeParams { // keys and values are never literals there, so any kind will do
		scope = &env{name{typeVar: p}, typed.KindUnit, scope}
	}
	f := m.eval(def.Body, scope)
	for _, arg := range args {
		f = m.apply(f, arg)
	}
	return f
}

// entries gives the pairs of a Map, or the elements of a Set.
func (m *Machine) entries(c *compound) []value {
	return elements(m.library(c.ctor.Data.Collection.ToList, c).(*compound))
}

// TextKey reports whether the JSON of a Map's key is always a string, and so is its name in the object.
func TextKey(t *typed.Type, types typed.Builtins) bool {
	return t.Kind == typed.KindString || t.Kind == typed.KindChar || t.Kind == typed.KindData && t.Data != types.Bool && t.Data.IsEnum()
}

func (e *encoder) collection(c *compound, t *typed.Type) {
	entries := e.entries(c)
	if !t.Data.Collection.Keyed {
		e.array(entries, slices.Repeat(t.Args, len(entries)))
		return
	}
	e.write("{")
	for i, entry := range entries {
		if i > 0 {
			e.write(",")
		}
		pair, key := entry.(*compound).fields, encoder{Machine: e.Machine}
		key.value(pair[0], t.Args[0])
		if text := string(key.out); TextKey(t.Args[0], e.types) {
			e.write(text)
		} else if t.Args[0].Kind == typed.KindFloat {
			e.string(strings.Trim(text, `"`))
		} else {
			e.string(text)
		}
		e.write(":")
		e.value(pair[1], t.Args[1])
	}
	e.write("}")
}

func (m *Machine) decodeCollection(r *wire.Reader, t *typed.Type) value {
	functions := t.Data.Collection
	result := m.library(functions.Empty)
	read := func(t *typed.Type) func(*wire.Reader) value {
		return func(r *wire.Reader) value { return m.decode(r, t) }
	}
	if !functions.Keyed {
		for more := r.Array(); more; more = r.NextItem() {
			if item := m.decode(r, t.Args[0]); !r.Failed() {
				result = m.library(functions.Insert, item, result)
			}
		}
		return result
	}
	form, count := wire.JSONKey, nat(0)
	if TextKey(t.Args[0], m.types) {
		form = wire.TextKey
	}
	wire.ReadMap(r, form, read(t.Args[0]), read(t.Args[1]), func(k, v value) bool {
		result = m.library(functions.Insert, k, v, result)
		count++
		return m.library(functions.Size, result) == count
	})
	return result
}

package state

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"rizzo2go/rt/wire"
)

// A Reader hands an engine the nodes of one instance.
type Reader struct {
	plan   *Plan
	graph  *graph
	needed []bool        // by node
	fresh  []bool        // by the program's form
	absent []bool        // the same, or nil
	fused  map[int]fused // by node
	built  []any
	fields []uint64 // those that are left of the present node
	misfit error
}

// Open checks an instance, and works out which of its nodes the program keeps and which values start afresh.
func (p *Plan) Open(instance []byte) (*Reader, error) {
	g, err := p.stored.parse(instance)
	if err != nil {
		return nil, err
	}
	r := &Reader{plan: p, graph: g, needed: make([]bool, len(g.nodes))}
	for i, n := range slices.Backward(g.nodes) {
		f := &g.forms[n.form]
		if r.needed[i] = r.needed[i] || f.role == defines && p.forms[n.form] >= 0; !r.needed[i] {
			continue
		}
		if p.forms[n.form] < 0 {
			return nil, damaged("a value that is kept holds a %s that the program cannot make", f.Kind)
		}
		g.eachPart(uint64(i), func(part uint64) { r.needed[part] = true })
	}
	if err := r.checkCollections(); err != nil {
		return nil, err
	}
	return r, r.planValues()
}

// planValues starts afresh each root that is not kept, and each value that those mention and that the instance lacks.
func (r *Reader) planValues() error {
	program := r.plan.program
	defined := make([]bool, len(program.forms))
	for i, n := range r.graph.nodes {
		if !r.needed[i] {
			continue
		}
		index := r.plan.forms[n.form]
		switch f := &program.forms[index]; {
		case f.role == defines && defined[index]:
			return damaged("it has `%s` twice", f.label())
		case f.role == defines:
			defined[index] = true
		case slices.ContainsFunc(f.Reaches, func(value int) bool { return !defined[value] }):
			return damaged("it has code without the values which that code uses")
		}
	}
	for _, old := range r.graph.values {
		if f, index := &r.graph.forms[old], r.plan.forms[old]; f.Root && index >= 0 && !defined[index] {
			return damaged("it lacks `%s`", f.label())
		}
	}
	r.fresh = make([]bool, len(program.forms))
	for _, value := range slices.Backward(program.values) {
		f := &program.forms[value]
		switch r.fresh[value] = !defined[value] && (r.fresh[value] || f.Root); {
		case r.fresh[value]:
			for _, mentioned := range f.Reaches {
				r.fresh[mentioned] = true
			}
		case !defined[value]:
			if r.absent == nil {
				r.absent = make([]bool, len(program.forms))
			}
			r.absent[value] = true
		}
	}
	return nil
}

// Now gives the instance's time.
func (r *Reader) Now() int64 { return r.graph.now }

// Numbers gives how many channels have had a number.
func (r *Reader) Numbers() int64 { return r.graph.numbers }

// Absent gives Heap.Absent for the instance from now on.
func (r *Reader) Absent() []bool { return r.absent }

// Load calls build for each node that is kept, which reads the node's fields in order, and gives the value or defines a
// top-level one. Then it calls evaluate for each top-level value that starts afresh. Both get forms of the program's.
func (r *Reader) Load(build func(form int) any, evaluate func(form int)) error {
	r.built = make([]any, len(r.graph.nodes))
	for i, n := range r.graph.nodes {
		switch signal, isFused := r.fused[i]; {
		case !r.needed[i]:
		case isFused:
			r.fields = signal.words
			r.built[i] = build(signal.form)
		case n.form == textForm:
			r.built[i] = string(r.graph.text(uint64(i)))
		default:
			r.fields = r.graph.fields(uint64(i))
			r.built[i] = build(r.plan.forms[n.form])
		}
	}
	for _, value := range r.plan.program.values {
		if r.fresh[value] && r.misfit == nil {
			evaluate(value)
		}
	}
	return r.misfit
}

// Int reads an Int, a Nat or a Char.
func (r *Reader) Int() int64 {
	word := r.fields[0]
	r.fields = r.fields[1:]
	return int64(word)
}

// Float reads a Float.
func (r *Reader) Float() float64 { return math.Float64frombits(uint64(r.Int())) }

// Node reads any other field but the unit, and gives what was built for it. A String is a string.
func (r *Reader) Node() any { return r.built[r.Int()] }

// Timer reads the fields of a pending timer.
func (r *Reader) Timer() (deadline, period int64) { return r.graph.now + r.Int(), r.Int() }

// Before is State.before: it decodes the last value of the stored signal or output of that name, if there is one. If
// that does not fit, Load will fail. A nil Reader has no values.
func Before[A any](r *Reader, name, typeName string, decode func(*wire.Reader) A) (value A, ok bool) {
	if r == nil {
		return value, false
	}
	text, err := r.graph.lastValue(name)
	if text == nil && err == nil {
		return value, false
	}
	if err == nil {
		value, err = wire.Unmarshal(text, decode)
	}
	if err != nil {
		r.misfit = errors.Join(r.misfit, fmt.Errorf("`State.before %q` cannot read the stored value %s as %s: %w", name, wire.Excerpt(text), typeName, err))
	}
	return value, err == nil
}

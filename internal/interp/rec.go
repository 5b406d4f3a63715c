package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// An unrolledSuc is the Nat n above zero as rec's clauses see it: suc (n - 1, result).
type unrolledSuc struct {
	n    nat
	pair value
}

// unroll is the middle premise of the rule for rec: fmap_F (λy. (y, rec y)) p, for the subject cons p.
func (m *Machine) unroll(rec *typed.Rec, scope *env, subject value) value {
	if n, ok := subject.(nat); ok {
		// The recursion on n - 1 comes before anything else, so it is the same as counting up.
		var layer value = nat(0)
		for i := range n {
			layer = &unrolledSuc{i + 1, tuple(i, m.eval(m.choose(rec.Clauses, scope, layer)))}
		}
		return layer
	}
	c := subject.(*compound)
	f := &fmap{rec: rec, env: m.capture(rec, scope)}
	fields := make([]value, len(c.fields))
	for i, field := range c.ctor.Fields {
		fields[i] = m.fmap(f, field.Type, c.fields[i])
	}
	return construct(c.ctor, fields...)
}

// fmap has one case for each equation of fmap_F, with F as shape. The recursive data type plays the part of α.
func (m *Machine) fmap(f *fmap, shape *typed.Type, x value) value {
	alpha := f.rec.Subject.At().Type.Data
	if !holds(shape, alpha) {
		return x
	}
	return m.nested(func() value {
		switch {
		case shape.Data == alpha:
			return tuple(x, m.eval(m.choose(f.rec.Clauses, f.env, m.unroll(f.rec, f.env, x))))
		case shape.Kind == typed.KindFunc:
			return &composed{outer: &fmap{shape: shape.Args[1], rec: f.rec, env: f.env}, inner: x}
		case shape.Kind == typed.KindSig:
			return m.apply(&mapSignal{&fmap{shape: shape.Args[0], rec: f.rec, env: f.env}}, x)
		}
		// Products, sums and other recursive types are all mapped field by field.
		c := x.(*compound)
		fields := make([]value, len(c.fields))
		for i, t := range FieldTypes(shape, c.ctor) {
			fields[i] = m.fmap(f, t, c.fields[i])
		}
		return construct(c.ctor, fields...)
	})
}

func holds(t *typed.Type, d *typed.Data) bool {
	return t.Data == d || slices.ContainsFunc(t.Args, func(arg *typed.Type) bool { return holds(arg, d) })
}

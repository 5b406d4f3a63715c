package shape

import (
	"slices"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/wire"
)

// maxParts bounds a description, since shared parts can make a type exponentially large.
const maxParts = 5000

// Of describes a type without variables. A signal looks like its value, as it does in JSON.
func Of(t *typed.Type, builtins typed.Builtins) *wire.Shape {
	d := describer{builtins: builtins}
	return d.describe(closed{t, nil})
}

// A closed type has the meaning of its variables with it.
type closed struct {
	*typed.Type
	vars map[*typed.TypeVar]closed
}

type describer struct {
	builtins typed.Builtins
	within   []*typed.Data // the declarations whose own text is being read
	parts    int
}

var scalars = map[typed.Kind]wire.ShapeKind{
	typed.KindUnit: wire.UnitShape, typed.KindInt: wire.IntShape, typed.KindNat: wire.NatShape,
	typed.KindFloat: wire.FloatShape, typed.KindChar: wire.CharShape, typed.KindString: wire.TextShape,
}

func (d *describer) describe(t closed) *wire.Shape {
	switch d.parts++; {
	case d.parts > maxParts:
		return new(wire.Shape)
	case t.Kind == typed.KindVar:
		inside := d.within
		d.within = slices.Clip(inside[:len(inside)-1]) // an argument was written outside the declaration
		defer func() { d.within = inside }()
		return d.describe(t.vars[t.Var])
	case t.Kind == typed.KindSig:
		return d.describe(closed{t.Args[0], t.vars})
	case t.Kind == typed.KindTuple:
		return d.compound(wire.TupleShape, t)
	case t.Kind != typed.KindData:
		return &wire.Shape{Kind: scalars[t.Kind]}
	case t.Data == d.builtins.Bool:
		return &wire.Shape{Kind: wire.BoolShape}
	case t.Data == d.builtins.List:
		return d.compound(wire.ListShape, t)
	case t.Data == d.builtins.Maybe:
		s := d.compound(wire.MaybeShape, t)
		if kind := s.Parts[0].Kind; kind == wire.UnitShape || kind == wire.MaybeShape {
			s.Parts[0] = new(wire.Shape) // just is written out
		}
		return s
	}
	return d.data(t)
}

func (d *describer) compound(kind wire.ShapeKind, t closed) *wire.Shape {
	s := &wire.Shape{Kind: kind}
	for _, arg := range t.Args {
		s.Parts = append(s.Parts, d.describe(closed{arg, t.vars}))
	}
	return s
}

func (d *describer) data(t closed) *wire.Shape {
	s, ctors := new(wire.Shape), t.Data.Ctors
	switch {
	case !slices.ContainsFunc(ctors, func(c *typed.Ctor) bool { return len(c.Fields) > 0 }):
		s.Kind = wire.EnumShape
		for _, c := range ctors {
			s.Names = append(s.Names, c.Name)
		}
	case len(ctors) == 1 && ctors[0].Record && !slices.Contains(d.within, t.Data):
		vars := map[*typed.TypeVar]closed{}
		for i, v := range t.Data.Params {
			vars[v] = closed{t.Args[i], t.vars}
		}
		s.Kind, d.within = wire.RecordShape, append(d.within, t.Data)
		for _, f := range ctors[0].Fields {
			s.Names, s.Parts = append(s.Names, f.Name), append(s.Parts, d.describe(closed{f.Type, vars}))
		}
		d.within = d.within[:len(d.within)-1]
	}
	return s
}

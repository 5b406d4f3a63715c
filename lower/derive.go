package lower

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

type derivedKey struct {
	name string
	t    *core.Type
}

// derive gives the named function on two values of type t.
func (l *lowerer) derive(name string, t, result *core.Type, body func(bd *core.Builder, a, b *core.Var) *core.Var) *core.Func {
	key := derivedKey{name, t}
	if l.derived[key] == nil {
		a, b := &core.Var{Name: "a", Type: t}, &core.Var{Name: "b", Type: t}
		l.derived[key] = l.function(name, diag.Span{}, []*core.Var{a, b}, result, func(bd *core.Builder) *core.Var { return body(bd, a, b) })
	}
	return l.derived[key]
}

func (l *lowerer) appendLists(t *core.Type) *core.Func {
	return l.derive("append", t, t, func(bd *core.Builder, a, b *core.Var) *core.Var {
		return bd.Match(t, a, func(in *core.Builder, c *core.Ctor) *core.Var {
			if c.Index == core.CtorNil {
				return b
			}
			return in.Construct(c, in.Field(a, c, 0), in.Call(l.appendLists(t), in.Field(a, c, 1), b))
		})
	})
}

// The results of a derived compare.
const (
	less = iota - 1
	equal
	greater
	unordered // the first parts that differ hold a NaN
)

// A floatOrder says where a NaN stands. It names the derived function.
type floatOrder string

const (
	ieee  floatOrder = "compare"     // nowhere, as for the operators
	total floatOrder = "compareKeys" // equal to itself, and below every number
)

func hasFields(t *core.Type) bool {
	return slices.ContainsFunc(t.Ctors, func(c *core.Ctor) bool { return len(c.Fields) > 0 })
}

// scalars gives values that the comparison operations take and that are ordered as a and b are, if there are any.
func (l *lowerer) scalars(bd *core.Builder, a, b *core.Var) (x, y *core.Var, ok bool) {
	integer := l.types.Of(core.Int)
	switch {
	case hasFields(a.Type):
		return nil, nil, false
	case a.Type.Kind == core.Unit:
		return core.Literal(integer, 0), core.Literal(integer, 0), true
	case a.Type.Ctors != nil:
		return bd.Op(integer, core.OpTag, a), bd.Op(integer, core.OpTag, b), true
	}
	return a, b, true
}

// comparison applies one of the comparison operations to any plain data.
func (l *lowerer) comparison(bd *core.Builder, floats floatOrder, op core.Op, a, b *core.Var) *core.Var {
	boolean := l.types.Of(core.Bool)
	if x, y, ok := l.scalars(bd, a, b); ok && (floats == ieee || x.Type.Kind != core.Float) {
		return bd.Op(boolean, op, x, y)
	}
	order := l.compare(bd, floats, a, b)
	is := func(op core.Op, n int64) *core.Var { return bd.Op(boolean, op, order, core.Literal(order.Type, n)) }
	switch op {
	case core.OpGt:
		return is(core.OpEq, greater)
	case core.OpGe:
		return bd.Op(boolean, core.OpEither, is(core.OpEq, greater), is(core.OpEq, equal))
	}
	return is(op, equal)
}

func (l *lowerer) compare(bd *core.Builder, floats floatOrder, a, b *core.Var) *core.Var {
	body := func(in *core.Builder, a, b *core.Var) *core.Var { return l.compareBody(in, floats, a, b) }
	return bd.Call(l.derive(string(floats), a.Type, l.types.Of(core.Int), body), a, b)
}

func (l *lowerer) compareBody(bd *core.Builder, floats floatOrder, a, b *core.Var) *core.Var {
	integer, boolean := l.types.Of(core.Int), l.types.Of(core.Bool)
	result := func(n int64) func(*core.Builder) *core.Var {
		return func(*core.Builder) *core.Var { return core.Literal(integer, n) }
	}
	byOrder := func(x, y *core.Var, ifEqual func(*core.Builder) *core.Var) *core.Var {
		ifNotLess := result(greater)
		if x.Type.Kind == core.Float {
			withNaN := result(unordered)
			if floats == total {
				withNaN = func(in *core.Builder) *core.Var {
					isNumber := func(v *core.Var) *core.Var { return in.Op(integer, core.OpTag, in.Op(boolean, core.OpEq, v, v)) }
					return in.Op(integer, core.OpSub, isNumber(x), isNumber(y))
				}
			}
			ifNotLess = func(in *core.Builder) *core.Var {
				return in.If(integer, in.Op(boolean, core.OpGt, x, y), result(greater), withNaN)
			}
		}
		return bd.If(integer, bd.Op(boolean, core.OpEq, x, y), ifEqual, func(in *core.Builder) *core.Var {
			return in.If(integer, in.Op(boolean, core.OpLt, x, y), result(less), ifNotLess)
		})
	}
	if x, y, ok := l.scalars(bd, a, b); ok {
		return byOrder(x, y, result(equal))
	}
	byFields := func(in *core.Builder) *core.Var {
		return in.Match(integer, a, func(in *core.Builder, c *core.Ctor) *core.Var { return l.compareFields(in, floats, a, b, c, 0) })
	}
	if len(a.Type.Ctors) == 1 {
		return byFields(bd)
	}
	return byOrder(bd.Op(integer, core.OpTag, a), bd.Op(integer, core.OpTag, b), byFields)
}

// compareFields compares from field i on. The last comparison is a tail call, so comparing lists is a loop.
func (l *lowerer) compareFields(bd *core.Builder, floats floatOrder, a, b *core.Var, c *core.Ctor, i int) *core.Var {
	same := core.Literal(l.types.Of(core.Int), equal)
	if len(c.Fields) == 0 {
		return same
	}
	order := l.compare(bd, floats, bd.Field(a, c, i), bd.Field(b, c, i))
	if i == len(c.Fields)-1 {
		return order
	}
	return bd.If(order.Type, bd.Op(l.types.Of(core.Bool), core.OpEq, order, same),
		func(in *core.Builder) *core.Var { return l.compareFields(in, floats, a, b, c, i+1) },
		func(*core.Builder) *core.Var { return order })
}

package optimize

import (
	"rizzo2go/internal/ir/core"
	"rizzo2go/rt"
)

// fold computes an operation on literals. Of Float it only negates, and leaves rounding to the target machine.
func (s *simplifier) fold(b core.Bind) *core.Var {
	if !s.on(fold) || b.Op > core.OpGe || b.Args[0].Lit == nil || b.Args[len(b.Args)-1].Lit == nil {
		return nil
	}
	x, y := b.Args[0].Lit.Int, b.Args[len(b.Args)-1].Lit.Int
	switch kind := b.Args[0].Type.Kind; {
	case kind == core.Float && b.Op == core.OpNeg:
		negated := core.Literal(b.Var.Type, 0)
		negated.Lit.Float = -b.Args[0].Lit.Float
		return negated
	case kind == core.Float || kind == core.String:
		return nil
	case b.Op >= core.OpEq:
		holds := [...]bool{x == y, x != y, x < y, x <= y, x > y, x >= y}[b.Op-core.OpEq]
		if holds {
			return core.Literal(b.Var.Type, core.CtorTrue)
		}
		return core.Literal(b.Var.Type, core.CtorFalse)
	case kind == core.Nat:
		return core.Literal(b.Var.Type, [...]int64{rt.AddNat(x, y), rt.SubNat(x, y), rt.MulNat(x, y), rt.Div(x, y), rt.Rem(x, y), 0}[b.Op])
	}
	return core.Literal(b.Var.Type, [...]int64{x + y, x - y, x * y, rt.Div(x, y), rt.Rem(x, y), -x}[b.Op])
}

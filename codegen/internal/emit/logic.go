package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// maxLogicalSize is how many bindings may go into the right side of && or ||.
const maxLogicalSize = 6

// literalArm gives the arm of a Switch between two Bools that only yields a literal, or -1.
func literalArm(b *core.Bind) int {
	if b.Op != core.OpSwitch || len(b.Cases) != 2 || b.Var.Type.Kind != core.Bool {
		return -1
	}
	return slices.IndexFunc(b.Cases, func(c core.Case) bool { return len(c.Body.Binds) == 0 && c.Body.Result.Lit != nil })
}

// isLogical reports whether a binding that has Cases can be written with && or ||.
func (w *writer) isLogical(b *core.Bind) bool {
	i := literalArm(b)
	if i < 0 {
		return false
	}
	rest := b.Cases[1-i].Body
	return len(rest.Binds) <= maxLogicalSize && !slices.ContainsFunc(rest.Binds, func(b *core.Bind) bool {
		switch {
		case b.Pinned || b.Op == core.OpReuse || w.uses[b.Var] != 1 || w.usedIn[b.Var] != rest:
			return true
		case b.Cases != nil:
			return !w.isLogical(b) || b.Args[0].Type.Kind != core.Bool
		}
		return b.Op > core.OpApply && b.Op != core.OpHead && b.Op != core.OpNow || b.Func == w.f
	})
}

// logical gives the expression for such a binding.
func (w *writer) logical(b *core.Bind) operand {
	i, x := literalArm(b), b.Args[0]
	if x.Type.Kind != core.Bool {
		w.atom(x)
	}
	rest, holds := b.Cases[1-i].Body, b.Cases[i].Body.Result.Lit.Int == core.CtorTrue
	for _, part := range rest.Binds {
		w.values[part.Var] = w.operation(part)
	}
	right := w.operand(rest.Result)
	o := operand{depth: max(w.operand(x).depth, right.depth) + 1, either: true}
	switch lit := rest.Result.Lit; {
	case holds && lit != nil && lit.Int == core.CtorFalse:
		o.code = w.test(b, i).code
	case holds:
		o.code = jen.Add(w.test(b, i).code).Op("||").Add(right.code)
	case lit != nil && lit.Int == core.CtorTrue:
		o.code = w.test(b, 1-i).code
	default:
		o.code, o.either = both(w.test(b, 1-i), right).code, false
	}
	return o
}

func both(left, right operand) operand {
	side := func(o operand) *jen.Statement {
		if o.either {
			return jen.Parens(o.code)
		}
		return jen.Add(o.code)
	}
	return operand{code: side(left).Op("&&").Add(side(right))}
}

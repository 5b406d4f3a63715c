package typecheck

import (
	"slices"

	"rizzo2go/front"
)

// bindsValue reports whether a binding's body is a syntactic value, so that its type may be generalised.
func (c *checker) bindsValue(b *binding) bool {
	return b.hasParams() || b.decl != nil && len(b.decl.Clauses[0].Where) == 0 && c.isValue(b.decl.Clauses[0].Body)
}

func (c *checker) isValue(expr front.Expr) bool {
	all := func(exprs []front.Expr) bool {
		return !slices.ContainsFunc(exprs, func(e front.Expr) bool { return !c.isValue(e) })
	}
	switch e := bare(expr).(type) {
	case *front.Literal, *front.OpFunc, *front.BadExpr:
		return true
	case *front.Lambda, *front.Fix:
		return isFunction(e)
	case *front.Negate:
		_, literal := bare(e.Operand).(*front.Literal)
		return literal
	case *front.Prim:
		return e.Name != "chan"
	case *front.Var:
		ref := c.references[&e.Path.Name]
		return !ref.afresh() || ref.symbol.binding.isFunction()
	case *front.Tuple:
		return all(e.Items)
	case *front.List:
		return all(e.Items)
	case *front.Apply:
		s := c.symbolOf(bare(e.Func))
		return s != nil && s.Kind == CtorSymbol && len(e.Args) <= len(s.fields) && all(e.Args)
	case *front.Record:
		return !slices.ContainsFunc(e.Fields, func(field *front.FieldValue) bool { return !c.isValue(field.Value) })
	}
	return false
}

func (b *binding) isFunction() bool {
	return b.hasParams() || b.decl != nil && len(b.decl.Clauses[0].Where) == 0 && isFunction(b.decl.Clauses[0].Body)
}

func isFunction(expr front.Expr) bool {
	switch e := bare(expr).(type) {
	case *front.Lambda:
		return true
	case *front.Fix:
		return isFunction(e.Body)
	}
	return false
}

// bare strips brackets and annotations.
func bare(expr front.Expr) front.Expr {
	for {
		switch e := expr.(type) {
		case *front.Paren:
			expr = e.Expr
		case *front.Annotated:
			expr = e.Expr
		default:
			return expr
		}
	}
}

// symbolOf gives what an expression names, or nil if it is not a name that was resolved.
func (c *checker) symbolOf(expr front.Expr) *Symbol {
	if e, ok := expr.(*front.Var); ok {
		return c.references[&e.Path.Name].symbol
	}
	return nil
}

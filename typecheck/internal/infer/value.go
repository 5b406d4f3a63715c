package infer

import (
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/model"
)

// bindsValue reports whether a binding's body is a syntactic value, so that its type may be generalised.
func (c *checker) bindsValue(b *binding) bool {
	return b.hasParams() || b.decl != nil && len(b.decl.Clauses[0].Where) == 0 && c.isValue(b.decl.Clauses[0].Body)
}

func (c *checker) isValue(expr syntax.Expr) bool {
	all := func(exprs []syntax.Expr) bool {
		return !slices.ContainsFunc(exprs, func(e syntax.Expr) bool { return !c.isValue(e) })
	}
	switch e := syntax.Bare(expr).(type) {
	case *syntax.Literal, *syntax.OpFunc, *syntax.BadExpr:
		return true
	case *syntax.Lambda, *syntax.Fix:
		return isFunction(e)
	case *syntax.Negate:
		_, literal := syntax.Bare(e.Operand).(*syntax.Literal)
		return literal
	case *syntax.Prim:
		return e.Name != "chan"
	case *syntax.Var:
		ref := c.references[&e.Path.Name]
		return !ref.afresh() || ref.binding.isFunction()
	case *syntax.Tuple:
		return all(e.Items)
	case *syntax.List:
		return all(e.Items)
	case *syntax.Apply:
		s := c.SymbolOf(syntax.Bare(e.Func))
		return s != nil && s.Kind == names.CtorSymbol && len(e.Args) <= len(s.Fields) && all(e.Args)
	case *syntax.Record:
		return !slices.ContainsFunc(e.Fields, func(field *syntax.FieldValue) bool { return !c.isValue(field.Value) })
	}
	return false
}

func (b *binding) isFunction() bool {
	return b.hasParams() || b.decl != nil && len(b.decl.Clauses[0].Where) == 0 && isFunction(b.decl.Clauses[0].Body)
}

func isFunction(expr syntax.Expr) bool {
	switch e := syntax.Bare(expr).(type) {
	case *syntax.Lambda:
		return true
	case *syntax.Fix:
		return isFunction(e.Body)
	}
	return false
}

// SymbolOf gives what an expression names, or nil if it is not a name that was resolved.
func (c *checker) SymbolOf(expr syntax.Expr) *model.Symbol {
	if e, ok := expr.(*syntax.Var); ok {
		return c.references[&e.Path.Name].symbol
	}
	return nil
}

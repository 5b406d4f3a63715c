package infer

import (
	"fmt"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/literal"
	"rizzo2go/typecheck/internal/model"
)

// asLiteral elaborates constant text where a type that has literals is wanted. For anything else it gives nil.
func (c *checker) asLiteral(expr syntax.Expr, want *model.Type) typed.Expr {
	var text literal.Text
	check, span := model.LiteralCheck(want), expr.At()
	if check == nil || !c.addConstant(&text, expr) {
		return nil
	}
	if d := text.Refusal(check); d != nil && c.IsNews(d.Error()) {
		reported := c.Errorf(d.Span, "%s", d.Message)
		reported.Notes, reported.Hint = d.Notes, d.Hint
		if d.Span.File != span.File || d.Span.Start < span.Start || d.Span.End > span.End {
			reported.Notes = append(reported.Notes, fmt.Sprintf("The text is used as %s at %s.", c.Describe(want), span))
		}
	}
	whole := &typed.Literal{Node: c.Node(span, c.Builtin.String), Value: typed.Constant{Text: text.String()}}
	return &typed.Construct{Node: c.Node(span, want), Ctor: want.Find().Data.Ctors[0], Args: []typed.Expr{whole}}
}

// addConstant is Text.Add for an expression that has not been checked.
func (c *checker) addConstant(text *literal.Text, expr syntax.Expr) bool {
	switch e := expr.(type) {
	case *syntax.Paren:
		return c.addConstant(text, e.Expr)
	case *syntax.Literal:
		return e.Value.Kind == syntax.StringLiteral && text.Add(&typed.Literal{Node: typed.Node{Span: e.Span}, Value: constant(e.Value)})
	case *syntax.Binary:
		return e.Op == syntax.OpAppend && c.addConstant(text, e.Left) && c.addConstant(text, e.Right)
	case *syntax.Var:
		s := c.SymbolOf(e)
		return s != nil && s.Def != nil && s.Typ != nil && s.Typ.Find().Kind == typed.KindString && text.Add(s.Def.Body)
	}
	return false
}

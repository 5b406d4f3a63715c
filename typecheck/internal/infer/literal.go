package infer

import (
	"fmt"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/literal"
)

// literalCheck gives the compile-time primitive that makes a t from text, or nil if t has no literals.
func literalCheck(t *ty) literal.Check {
	data := t.find().data
	if data == nil || data.hiddenBy == nil || !data.hiddenBy.Std {
		return nil
	}
	for _, s := range data.hiddenBy.scope.own[valueSpace] {
		if s.def == nil {
			continue
		}
		if check := literal.CheckOf(s.def.Extern); check != nil && arrows(s.typ) == 1 && s.typ.args[1].data == data {
			return check
		}
	}
	return nil
}

// asLiteral elaborates constant text where a type that has literals is wanted. For anything else it gives nil.
func (c *checker) asLiteral(expr syntax.Expr, want *ty) typed.Expr {
	var text literal.Text
	check, span := literalCheck(want), expr.At()
	if check == nil || !c.addConstant(&text, expr) {
		return nil
	}
	if d := text.Refusal(check); d != nil && c.isNews(d.Error()) {
		reported := c.errorf(d.Span, "%s", d.Message)
		reported.Notes, reported.Hint = d.Notes, d.Hint
		if d.Span.File != span.File || d.Span.Start < span.Start || d.Span.End > span.End {
			reported.Notes = append(reported.Notes, fmt.Sprintf("The text is used as %s at %s.", c.describe(want), span))
		}
	}
	whole := &typed.Literal{Node: c.node(span, c.builtin.string), Value: typed.Constant{Text: text.String()}}
	return &typed.Construct{Node: c.node(span, want), Ctor: want.find().data.Ctors[0], Args: []typed.Expr{whole}}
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
		s := c.symbolOf(e)
		return s != nil && s.def != nil && s.typ != nil && s.typ.find().kind == typed.KindString && text.Add(s.def.Body)
	}
	return false
}

// explainLiteral adds to a clash between a String and a type that has literals.
func (c *checker) explainLiteral(d *draft, p *printer, why *clash) {
	made, text := why.part, why.other
	if made.kind == typed.KindString {
		made, text = text, made
	}
	if text.kind != typed.KindString || literalCheck(made) == nil {
		return
	}
	name, module := p.print(made), made.data.hiddenBy
	d.Notes = append(d.Notes, fmt.Sprintf("Only constant text can stand for a `%s`, and only where that type is known to be wanted.", name))
	for _, s := range module.Symbols {
		if s.def != nil && s.typ != nil && len(s.params) == 0 && c.fits(s.typ, funcType(text, c.builtin.maybe.of(made))) {
			d.Hint = fmt.Sprintf("give constant text a signature with `%s`; for other text, `%s.%s` gives a `Maybe`", name, module.Name, s.Name)
		}
	}
}

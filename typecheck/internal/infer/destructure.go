package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// destructure gives the match of a pattern binding, without its place, type or body.
func (c *checker) destructure(b *binding) *typed.Case {
	t, span := c.Unknown(), b.pattern.Pattern.At()
	c.requireResult(b.pattern.Body)
	subject := c.checkUnder(b.pattern.Where, b.pattern.Body, explain.Goal{Type: t})
	clauses := []typed.Clause{{Patterns: []typed.Pattern{c.checkPattern(b.pattern.Pattern, t)}}}
	c.cover(coverage.Match{Kind: coverage.Binding, Span: span, Clauses: clauses})
	return &typed.Case{Subject: subject, Clauses: clauses}
}

// openPattern prepares a pattern binding of a where. It becomes one definition that holds a tuple of the variables, so
// that it can take its place in the order of evaluation, and one definition for each variable.
func (c *checker) openPattern(b *binding) {
	types := c.Unknowns(len(b.vars))
	for i, s := range b.vars {
		c.setType(s, nil, types[i])
	}
	switch len(types) {
	case 0:
		c.setType(b.symbol, nil, c.Builtin.Unit)
	case 1:
		c.setType(b.symbol, nil, types[0])
	default:
		c.setType(b.symbol, nil, model.NewType(typed.KindTuple, types...))
	}
}

func (c *checker) checkPatternBinding(b *binding) {
	var (
		outer []*typed.Def
		items []typed.Expr
	)
	for _, s := range b.vars { // the pattern binds copies, since each name's own Def has a body
		inner := *s.Def
		outer, s.Def = append(outer, s.Def), &inner
		items = append(items, use(s.Def, s.Span))
	}
	match := c.destructure(b)
	for i, s := range b.vars {
		s.Def = outer[i]
	}
	match.Node = c.Node(b.pattern.Span, b.symbol.Typ)
	switch len(items) {
	case 0:
		match.Clauses[0].Body = &typed.Literal{Node: match.Node}
	case 1:
		match.Clauses[0].Body = items[0]
	default:
		match.Clauses[0].Body = &typed.Tuple{Node: match.Node, Items: items}
	}
	b.def.Body = match
}

func patternDefs(b *binding) []*typed.Def {
	var defs []*typed.Def
	for _, s := range b.vars {
		s.Def.Body = project(b, s, s.Span, false)
		defs = append(defs, s.Def)
	}
	return defs
}

// project takes one variable out of the value of a pattern binding.
func project(b *binding, s *model.Symbol, span diag.Span, afresh bool) typed.Expr {
	whole := use(b.def, span)
	whole.Afresh = afresh
	if len(b.vars) == 1 {
		return whole
	}
	part := &typed.Def{Name: s.Name, Span: s.Span, Type: s.Def.Type}
	tuple := &typed.PatTuple{Node: whole.Node}
	for _, other := range b.vars {
		item := &typed.PatAny{Node: typed.Node{Span: span, Type: other.Def.Type}}
		if other == s {
			item.Def = part
		}
		tuple.Items = append(tuple.Items, item)
	}
	result := use(part, span)
	return &typed.Case{Node: result.Node, Subject: whole, Clauses: []typed.Clause{{Patterns: []typed.Pattern{tuple}, Body: result}}}
}

package infer

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// isBool reports whether an expression just names the constructor of that value.
func (c *checker) isBool(e syntax.Expr, value bool) bool {
	s, ctors := c.symbolOf(bare(e)), c.builtin.bool.ctors
	return value && s == ctors[1] || !value && s == ctors[0]
}

// alwaysHolds recognises true, otherwise, and a name that the file defines as true.
func (c *checker) alwaysHolds(g *syntax.Guard) bool {
	s := c.symbolOf(bare(g.Cond))
	if s != nil && s.binding != nil && s.binding.decl != nil && !s.binding.hasParams() {
		return c.isBool(s.binding.decl.Clauses[0].Body, true) && s.Name == c.builtin.otherwise.Name
	}
	return s == c.builtin.otherwise || c.isBool(g.Cond, true)
}

// canFail reports whether the body of a clause is guards of which none need hold.
func (c *checker) canFail(body syntax.Expr) bool {
	e, ok := body.(*syntax.Guarded)
	return ok && !slices.ContainsFunc(e.Guards, c.alwaysHolds)
}

// requireResult refuses guards that can fail in the definition of a value, which has no next clause.
func (c *checker) requireResult(body syntax.Expr) {
	if c.canFail(body) {
		guards := body.(*syntax.Guarded).Guards
		c.errorf(guards[len(guards)-1].Cond.At(), "this definition has no value if none of its guards holds").
			Hint = "end them with `| otherwise = ...`"
	}
}

// checkGuards writes the chain that typed.Clause describes.
func (c *checker) checkGuards(e *syntax.Guarded, want goal) typed.Expr {
	node, later := c.node(e.Span, want.typ), laterBranch(want, "like the results above it, this result")
	var conds, results []typed.Expr
	for _, g := range e.Guards {
		conds, results = append(conds, c.checkCondition(g)), append(results, c.check(g.Body, want))
		want = later
	}
	var chain typed.Expr = &typed.Unmatched{Node: node}
	for i, g := range slices.Backward(e.Guards) {
		if !c.alwaysHolds(g) {
			chain = c.branch(typed.Node{Span: g.Span, Type: node.Type}, conds[i], results[i], chain)
			continue
		}
		if chain = results[i]; i+1 < len(e.Guards) {
			c.warn(e.Guards[i+1].Cond.At(), "this guard is never reached").Notes = []string{"The one above it always holds."}
		}
	}
	return chain
}

// checkCondition also recognises `red | green -> ...`, which other languages read as two patterns.
func (c *checker) checkCondition(g *syntax.Guard) typed.Expr {
	const hint = "`|` starts a guard, and there are no alternative patterns; give each pattern a line of its own"
	cond := c.check(g.Cond, goal{c.builtin.boolean, role{format: "a guard"}})
	_, isCtor := cond.(*typed.Construct)
	_, isLiteral := cond.(*typed.Literal)
	if m, ok := c.misfitAt(g.Cond); ok && (isCtor || isLiteral) {
		m.Hint = hint
	} else if c.isBool(g.Cond, false) {
		c.warn(g.Cond.At(), "this guard never holds").Hint = hint
	}
	return cond
}

func (c *checker) warn(span diag.Span, message string) *draft {
	return c.report(diag.Diagnostic{Severity: diag.Warning, Span: span, Message: message})
}

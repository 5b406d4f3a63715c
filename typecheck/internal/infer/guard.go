package infer

import (
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
)

// isBool reports whether an expression just names the constructor of that value.
func (c *checker) isBool(e syntax.Expr, value bool) bool {
	s, ctors := c.SymbolOf(syntax.Bare(e)), c.Builtin.Bool.Constructors
	return value && s == ctors[1] || !value && s == ctors[0]
}

// alwaysHolds recognises true, otherwise, and a name that the file defines as true.
func (c *checker) alwaysHolds(g *syntax.Guard) bool {
	s := c.SymbolOf(syntax.Bare(g.Cond))
	if b := c.bindings[s]; b != nil && b.decl != nil && !b.hasParams() {
		return c.isBool(b.decl.Clauses[0].Body, true) && s.Name == c.Builtin.Otherwise.Name
	}
	return s == c.Builtin.Otherwise || c.isBool(g.Cond, true)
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
		c.Errorf(guards[len(guards)-1].Cond.At(), "this definition has no value if none of its guards holds").
			Hint = "end them with `| otherwise = ...`"
	}
}

// checkGuards writes the chain that typed.Clause describes.
func (c *checker) checkGuards(e *syntax.Guarded, want explain.Goal) typed.Expr {
	node, later := c.Node(e.Span, want.Type), laterBranch(want, "like the results above it, this result")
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
			c.Warn(e.Guards[i+1].Cond.At(), "this guard is never reached").Notes = []string{"The one above it always holds."}
		}
	}
	return chain
}

// checkCondition also recognises `red | green -> ...`, which other languages read as two patterns.
func (c *checker) checkCondition(g *syntax.Guard) typed.Expr {
	const hint = "`|` starts a guard, and there are no alternative patterns; give each pattern a line of its own"
	cond := c.check(g.Cond, explain.Goal{Type: c.Builtin.Boolean, Role: explain.Role{Format: "a guard"}})
	_, isCtor := cond.(*typed.Construct)
	_, isLiteral := cond.(*typed.Literal)
	if m, ok := c.MisfitAt(g.Cond); ok && (isCtor || isLiteral) {
		m.Hint = hint
	} else if c.isBool(g.Cond, false) {
		c.Warn(g.Cond.At(), "this guard never holds").Hint = hint
	}
	return cond
}

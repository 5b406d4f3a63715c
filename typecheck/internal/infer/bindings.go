package infer

import (
	"fmt"
	"slices"
	"strconv"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// inferBlock checks the bindings of a block, and gives their definitions in order of evaluation.
func (c *checker) inferBlock(blk *block) []*typed.Def {
	for _, b := range blk.bindings {
		if b.signature != nil {
			c.enter(b)
			var t *ty
			b.typeVars, t = c.schemeOf(b.signature.Scheme)
			if b.signature.Output && !c.declareOutput(b, t) {
				b.signature = nil // so that the definition's own type can guide the hint
				continue
			}
			c.setType(b.symbol, paramsOf(b.typeVars), t)
		}
	}
	// A mention of a binding with a signature need not wait for its body, so these groups are finer than blk.groups.
	groups, _ := graph.Components(len(blk.bindings), func(i int) []int {
		return slices.DeleteFunc(slices.Clone(blk.bindings[i].mentions), func(j int) bool { return blk.bindings[j].signature != nil })
	})
	for _, indices := range groups {
		group := make([]*binding, len(indices))
		for i, index := range indices {
			group[i] = blk.bindings[index]
		}
		if group[0].signature != nil {
			c.checkSigned(group[0])
		} else {
			c.inferGroup(group)
		}
	}

	var defs []*typed.Def
	for _, indices := range blk.groups {
		for _, i := range indices {
			defs = append(defs, blk.bindings[i].def)
		}
		for _, i := range indices { // the variables of a pattern follow the group that computes them
			if b := blk.bindings[i]; b.decl == nil {
				defs = append(defs, patternDefs(b)...)
			}
		}
	}
	return defs
}

func (c *checker) enter(b *binding) {
	if b.block.top {
		c.owner = b
	}
}

func (c *checker) checkSigned(b *binding) {
	c.enter(b)
	s, errors := b.symbol, c.errors
	outerVars, outerFields := len(c.typeVars), len(c.fieldUses)
	c.typeVars = append(c.typeVars, b.typeVars...)
	c.level++
	c.checkBody(b, s.typ)
	// A recursive mention whose type nothing has fixed is at the definition's own type.
	for _, args := range b.selfArgs {
		for i, arg := range args {
			if arg.find().isUnknown() {
				c.unify(arg, s.params[i])
			}
		}
	}
	c.solveFields(outerFields)
	c.level--
	c.holdFields(outerFields)
	c.typeVars = c.typeVars[:outerVars]

	switch {
	case c.errors > errors || s.typ.broken:
	case b.def.Partial && s.typ.kind != typed.KindFunc:
		c.errorf(b.signature.Span, "only a function can be `partial`, and `%s` is %s", s.Name, c.describe(s.typ))
	case len(s.params) > 0 && !c.bindsValue(b):
		d := c.errorf(s.Span, "`%s` is computed once, so it has one type, but its signature has the type variable `%s`", s.Name, b.typeVars[0].Name)
		d.Hint = "write the type that you need in its place, or give the definition a parameter"
		if s.typ.kind == typed.KindFunc {
			d.Hint = fmt.Sprintf("write out its parameter: `%s x = ... x`", s.Name)
		}
	}
}

// inferGroup infers the types of bindings without signatures that mention each other.
func (c *checker) inferGroup(group []*binding) {
	general := !slices.ContainsFunc(group, func(b *binding) bool { return !c.bindsValue(b) })
	errors, outerFields := c.errors, len(c.fieldUses)
	if general {
		c.level++
	}
	for _, b := range group {
		b.open = true
		if b.decl == nil {
			c.openPattern(b)
		} else {
			c.setType(b.symbol, nil, c.unknown())
		}
	}
	for _, b := range group {
		c.enter(b)
		if b.decl == nil {
			c.checkPatternBinding(b)
		} else {
			c.checkBody(b, b.symbol.typ)
		}
	}
	c.solveFields(outerFields)
	if general {
		c.level--
		c.holdFields(outerFields)
		c.generalise(group)
	}
	for _, b := range group {
		b.open = false
		if c.errors > errors { // what was inferred is not to be trusted, and would only cause more errors
			b.failed = true
			for _, s := range b.vars {
				s.params, s.typ = nil, brokenType()
			}
		}
	}
}

// generalise turns the unknowns that only the group can see into its type parameters. All members take all of them,
// since each body may mention the others at those types.
func (c *checker) generalise(group []*binding) {
	var params []*ty
	names := 0
	for _, b := range group {
		size := c.visit(b.symbol.typ, func(part *ty) {
			if !part.isUnknown() || part.level <= c.level {
				return
			}
			for ; part.param == nil; names++ {
				if name := typeVarName(names); c.typeVar(name) == nil {
					part.param = &typed.TypeVar{Name: name}
				}
			}
			params = append(params, part)
		})
		if size > maxTypeSize {
			c.tooLarge(b.symbol.Span)
			b.symbol.typ = brokenType()
		}
	}
	vars, args := typeVarsOf(params), c.exportAll(params, group[0].symbol.Span)
	for _, b := range group {
		b.symbol.params, b.def.TypeParams = params, vars
		c.typeWork -= copyWork * len(params) * len(b.early)
		for _, mention := range b.early {
			mention.TypeArgs = args
		}
	}
	c.exhausted(group[0].symbol.Span)
}

// typeVarName gives A to Z, and then A1 and so on.
func typeVarName(i int) string {
	const letters = 26
	name := string(rune('A' + i%letters))
	if i >= letters {
		name += strconv.Itoa(i / letters)
	}
	return name
}

func (c *checker) checkBody(b *binding, t *ty) {
	first, name := b.decl.Clauses[0], b.symbol.Name
	if !b.hasParams() {
		c.requireResult(first.Body)
		b.def.Body = c.checkUnder(first.Where, first.Body, goal{t, role{"`%s`", name, 0}})
		return
	}
	var clauses []clause
	for _, cl := range b.decl.Clauses {
		if len(cl.Params) != len(first.Params) {
			c.errorf(cl.Name.Span, "this clause of `%s` has %s, but the first has %d", name, count(len(cl.Params), "parameter"), len(first.Params))
		}
		clauses = append(clauses, clause{cl.Params, cl.Where, cl.Body})
	}
	b.def.Body = c.checkFunction(b.decl.Span, b.decl.Name, clauses, goal{t, role{"`%s`", name, 0}})
}

// checkUnder checks an expression in the scope of a where.
func (c *checker) checkUnder(where []syntax.Decl, body syntax.Expr, want goal) typed.Expr {
	blocks := c.blocksOf(where)
	if blocks == nil {
		return c.check(body, want)
	}
	return &typed.Let{Node: c.node(body.At(), want.typ), Defs: c.inferBlock(blocks[0]), Body: c.check(body, want)}
}

func (c *checker) checkLet(e *syntax.Let, want goal) typed.Expr {
	var (
		result typed.Expr
		hole   = &result  // where the rest of the let goes
		let    *typed.Let // whose Body is the hole, if one's is
	)
	node := c.node(e.Span, want.typ)
	for _, blk := range c.blocksOf(e.Decls) {
		if b := blk.bindings[0]; b.decl == nil {
			match := c.destructure(b)
			match.Node, *hole = node, match
			hole, let = &match.Clauses[0].Body, nil
			continue
		}
		if let == nil {
			let = &typed.Let{Node: node}
			*hole, hole = let, &let.Body
		}
		let.Defs = append(let.Defs, c.inferBlock(blk)...)
	}
	*hole = c.check(e.Body, want)
	return result
}

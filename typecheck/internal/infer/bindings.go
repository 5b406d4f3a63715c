package infer

import (
	"fmt"
	"slices"
	"strconv"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// inferBlock checks the bindings of a block, and gives their definitions in order of evaluation.
func (c *checker) inferBlock(blk *block) []*typed.Def {
	for _, b := range blk.bindings {
		if b.signature != nil {
			c.enter(b)
			var t *model.Type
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
	s, errors := b.symbol, c.Errors
	outerVars, outerFields := len(c.typeVars), len(c.fieldUses)
	c.typeVars = append(c.typeVars, b.typeVars...)
	c.Level++
	c.checkBody(b, s.Typ)
	// A recursive mention whose type nothing has fixed is at the definition's own type.
	for _, args := range b.selfArgs {
		for i, arg := range args {
			if arg.Find().IsUnknown() {
				c.Unify(arg, s.Params[i])
			}
		}
	}
	c.solveFields(outerFields)
	c.Level--
	c.holdFields(outerFields)
	c.typeVars = c.typeVars[:outerVars]

	switch {
	case c.Errors > errors || s.Typ.Broken:
	case b.def.Partial && s.Typ.Kind != typed.KindFunc:
		c.Errorf(b.signature.Span, "only a function can be `partial`, and `%s` is %s", s.Name, c.Describe(s.Typ))
	case len(s.Params) > 0 && !c.bindsValue(b):
		d := c.Errorf(s.Span, "`%s` is computed once, so it has one type, but its signature has the type variable `%s`", s.Name, b.typeVars[0].Name)
		d.Hint = "write the type that you need in its place, or give the definition a parameter"
		if s.Typ.Kind == typed.KindFunc {
			d.Hint = fmt.Sprintf("write out its parameter: `%s x = ... x`", s.Name)
		}
	}
}

// inferGroup infers the types of bindings without signatures that mention each other.
func (c *checker) inferGroup(group []*binding) {
	general := !slices.ContainsFunc(group, func(b *binding) bool { return !c.bindsValue(b) })
	errors, outerFields := c.Errors, len(c.fieldUses)
	if general {
		c.Level++
	}
	for _, b := range group {
		b.open = true
		if b.decl == nil {
			c.openPattern(b)
		} else {
			c.setType(b.symbol, nil, c.Unknown())
		}
	}
	for _, b := range group {
		c.enter(b)
		if b.decl == nil {
			c.checkPatternBinding(b)
		} else {
			c.checkBody(b, b.symbol.Typ)
		}
	}
	c.solveFields(outerFields)
	if general {
		c.Level--
		c.holdFields(outerFields)
		c.generalise(group)
	}
	for _, b := range group {
		b.open = false
		if c.Errors > errors { // what was inferred is not to be trusted, and would only cause more errors
			b.failed = true
			for _, s := range b.vars {
				s.Params, s.Typ = nil, model.BrokenType()
			}
		}
	}
}

// generalise turns the unknowns that only the group can see into its type parameters. All members take all of them,
// since each body may mention the others at those types.
func (c *checker) generalise(group []*binding) {
	var params []*model.Type
	names := 0
	for _, b := range group {
		size := c.Visit(b.symbol.Typ, func(part *model.Type) {
			if !part.IsUnknown() || part.Level <= c.Level {
				return
			}
			for ; part.Param == nil; names++ {
				if name := typeVarName(names); c.typeVar(name) == nil {
					part.Param = &typed.TypeVar{Name: name}
				}
			}
			params = append(params, part)
		})
		if size > model.MaxTypeSize {
			c.TooLarge(b.symbol.Span)
			b.symbol.Typ = model.BrokenType()
		}
	}
	vars, args := c.typeParams(params), c.ExportAll(params, group[0].symbol.Span)
	for _, b := range group {
		b.symbol.Params, b.def.TypeParams = params, vars
		c.TypeWork -= model.CopyWork * len(params) * len(b.early)
		for _, mention := range b.early {
			mention.TypeArgs = args
		}
	}
	c.Exhausted(group[0].symbol.Span)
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

func (c *checker) checkBody(b *binding, t *model.Type) {
	first, name := b.decl.Clauses[0], b.symbol.Name
	if !b.hasParams() {
		c.requireResult(first.Body)
		b.def.Body = c.checkUnder(first.Where, first.Body, explain.Goal{Type: t, Role: explain.Role{Format: "`%s`", Name: name}})
		return
	}
	var clauses []clause
	for _, cl := range b.decl.Clauses {
		if len(cl.Params) != len(first.Params) {
			c.Errorf(cl.Name.Span, "this clause of `%s` has %s, but the first has %d", name, explain.Count(len(cl.Params), "parameter"), len(first.Params))
		}
		clauses = append(clauses, clause{cl.Params, cl.Where, cl.Body})
	}
	b.def.Body = c.checkFunction(b.decl.Span, b.decl.Name, clauses, explain.Goal{Type: t, Role: explain.Role{Format: "`%s`", Name: name}})
}

// checkUnder checks an expression in the scope of a where.
func (c *checker) checkUnder(where []syntax.Decl, body syntax.Expr, want explain.Goal) typed.Expr {
	blocks := c.blocksOf(where)
	if blocks == nil {
		return c.check(body, want)
	}
	return &typed.Let{Node: c.Node(body.At(), want.Type), Defs: c.inferBlock(blocks[0]), Body: c.check(body, want)}
}

func (c *checker) checkLet(e *syntax.Let, want explain.Goal) typed.Expr {
	var (
		result typed.Expr
		hole   = &result  // where the rest of the let goes
		let    *typed.Let // whose Body is the hole, if one's is
	)
	node := c.Node(e.Span, want.Type)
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

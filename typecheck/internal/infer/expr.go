package infer

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
)

// A goal is the type that an expression must have, and why.
type goal struct {
	typ  *ty
	role role
}

// A role names a place in the program for a message. It is only formatted when one is needed.
type role struct {
	format string // takes the index, if that is not 0, and then the name, if there is one
	name   string
	index  int
}

func (r role) String() string {
	switch {
	case r.index > 0:
		return fmt.Sprintf(r.format, r.index, r.name)
	case r.name != "":
		return fmt.Sprintf(r.format, r.name)
	}
	return r.format
}

// use mentions a definition that has no type parameters.
func use(def *typed.Def, span diag.Span) *typed.Var {
	return &typed.Var{Node: typed.Node{Span: span, Type: def.Type}, Def: def}
}

// temporary names the value of an expression.
func temporary(name string, value typed.Expr) *typed.Def {
	return &typed.Def{Name: name, Span: value.At().Span, Type: value.At().Type, Body: value}
}

// placeholder stands for an expression with an error.
func (c *checker) placeholder(span diag.Span, want *ty) typed.Expr {
	c.unify(brokenType(), want)
	return &typed.Literal{Node: c.node(span, want)}
}

// infer checks an expression whose type nothing around it decides.
func (c *checker) infer(expr syntax.Expr) (typed.Expr, *ty) {
	t := c.unknown()
	return c.check(expr, goal{typ: t}), t.find()
}

// check elaborates an expression of the wanted type.
func (c *checker) check(expr syntax.Expr, want goal) typed.Expr {
	span := expr.At()
	if c.exhausted(span) {
		return c.placeholder(span, want.typ)
	}
	if made := c.asLiteral(expr, want.typ); made != nil {
		return made
	}
	switch e := expr.(type) {
	case *syntax.Paren:
		return c.check(e.Expr, want)
	case *syntax.Literal:
		t := c.literalType(e.Value)
		c.expect(span, t, want)
		return &typed.Literal{Node: c.node(span, t), Value: constant(e.Value)}
	case *syntax.Var, *syntax.Prim, *syntax.OpFunc:
		return c.checkCall(span, c.callee(e), nil, want)
	case *syntax.Apply:
		if endsInPipeline(e.Func) {
			return c.checkPipeline(e, want)
		}
		return c.checkCall(span, c.callee(e.Func), e.Args, want)
	case *syntax.Guarded:
		return c.checkGuards(e, want)
	case *syntax.Binary:
		if e.Op == syntax.OpInto {
			return c.checkPipeline(e, want)
		}
		return c.checkCall(span, c.operator(e.Op, e.OpSpan), []syntax.Expr{e.Left, e.Right}, want)
	case *syntax.Negate:
		t := c.unknownOf(classNum)
		operand := c.check(e.Operand, goal{t, role{format: "the operand of `-`"}})
		c.expect(span, t, want)
		return &typed.Prim{Node: c.node(span, t), Op: typed.OpNeg, Args: []typed.Expr{operand}}
	case *syntax.Delay:
		t := newType(typed.KindDelay, c.unknown())
		body := c.check(e.Body, goal{typ: t.args[0]})
		c.expect(span, t, want)
		return &typed.Delay{Node: c.node(span, t), Body: body}
	case *syntax.Lambda:
		lambda := c.checkFunction(span, syntax.Name{Place: e.Place}, []clause{{params: e.Params, body: e.Body}}, want)
		c.explainLambda(e)
		return lambda
	case *syntax.Fix:
		self := c.references[&e.Self].symbol
		c.setType(self, nil, newType(typed.KindDelay, want.typ))
		return &typed.Fix{Node: c.node(span, want.typ), Self: self.def, Body: c.check(e.Body, want)}
	case *syntax.Let:
		return c.checkLet(e, want)
	case *syntax.If:
		cond := c.check(e.Cond, goal{c.builtin.boolean, role{format: "the condition"}})
		later := laterBranch(want, "like the `then` branch, the `else` branch")
		return c.branch(c.node(span, want.typ), cond, c.check(e.Then, want), c.check(e.Else, later))
	case *syntax.Case:
		return c.checkCase(e, want)
	case *syntax.Tuple:
		return c.checkTuple(e, want)
	case *syntax.List:
		return c.checkList(e, want)
	case *syntax.Record:
		return c.checkRecord(e, want)
	case *syntax.Update:
		return c.checkUpdate(e, want)
	case *syntax.Access:
		return c.checkAccess(e, want)
	case *syntax.Annotated:
		return c.checkAnnotated(e, want)
	}
	return c.placeholder(span, want.typ)
}

// laterBranch gives the goal of every branch but the first, which is what decides a type that is still unknown.
func laterBranch(want goal, format string) goal {
	if want.typ.find().isUnknown() {
		want.role = role{format: format}
	}
	return want
}

func constant(v syntax.Value) typed.Constant {
	return typed.Constant{Int: v.Int, Float: v.Float, Text: v.Text}
}

func (c *checker) literalType(v syntax.Value) *ty {
	switch v.Kind {
	case syntax.IntLiteral:
		return c.unknownOf(classNum)
	case syntax.FloatLiteral:
		return c.builtin.float
	case syntax.CharLiteral:
		return c.builtin.char
	case syntax.StringLiteral:
		return c.builtin.string
	}
	return c.builtin.unit
}

// mention elaborates the name of anything but a constructor.
func (c *checker) mention(ref reference, span diag.Span) (typed.Expr, *ty) {
	s, b := ref.symbol, ref.symbol.binding
	if ref.afresh() {
		if c.marks.Recursive[b.def] = true; b.decl == nil {
			return project(b, s, span, true), s.typ
		}
	}
	t, args := c.instantiate(s)
	v := &typed.Var{Node: c.node(span, t), Def: s.def, TypeArgs: c.exportAll(args, span), Afresh: ref.afresh()}
	switch {
	case b == nil:
	case b.open:
		b.early = append(b.early, v)
	case ref.from == b:
		b.selfArgs = append(b.selfArgs, args)
	}
	return v, t
}

// branch builds if cond then yes else no.
func (c *checker) branch(node typed.Node, cond, yes, no typed.Expr) typed.Expr {
	arm := func(ctor *typed.Ctor, body typed.Expr) typed.Clause {
		return typed.Clause{Patterns: []typed.Pattern{&typed.PatCtor{Node: cond.At(), Ctor: ctor}}, Body: body}
	}
	ctors := c.builtin.bool.Ctors
	return &typed.Case{Node: node, Subject: cond, Clauses: []typed.Clause{arm(ctors[1], yes), arm(ctors[0], no)}}
}

// A clause is one clause of a function, or all of a lambda.
type clause struct {
	params []syntax.Pattern
	where  []syntax.Decl
	body   syntax.Expr
}

// checkFunction elaborates the clauses of a definition, or a lambda, which has a name without text.
func (c *checker) checkFunction(span diag.Span, name syntax.Name, clauses []clause, want goal) typed.Expr {
	arity := len(clauses[0].params)
	types := c.unknowns(arity + 1)
	t := funcType(types...)
	fits := c.unify(t, want.typ) == nil
	result := goal{types[arity], role{format: "the result of this function"}}
	kind := coverage.Lambda
	if name.Text != "" {
		result.role, kind = role{"the result of `%s`", name.Text, 0}, coverage.Function
	}

	lambda := &typed.Lambda{Node: c.node(span, t)}
	errors := c.errors
	for i := range arity {
		c.preferList(types[i], len(clauses), func(row int) syntax.Pattern {
			if params := clauses[row].params; i < len(params) {
				return params[i]
			}
			return nil
		})
	}
	for _, cl := range clauses {
		var patterns []typed.Pattern
		body := result
		for i, param := range cl.params {
			paramType := brokenType()
			if len(cl.params) == arity {
				paramType = types[i]
			} else {
				body = goal{typ: brokenType()}
			}
			patterns = append(patterns, c.checkPattern(param, paramType))
		}
		lambda.Clauses = append(lambda.Clauses, typed.Clause{Patterns: patterns, Body: c.checkUnder(cl.where, cl.body, body), Guarded: c.canFail(cl.body)})
	}
	switch have := arrows(want.typ); {
	case fits || c.errors > errors:
	case name.Text != "" && have < arity:
		c.errorf(name.Span, "`%s` is defined with %s, but its type `%s` takes %d", name.Text, count(arity, "parameter"), c.show(want.typ), have)
	default:
		c.expect(name.Span, t, want)
	}
	c.cover(coverage.Match{Kind: kind, Name: name.Text, Span: name.Span, Clauses: lambda.Clauses})
	return lambda
}

// arrows counts the arguments that a type is known to take.
func arrows(t *ty) (n int) {
	for t = t.find(); t.kind == typed.KindFunc; t = t.args[1].find() {
		n++
	}
	return n
}

// paramTypes gives the types of the first n parameters of a function type.
func paramTypes(t *ty, n int) []*ty {
	params := make([]*ty, n)
	for i := range params {
		params[i], t = t.find().args[0], t.find().args[1]
	}
	return params
}

func (c *checker) cover(m coverage.Match) { c.matches = append(c.matches, match{m, c.owner}) }

func (c *checker) checkCase(e *syntax.Case, want goal) typed.Expr {
	subject, t := c.infer(e.Subject)
	later := laterBranch(want, "like the arms above it, this arm")
	node, kind := c.node(e.Span, want.typ), coverage.Case
	if e.Rec {
		c.recArms++
		defer func() { c.recArms-- }()
	}
	c.preferList(t, len(e.Arms), func(row int) syntax.Pattern { return e.Arms[row].Pattern })
	var clauses []typed.Clause
	for _, arm := range e.Arms {
		var pattern typed.Pattern
		if e.Rec {
			pattern, kind = c.checkRecPattern(arm.Pattern, t, want.typ), coverage.Rec
		} else {
			pattern = c.checkPattern(arm.Pattern, t)
		}
		clauses = append(clauses, typed.Clause{Patterns: []typed.Pattern{pattern}, Body: c.check(arm.Body, want), Guarded: c.canFail(arm.Body)})
		want = later
	}
	head := e.Span
	head.End = e.Subject.At().End
	c.cover(coverage.Match{Kind: kind, Span: head, Clauses: clauses})
	if e.Rec {
		c.checkRecSubject(e.Subject.At(), t)
		return &typed.Rec{Node: node, Subject: subject, Clauses: clauses}
	}
	return &typed.Case{Node: node, Subject: subject, Clauses: clauses}
}

// shaped checks an expression that is made of parts. Where its outermost form fits the goal, the parts inherit their
// types from it, so that an error points at a part. Otherwise the error shows the type of the whole.
func (c *checker) shaped(span diag.Span, t *ty, want goal, checkParts func()) {
	fits, errors := c.unify(t, want.typ) == nil, c.errors
	checkParts()
	if !fits && c.errors == errors {
		c.expect(span, t, want)
	}
}

func (c *checker) checkTuple(e *syntax.Tuple, want goal) typed.Expr {
	t := newType(typed.KindTuple, c.unknowns(len(e.Items))...)
	tuple := &typed.Tuple{Node: c.node(e.Span, t)}
	c.shaped(e.Span, t, want, func() {
		for i, item := range e.Items {
			tuple.Items = append(tuple.Items, c.check(item, goal{t.args[i], role{"component %d of this %s", "tuple", i + 1}}))
		}
	})
	return tuple
}

func (c *checker) checkList(e *syntax.List, want goal) typed.Expr {
	t := c.builtin.list.of(c.unknown())
	list := &typed.List{Node: c.node(e.Span, t)}
	c.shaped(e.Span, t, want, func() {
		for _, item := range e.Items {
			list.Items = append(list.Items, c.check(item, goal{t.args[0], role{format: "each item of this list"}}))
		}
	})
	return list
}

// checkAnnotated treats an annotation with type variables of its own like a local definition with that signature.
func (c *checker) checkAnnotated(e *syntax.Annotated, want goal) typed.Expr {
	vars, t := c.schemeOf(syntax.Scheme{Type: e.Type})
	annotated := goal{t, role{format: "by its annotation, this"}}
	if len(vars) == 0 {
		body := c.check(e.Expr, annotated)
		c.expect(e.Span, t, want)
		return body
	}
	outerVars, outerFields, errors := len(c.typeVars), len(c.fieldUses), c.errors
	c.typeVars = slices.Concat(c.typeVars, vars)
	c.level++
	s := &Symbol{Span: e.Span, meaning: meaning{def: temporary("annotated", c.check(e.Expr, annotated))}}
	c.solveFields(outerFields)
	c.level--
	c.holdFields(outerFields)
	c.typeVars = c.typeVars[:outerVars]
	if c.errors == errors && !c.isValue(e.Expr) {
		c.errorf(e.Type.At(), "this expression is computed once, so it has one type, but `%s` stands for any type", vars[0].Name).
			Hint = "write the type that you need in its place"
	}
	c.setType(s, paramsOf(vars), t)
	body, instance := c.mention(reference{symbol: s}, e.Span)
	c.expect(e.Span, instance, want)
	return &typed.Let{Node: body.At(), Defs: []*typed.Def{s.def}, Body: body}
}

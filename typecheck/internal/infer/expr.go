package infer

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// use mentions a definition that has no type parameters.
func use(def *typed.Def, span diag.Span) *typed.Var {
	return &typed.Var{Node: typed.Node{Span: span, Type: def.Type}, Def: def}
}

// temporary names the value of an expression.
func temporary(name string, value typed.Expr) *typed.Def {
	return &typed.Def{Name: name, Span: value.At().Span, Type: value.At().Type, Body: value}
}

// placeholder stands for an expression with an error.
func (c *checker) placeholder(span diag.Span, want *model.Type) typed.Expr {
	c.Unify(model.BrokenType(), want)
	return &typed.Literal{Node: c.Node(span, want)}
}

// infer checks an expression whose type nothing around it decides.
func (c *checker) infer(expr syntax.Expr) (typed.Expr, *model.Type) {
	t := c.Unknown()
	return c.check(expr, explain.Goal{Type: t}), t.Find()
}

// check elaborates an expression of the wanted type.
func (c *checker) check(expr syntax.Expr, want explain.Goal) typed.Expr {
	span := expr.At()
	if c.Exhausted(span) {
		return c.placeholder(span, want.Type)
	}
	if made := c.asLiteral(expr, want.Type); made != nil {
		return made
	}
	switch e := expr.(type) {
	case *syntax.Paren:
		return c.check(e.Expr, want)
	case *syntax.Literal:
		t := c.literalType(e.Value)
		c.Expect(span, t, want)
		return &typed.Literal{Node: c.Node(span, t), Value: constant(e.Value)}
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
		t := c.UnknownOf(model.ClassNum)
		operand := c.check(e.Operand, explain.Goal{Type: t, Role: explain.Role{Format: "the operand of `-`"}})
		c.Expect(span, t, want)
		return &typed.Prim{Node: c.Node(span, t), Op: typed.OpNeg, Args: []typed.Expr{operand}}
	case *syntax.Delay:
		t := model.NewType(typed.KindDelay, c.Unknown())
		body := c.check(e.Body, explain.Goal{Type: t.Args[0]})
		c.Expect(span, t, want)
		return &typed.Delay{Node: c.Node(span, t), Body: body}
	case *syntax.Lambda:
		lambda := c.checkFunction(span, syntax.Name{Place: e.Place}, []clause{{params: e.Params, body: e.Body}}, want)
		c.ExplainLambda(e)
		return lambda
	case *syntax.Fix:
		self := c.references[&e.Self].symbol
		c.setType(self, nil, model.NewType(typed.KindDelay, want.Type))
		return &typed.Fix{Node: c.Node(span, want.Type), Self: self.Def, Body: c.check(e.Body, want)}
	case *syntax.Let:
		return c.checkLet(e, want)
	case *syntax.If:
		cond := c.check(e.Cond, explain.Goal{Type: c.Builtin.Boolean, Role: explain.Role{Format: "the condition"}})
		later := laterBranch(want, "like the `then` branch, the `else` branch")
		return c.branch(c.Node(span, want.Type), cond, c.check(e.Then, want), c.check(e.Else, later))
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
	return c.placeholder(span, want.Type)
}

// laterBranch gives the goal of every branch but the first, which is what decides a type that is still unknown.
func laterBranch(want explain.Goal, format string) explain.Goal {
	if want.Type.Find().IsUnknown() {
		want.Role = explain.Role{Format: format}
	}
	return want
}

func constant(v syntax.Value) typed.Constant {
	return typed.Constant{Int: v.Int, Float: v.Float, Text: v.Text}
}

func (c *checker) literalType(v syntax.Value) *model.Type {
	switch v.Kind {
	case syntax.IntLiteral:
		return c.UnknownOf(model.ClassNum)
	case syntax.FloatLiteral:
		return c.Builtin.Float
	case syntax.CharLiteral:
		return c.Builtin.Char
	case syntax.StringLiteral:
		return c.Builtin.String
	}
	return c.Builtin.Unit
}

// mention elaborates the name of anything but a constructor.
func (c *checker) mention(ref reference, span diag.Span) (typed.Expr, *model.Type) {
	s, b := ref.symbol, ref.binding
	if ref.afresh() {
		if c.marks.Recursive[b.def] = true; b.decl == nil {
			return project(b, s, span, true), s.Typ
		}
	}
	t, args := c.Instantiate(s)
	v := &typed.Var{Node: c.Node(span, t), Def: s.Def, TypeArgs: c.ExportAll(args, span), Afresh: ref.afresh()}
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
	ctors := c.Builtin.Bool.Ctors
	return &typed.Case{Node: node, Subject: cond, Clauses: []typed.Clause{arm(ctors[1], yes), arm(ctors[0], no)}}
}

// A clause is one clause of a function, or all of a lambda.
type clause struct {
	params []syntax.Pattern
	where  []syntax.Decl
	body   syntax.Expr
}

// checkFunction elaborates the clauses of a definition, or a lambda, which has a name without text.
func (c *checker) checkFunction(span diag.Span, name syntax.Name, clauses []clause, want explain.Goal) typed.Expr {
	arity := len(clauses[0].params)
	types := c.Unknowns(arity + 1)
	t := model.FuncType(types...)
	fits := c.Unify(t, want.Type) == nil
	result := explain.Goal{Type: types[arity], Role: explain.Role{Format: "the result of this function"}}
	kind := coverage.Lambda
	if name.Text != "" {
		result.Role, kind = explain.Role{Format: "the result of `%s`", Name: name.Text}, coverage.Function
	}

	lambda := &typed.Lambda{Node: c.Node(span, t)}
	errors := c.Errors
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
			paramType := model.BrokenType()
			if len(cl.params) == arity {
				paramType = types[i]
			} else {
				body = explain.Goal{Type: model.BrokenType()}
			}
			patterns = append(patterns, c.checkPattern(param, paramType))
		}
		lambda.Clauses = append(lambda.Clauses, typed.Clause{Patterns: patterns, Body: c.checkUnder(cl.where, cl.body, body), Guarded: c.canFail(cl.body)})
	}
	switch have := model.Arrows(want.Type); {
	case fits || c.Errors > errors:
	case name.Text != "" && have < arity:
		c.Errorf(name.Span, "`%s` is defined with %s, but its type `%s` takes %d", name.Text, explain.Count(arity, "parameter"), c.Show(want.Type), have)
	default:
		c.Expect(name.Span, t, want)
	}
	c.cover(coverage.Match{Kind: kind, Name: name.Text, Span: name.Span, Clauses: lambda.Clauses})
	return lambda
}

func (c *checker) cover(m coverage.Match) { c.matches = append(c.matches, match{m, c.owner}) }

func (c *checker) checkCase(e *syntax.Case, want explain.Goal) typed.Expr {
	subject, t := c.infer(e.Subject)
	later := laterBranch(want, "like the arms above it, this arm")
	node, kind := c.Node(e.Span, want.Type), coverage.Case
	if e.Rec {
		c.recArms++
		defer func() { c.recArms-- }()
	}
	c.preferList(t, len(e.Arms), func(row int) syntax.Pattern { return e.Arms[row].Pattern })
	var clauses []typed.Clause
	for _, arm := range e.Arms {
		var pattern typed.Pattern
		if e.Rec {
			pattern, kind = c.checkRecPattern(arm.Pattern, t, want.Type), coverage.Rec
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
func (c *checker) shaped(span diag.Span, t *model.Type, want explain.Goal, checkParts func()) {
	fits, errors := c.Unify(t, want.Type) == nil, c.Errors
	checkParts()
	if !fits && c.Errors == errors {
		c.Expect(span, t, want)
	}
}

func (c *checker) checkTuple(e *syntax.Tuple, want explain.Goal) typed.Expr {
	t := model.NewType(typed.KindTuple, c.Unknowns(len(e.Items))...)
	tuple := &typed.Tuple{Node: c.Node(e.Span, t)}
	c.shaped(e.Span, t, want, func() {
		for i, item := range e.Items {
			role := explain.Role{Format: "component %d of this %s", Name: "tuple", Index: i + 1}
			tuple.Items = append(tuple.Items, c.check(item, explain.Goal{Type: t.Args[i], Role: role}))
		}
	})
	return tuple
}

func (c *checker) checkList(e *syntax.List, want explain.Goal) typed.Expr {
	t := c.Builtin.List.Of(c.Unknown())
	list := &typed.List{Node: c.Node(e.Span, t)}
	c.shaped(e.Span, t, want, func() {
		for _, item := range e.Items {
			list.Items = append(list.Items, c.check(item, explain.Goal{Type: t.Args[0], Role: explain.Role{Format: "each item of this list"}}))
		}
	})
	return list
}

// checkAnnotated treats an annotation with type variables of its own like a local definition with that signature.
func (c *checker) checkAnnotated(e *syntax.Annotated, want explain.Goal) typed.Expr {
	vars, t := c.schemeOf(syntax.Scheme{Type: e.Type})
	annotated := explain.Goal{Type: t, Role: explain.Role{Format: "by its annotation, this"}}
	if len(vars) == 0 {
		body := c.check(e.Expr, annotated)
		c.Expect(e.Span, t, want)
		return body
	}
	outerVars, outerFields, errors := len(c.typeVars), len(c.fieldUses), c.Errors
	c.typeVars = slices.Concat(c.typeVars, vars)
	c.Level++
	s := &model.Symbol{Span: e.Span, Meaning: model.Meaning{Def: temporary("annotated", c.check(e.Expr, annotated))}}
	c.solveFields(outerFields)
	c.Level--
	c.holdFields(outerFields)
	c.typeVars = c.typeVars[:outerVars]
	if c.Errors == errors && !c.isValue(e.Expr) {
		c.Errorf(e.Type.At(), "this expression is computed once, so it has one type, but `%s` stands for any type", vars[0].Name).
			Hint = "write the type that you need in its place"
	}
	c.setType(s, paramsOf(vars), t)
	body, instance := c.mention(reference{symbol: s}, e.Span)
	c.Expect(e.Span, instance, want)
	return &typed.Let{Node: body.At(), Defs: []*typed.Def{s.Def}, Body: body}
}

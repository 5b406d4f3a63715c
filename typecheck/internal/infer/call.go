package infer

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// A callee is the start of an application, perhaps to no arguments. It is an ordinary expression, or else something that
// the typed tree only has with all its arguments: a constructor, a primitive or an operator.
type callee struct {
	span  diag.Span
	name  string // "" if it has none
	typ   *ty
	infix bool
	piped []int // the arguments that & passes, in the order in which they are written

	expr  typed.Expr
	arity int
	build func(node typed.Node, args []typed.Expr) typed.Expr
}

func (c *checker) callee(expr syntax.Expr) callee {
	f := callee{span: expr.At()}
	switch e := expr.(type) {
	case *syntax.Paren:
		return c.callee(e.Expr)
	case *syntax.Prim:
		return c.primitive(e)
	case *syntax.OpFunc:
		f = c.operator(e.Op, e.Span)
		f.name, f.infix = "("+f.name+")", false
		if e.Op == syntax.OpAnd || e.Op == syntax.OpOr || e.Op == syntax.OpInto { // as a function, it gets both operands evaluated
			f.expr, f.build = c.asFunction(f), nil
		}
	case *syntax.Var:
		ref := c.references[&e.Path.Name]
		f.name = e.Path.String()
		switch s := ref.symbol; {
		case s == nil || s.typ == nil:
			f.typ = brokenType()
			f.expr = c.placeholder(f.span, f.typ)
		case s == c.builtin.otherwise:
			f.typ, f.build = s.typ, c.constructor(c.builtin.bool.ctors[1])
		case s.Kind == names.CtorSymbol:
			f.typ, _ = c.instantiate(s)
			f.arity, f.build = len(s.fields), c.constructor(s)
		default:
			f.expr, f.typ = c.mention(ref, f.span)
		}
	default:
		f.expr, f.typ = c.infer(expr)
	}
	return f
}

func (c *checker) constructor(s *Symbol) func(typed.Node, []typed.Expr) typed.Expr {
	return func(node typed.Node, args []typed.Expr) typed.Expr {
		switch s {
		case c.builtin.zero:
			return &typed.Literal{Node: node}
		case c.builtin.suc:
			one := &typed.Literal{Node: node, Value: typed.Constant{Int: 1, Float: 1}}
			return &typed.Prim{Node: node, Op: typed.OpAdd, Args: []typed.Expr{args[0], one}}
		}
		return &typed.Construct{Node: node, Ctor: s.ctor, Args: args}
	}
}

// strict makes f the primitive op, which has the given parameter types and result type.
func (f callee) strict(op typed.Op, types ...*ty) callee {
	f.typ, f.arity = funcType(types...), len(types)-1
	f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
		return &typed.Prim{Node: node, Op: op, Args: args}
	}
	return f
}

func sig(t *ty) *ty     { return newType(typed.KindSig, t) }
func later(t *ty) *ty   { return newType(typed.KindLater, t) }
func delayed(t *ty) *ty { return newType(typed.KindDelay, t) }

func (c *checker) primitive(e *syntax.Prim) callee {
	f, a := callee{span: e.Span, name: e.Name}, c.unknown()
	switch e.Name {
	case "never":
		return f.strict(typed.OpNever, later(a))
	case "chan":
		return f.strict(typed.OpChan, newType(typed.KindChan, a))
	case "wait":
		return f.strict(typed.OpWait, newType(typed.KindChan, a), later(a))
	case "watch":
		return f.strict(typed.OpWatch, sig(c.builtin.maybe.of(a)), later(a))
	case "head":
		return f.strict(typed.OpHead, sig(a), a)
	case "tail":
		return f.strict(typed.OpTail, sig(a), later(sig(a)))
	}
	b := c.unknown()
	return f.strict(typed.OpSelect, later(a), later(b), later(c.builtin.selection.of(a, b)))
}

// constrained lists the operators whose two operands have one type, with what it must satisfy.
var constrained = map[syntax.Op]struct {
	op    typed.Op
	class class
}{
	syntax.OpAdd: {typed.OpAdd, classNum}, syntax.OpSub: {typed.OpSub, classNum}, syntax.OpMul: {typed.OpMul, classNum},
	syntax.OpDiv: {typed.OpDiv, classNum}, syntax.OpRem: {typed.OpRem, classNum}, syntax.OpAppend: {typed.OpAppend, classAppend},
	syntax.OpEq: {typed.OpEq, classEq}, syntax.OpNe: {typed.OpNe, classEq},
	syntax.OpLt: {typed.OpLt, classOrd}, syntax.OpLe: {typed.OpLe, classOrd},
	syntax.OpGt: {typed.OpGt, classOrd}, syntax.OpGe: {typed.OpGe, classOrd},
}

func (c *checker) operator(op syntax.Op, span diag.Span) callee {
	f, a, boolean := callee{span: span, name: string(op), infix: true, arity: 2}, c.unknown(), c.builtin.boolean
	if entry, ok := constrained[op]; ok {
		if a.classes = entry.class; entry.class&classPlain != 0 {
			return f.strict(entry.op, a, a, boolean)
		}
		return f.strict(entry.op, a, a, a)
	}
	b := c.unknown()
	switch op {
	case syntax.OpCons:
		return f.strict(typed.OpCons, a, later(sig(a)), sig(a))
	case syntax.OpApplyDelay:
		return f.strict(typed.OpApplyDelay, delayed(funcType(a, b)), delayed(a), delayed(b))
	case syntax.OpApplyLater:
		return f.strict(typed.OpApplyLater, delayed(funcType(a, b)), later(a), later(b))
	case syntax.OpInto:
		f.typ = funcType(a, funcType(a, b), b)
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			return &typed.Apply{Node: node, Func: args[1], Args: args[:1]}
		}
	case syntax.OpPipe:
		f.typ = funcType(funcType(a, b), later(a), later(b))
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr { return c.pipe(node, a, b, args[0], args[1]) }
	case syntax.OpAt:
		f.typ = funcType(b, later(a), later(b))
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			value := temporary("value", args[0])
			c.marks.Eager[value] = true
			ignore := typed.Clause{Patterns: []typed.Pattern{&typed.PatAny{Node: c.node(span, a)}}, Body: use(value, value.Span)}
			constant := &typed.Lambda{Node: c.node(value.Span, funcType(a, b)), Clauses: []typed.Clause{ignore}}
			return &typed.Let{Node: node, Defs: []*typed.Def{value}, Body: c.pipe(node, a, b, constant, args[1])}
		}
	default:
		f.typ = funcType(boolean, boolean, boolean)
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			ctors := c.builtin.bool.Ctors
			if op == syntax.OpAnd {
				return c.branch(node, args[0], args[1], &typed.Construct{Node: node, Ctor: ctors[0]})
			}
			return c.branch(node, args[0], &typed.Construct{Node: node, Ctor: ctors[1]}, args[1])
		}
	}
	return f
}

// pipe builds function |> arg, for a function from a to b.
func (c *checker) pipe(node typed.Node, a, b *ty, function, arg typed.Expr) typed.Expr {
	delay := &typed.Delay{Node: c.node(function.At().Span, delayed(funcType(a, b))), Body: function}
	return &typed.Prim{Node: node, Op: typed.OpApplyLater, Args: []typed.Expr{delay, arg}}
}

// asFunction wraps a constructor, primitive or operator in a lambda.
func (c *checker) asFunction(f callee) typed.Expr {
	var (
		patterns []typed.Pattern
		args     []typed.Expr
	)
	t := f.typ
	for range f.arity {
		node := c.node(f.span, t.args[0])
		param := &typed.Def{Name: "arg", Span: f.span, Type: node.Type}
		patterns, args = append(patterns, &typed.PatAny{Node: node, Def: param}), append(args, use(param, f.span))
		t = t.args[1]
	}
	return &typed.Lambda{Node: c.node(f.span, f.typ), Clauses: []typed.Clause{{Patterns: patterns, Body: f.build(c.node(f.span, t), args)}}}
}

func (f callee) role(arg int) role {
	switch {
	case slices.Contains(f.piped, arg) && f.name == "":
		return role{format: "the left side of `&`"}
	case slices.Contains(f.piped, arg):
		return role{pipedValue, f.name, 0}
	case f.infix && arg == 0:
		return role{leftSide, f.name, 0}
	case f.infix:
		return role{rightSide, f.name, 0}
	case f.name == "":
		return role{"argument %d of this %s", "function", arg + 1}
	}
	return role{argument, f.name, arg + 1}
}

const (
	leftSide   = "the left side of `%s`"
	rightSide  = "the right side of `%s`"
	pipedValue = "what `&` passes to `%s`"
	argument   = "argument %d of `%s`"
)

func (c *checker) checkCall(span diag.Span, f callee, args []syntax.Expr, want goal) typed.Expr {
	errors := c.errors
	if f.infix && f.name == string(syntax.OpCons) { // so that a signature's element type reaches both sides
		c.unify(f.typ.args[1].args[1], want.typ)
	}
	arity := arrows(f.typ)
	checked, results := c.checkArgs(f, args)
	if c.errors > errors && c.errors <= maxErrors {
		c.explainCall(f, paramTypes(f.typ, arity), args)
	}
	t := results[len(args)]
	if c.errors == errors || c.fits(t, want.typ) && !want.typ.find().isUnknown() {
		c.expect(span, t, want)
	} else {
		c.unify(brokenType(), want.typ)
	}

	if let := f.evaluatePipedFirst(checked); let != nil {
		let.Node, let.Body = c.node(span, t), c.call(span, f, checked, results)
		return let
	}
	return c.call(span, f, checked, results)
}

// call builds the application of f. results are as checkArgs gives them.
func (c *checker) call(span diag.Span, f callee, checked []typed.Expr, results []*ty) typed.Expr {
	function, t := f.expr, results[len(checked)]
	switch {
	case f.build == nil:
	case len(checked) < f.arity:
		function = c.asFunction(f)
	default:
		function, checked = f.build(c.node(span, results[f.arity]), checked[:f.arity:f.arity]), checked[f.arity:]
	}
	if len(checked) == 0 {
		return function
	}
	return &typed.Apply{Node: c.node(span, t), Func: function, Args: checked}
}

// checkArgs gives the elaborated arguments, and the type of f applied to none of them, to the first, and so on.
func (c *checker) checkArgs(f callee, args []syntax.Expr) (checked []typed.Expr, results []*ty) {
	checked, results = make([]typed.Expr, len(args)), append(make([]*ty, 0, len(args)+1), f.typ)
	for done := 0; done < len(args); {
		t := results[done].find()
		if t.kind != typed.KindFunc {
			shape := funcType(c.unknown(), c.unknown())
			if c.unify(t, shape) != nil {
				c.notAFunction(f, done, args, t)
				c.unify(brokenType(), shape)
			}
			t = shape
		}
		// Take as many arguments as the type is known to have. Checking them may show that it has more.
		var params []*ty
		for ; t.kind == typed.KindFunc && done+len(params) < len(args); t = t.args[1].find() {
			params, results = append(params, t.args[0]), append(results, t.args[1])
		}
		// Lambdas go last, so that they know the types of their parameters.
		for _, lambdas := range []bool{false, true} {
			for i, param := range params {
				if arg := args[done+i]; isFunction(arg) == lambdas {
					checked[done+i] = c.check(arg, goal{param, f.role(done + i)})
				}
			}
		}
		done += len(params)
	}
	return checked, results
}

package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// A callee is the start of an application, perhaps to no arguments. It is an ordinary expression, or else something that
// the typed tree only has with all its arguments: a constructor, a primitive or an operator.
type callee struct {
	explain.Site
	typ    *model.Type
	symbol *model.Symbol // if it is a name

	expr  typed.Expr
	arity int
	build func(node typed.Node, args []typed.Expr) typed.Expr
}

func (c *checker) callee(expr syntax.Expr) callee {
	f := callee{Site: explain.Site{Span: expr.At()}}
	switch e := expr.(type) {
	case *syntax.Paren:
		return c.callee(e.Expr)
	case *syntax.Prim:
		return c.primitive(e)
	case *syntax.OpFunc:
		f = c.operator(e.Op, e.Span)
		f.Name, f.Infix = "("+f.Name+")", false
		if e.Op == syntax.OpAnd || e.Op == syntax.OpOr || e.Op == syntax.OpInto { // as a function, it gets both operands evaluated
			f.expr, f.build = c.asFunction(f), nil
		}
	case *syntax.Var:
		ref := c.references[&e.Path.Name]
		f.Name, f.symbol = e.Path.String(), ref.symbol
		switch s := ref.symbol; {
		case s == nil || s.Typ == nil:
			f.typ = model.BrokenType()
			f.expr = c.placeholder(f.Span, f.typ)
		case s == c.Builtin.Otherwise:
			f.typ, f.build = s.Typ, c.constructor(c.Builtin.Bool.Constructors[1])
		case s.Kind == names.CtorSymbol:
			f.typ, _ = c.Instantiate(s)
			f.arity, f.build = len(s.Fields), c.constructor(s)
		default:
			f.expr, f.typ = c.mention(ref, f.Span)
		}
	default:
		f.expr, f.typ = c.infer(expr)
		_, f.Delay = f.expr.(*typed.Delay)
	}
	return f
}

func (c *checker) constructor(s *model.Symbol) func(typed.Node, []typed.Expr) typed.Expr {
	return func(node typed.Node, args []typed.Expr) typed.Expr {
		switch s {
		case c.Builtin.Zero:
			return &typed.Literal{Node: node}
		case c.Builtin.Suc:
			one := &typed.Literal{Node: node, Value: typed.Constant{Int: 1, Float: 1}}
			return &typed.Prim{Node: node, Op: typed.OpAdd, Args: []typed.Expr{args[0], one}}
		}
		return &typed.Construct{Node: node, Ctor: s.Ctor, Args: args}
	}
}

// strict makes f the primitive op, which has the given parameter types and result type.
func (f callee) strict(op typed.Op, types ...*model.Type) callee {
	f.typ, f.arity = model.FuncType(types...), len(types)-1
	f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
		return &typed.Prim{Node: node, Op: op, Args: args}
	}
	return f
}

func (c *checker) primitive(e *syntax.Prim) callee {
	f, a := callee{Site: explain.Site{Span: e.Span, Name: e.Name}}, c.Unknown()
	switch e.Name {
	case "never":
		return f.strict(typed.OpNever, model.Later(a))
	case "chan":
		return f.strict(typed.OpChan, model.NewType(typed.KindChan, a))
	case "wait":
		return f.strict(typed.OpWait, model.NewType(typed.KindChan, a), model.Later(a))
	case "watch":
		return f.strict(typed.OpWatch, model.Sig(c.Builtin.Maybe.Of(a)), model.Later(a))
	case "head":
		return f.strict(typed.OpHead, model.Sig(a), a)
	case "tail":
		return f.strict(typed.OpTail, model.Sig(a), model.Later(model.Sig(a)))
	}
	b := c.Unknown()
	return f.strict(typed.OpSelect, model.Later(a), model.Later(b), model.Later(c.Builtin.Selection.Of(a, b)))
}

// constrained lists the operators whose two operands have one type, with what it must satisfy.
var constrained = map[syntax.Op]struct {
	op    typed.Op
	class model.Class
}{
	syntax.OpAdd: {typed.OpAdd, model.ClassNum}, syntax.OpSub: {typed.OpSub, model.ClassNum}, syntax.OpMul: {typed.OpMul, model.ClassNum},
	syntax.OpDiv: {typed.OpDiv, model.ClassNum}, syntax.OpRem: {typed.OpRem, model.ClassNum}, syntax.OpAppend: {typed.OpAppend, model.ClassAppend},
	syntax.OpEq: {typed.OpEq, model.ClassEq}, syntax.OpNe: {typed.OpNe, model.ClassEq},
	syntax.OpLt: {typed.OpLt, model.ClassOrd}, syntax.OpLe: {typed.OpLe, model.ClassOrd},
	syntax.OpGt: {typed.OpGt, model.ClassOrd}, syntax.OpGe: {typed.OpGe, model.ClassOrd},
}

func (c *checker) operator(op syntax.Op, span diag.Span) callee {
	f, a, boolean := callee{Site: explain.Site{Span: span, Name: string(op), Infix: true}, arity: 2}, c.Unknown(), c.Builtin.Boolean
	if entry, ok := constrained[op]; ok {
		if a.Classes = entry.class; entry.class&model.ClassPlain != 0 {
			return f.strict(entry.op, a, a, boolean)
		}
		return f.strict(entry.op, a, a, a)
	}
	b := c.Unknown()
	switch op {
	case syntax.OpCons:
		return f.strict(typed.OpCons, a, model.Later(model.Sig(a)), model.Sig(a))
	case syntax.OpApplyDelay:
		return f.strict(typed.OpApplyDelay, model.Delayed(model.FuncType(a, b)), model.Delayed(a), model.Delayed(b))
	case syntax.OpApplyLater:
		return f.strict(typed.OpApplyLater, model.Delayed(model.FuncType(a, b)), model.Later(a), model.Later(b))
	case syntax.OpInto:
		f.typ = model.FuncType(a, model.FuncType(a, b), b)
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			return &typed.Apply{Node: node, Func: args[1], Args: args[:1]}
		}
	case syntax.OpPipe:
		f.typ = model.FuncType(model.FuncType(a, b), model.Later(a), model.Later(b))
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr { return c.pipe(node, a, b, args[0], args[1]) }
	case syntax.OpAt:
		f.typ = model.FuncType(b, model.Later(a), model.Later(b))
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			value := temporary("value", args[0])
			c.marks.Eager[value] = true
			ignore := typed.Clause{Patterns: []typed.Pattern{&typed.PatAny{Node: c.Node(span, a)}}, Body: use(value, value.Span)}
			constant := &typed.Lambda{Node: c.Node(value.Span, model.FuncType(a, b)), Clauses: []typed.Clause{ignore}}
			return &typed.Let{Node: node, Defs: []*typed.Def{value}, Body: c.pipe(node, a, b, constant, args[1])}
		}
	default:
		f.typ = model.FuncType(boolean, boolean, boolean)
		f.build = func(node typed.Node, args []typed.Expr) typed.Expr {
			ctors := c.Builtin.Bool.Ctors
			if op == syntax.OpAnd {
				return c.branch(node, args[0], args[1], &typed.Construct{Node: node, Ctor: ctors[0]})
			}
			return c.branch(node, args[0], &typed.Construct{Node: node, Ctor: ctors[1]}, args[1])
		}
	}
	return f
}

// pipe builds function |> arg, for a function from a to b.
func (c *checker) pipe(node typed.Node, a, b *model.Type, function, arg typed.Expr) typed.Expr {
	delay := &typed.Delay{Node: c.Node(function.At().Span, model.Delayed(model.FuncType(a, b))), Body: function}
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
		node := c.Node(f.Span, t.Args[0])
		param := &typed.Def{Name: "arg", Span: f.Span, Type: node.Type}
		patterns, args = append(patterns, &typed.PatAny{Node: node, Def: param}), append(args, use(param, f.Span))
		t = t.Args[1]
	}
	return &typed.Lambda{Node: c.Node(f.Span, f.typ), Clauses: []typed.Clause{{Patterns: patterns, Body: f.build(c.Node(f.Span, t), args)}}}
}

func (c *checker) checkCall(span diag.Span, f callee, args []syntax.Expr, want explain.Goal) typed.Expr {
	errors, mark := c.Errors, c.Mark()
	if f.Infix && f.Name == string(syntax.OpCons) { // so that a signature's element type reaches both sides
		c.Unify(f.typ.Args[1].Args[1], want.Type)
	}
	arity := model.Arrows(f.typ)
	checked, results := c.checkArgs(f, args)
	if c.Errors > errors && c.Errors <= explain.MaxErrors {
		c.ExplainCall(f.Site, model.ParamTypes(f.typ, arity), args)
	}
	t := results[len(args)]
	if c.Errors == errors || c.Fits(t, want.Type) && !want.Type.Find().IsUnknown() {
		c.Expect(span, t, want)
	} else {
		c.Unify(model.BrokenType(), want.Type)
	}
	if c.Errors > errors && c.Errors <= explain.MaxErrors {
		c.ExplainShadow(f.Site, f.symbol, model.ParamTypes(f.typ, arity), explain.Call{Span: span, Args: args, Result: want.Type}, mark)
	}

	if let := f.evaluatePipedFirst(checked); let != nil {
		let.Node, let.Body = c.Node(span, t), c.call(span, f, checked, results)
		return let
	}
	return c.call(span, f, checked, results)
}

// call builds the application of f. results are as checkArgs gives them.
func (c *checker) call(span diag.Span, f callee, checked []typed.Expr, results []*model.Type) typed.Expr {
	function, t := f.expr, results[len(checked)]
	switch {
	case f.build == nil:
	case len(checked) < f.arity:
		function = c.asFunction(f)
	default:
		function, checked = f.build(c.Node(span, results[f.arity]), checked[:f.arity:f.arity]), checked[f.arity:]
	}
	if len(checked) == 0 {
		return function
	}
	return &typed.Apply{Node: c.Node(span, t), Func: function, Args: checked}
}

// checkArgs gives the elaborated arguments, and the type of f applied to none of them, to the first, and so on.
func (c *checker) checkArgs(f callee, args []syntax.Expr) (checked []typed.Expr, results []*model.Type) {
	checked, results = make([]typed.Expr, len(args)), append(make([]*model.Type, 0, len(args)+1), f.typ)
	for done := 0; done < len(args); {
		t := results[done].Find()
		if t.Kind != typed.KindFunc {
			shape := model.FuncType(c.Unknown(), c.Unknown())
			if c.Unify(t, shape) != nil {
				c.NotAFunction(f.Site, done, args, t)
				c.Unify(model.BrokenType(), shape)
			}
			t = shape
		}
		// Take as many arguments as the type is known to have. Checking them may show that it has more.
		var params []*model.Type
		for ; t.Kind == typed.KindFunc && done+len(params) < len(args); t = t.Args[1].Find() {
			params, results = append(params, t.Args[0]), append(results, t.Args[1])
		}
		// Lambdas go last, so that they know the types of their parameters.
		for _, lambdas := range []bool{false, true} {
			for i, param := range params {
				if arg := args[done+i]; isFunction(arg) == lambdas {
					checked[done+i] = c.check(arg, explain.Goal{Type: param, Role: f.Role(done + i)})
				}
			}
		}
		done += len(params)
	}
	return checked, results
}

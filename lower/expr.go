package lower

import (
	"fmt"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// expr appends the evaluation of e, and gives its value.
func (s *scope) expr(bd *core.Builder, e typed.Expr) *core.Var {
	t, span := s.typeOf(e.At().Type), e.At().Span
	if outer := bd.Span; span.File != nil {
		bd.Span = span
		defer func() { bd.Span = outer }()
	}
	switch e := e.(type) {
	case *typed.Literal:
		return &core.Var{Type: t, Lit: &e.Value}
	case *typed.Var, *typed.Lambda, *typed.Apply:
		return s.apply(bd, e, nil)
	case *typed.Let:
		s.let(bd, e.Defs)
		return s.expr(bd, e.Body)
	case *typed.Case:
		return s.matchClauses(bd, t, []*core.Var{s.expr(bd, e.Subject)}, e.Clauses)
	case *typed.Unmatched:
		return bd.Op(t, core.OpFail)
	case *typed.Rec:
		return bd.Call(s.rec(e), s.expr(bd, e.Subject))
	case *typed.Fix:
		var unfold *core.Func
		unfold = s.function(s.name, span, nil, t, func(in *core.Builder) *core.Var {
			s.bind(e.Self, in.Add(s.types.Of(core.Delay, t), core.Bind{Op: core.OpClosure, Func: unfold}))
			return s.expr(in, e.Body)
		})
		return bd.Call(unfold)
	case *typed.Delay:
		if s.prog.Source.Stored != nil {
			return s.suspend(bd, t, core.OpClosure, e)
		}
		return s.delay(bd, t, func(in *core.Builder) *core.Var { return s.expr(in, e.Body) })
	case *typed.Construct:
		return bd.Construct(t.Ctors[e.Ctor.Index], s.exprs(bd, e.Args)...)
	case *typed.Tuple:
		return bd.Construct(t.Ctors[0], s.exprs(bd, e.Items)...)
	case *typed.List:
		if e != s.topBody && t.Plain() && isTable(e) {
			return read(bd, s.table(t, e))
		}
		return list(bd, t, s.exprs(bd, e.Items))
	case *typed.Prim:
		return s.prim(bd, t, e)
	}
	panic(fmt.Sprintf("lower: unknown expression %T", e))
}

func (s *scope) exprs(bd *core.Builder, es []typed.Expr) []*core.Var {
	values := make([]*core.Var, len(es))
	for i, e := range es {
		values[i] = s.expr(bd, e)
	}
	return values
}

func list(bd *core.Builder, t *core.Type, items []*core.Var) *core.Var {
	if len(items) > 1 {
		return bd.Op(t, core.OpList, items...)
	}
	result := bd.Construct(t.Ctors[core.CtorNil])
	if len(items) == 1 {
		result = bd.Construct(t.Ctors[core.CtorCons], items[0], result)
	}
	return result
}

func (s *scope) lambda(e *typed.Lambda) *core.Func {
	params, result := parameters(s.typeOf(e.Type), len(e.Clauses[0].Patterns))
	for i, param := range params {
		param.Ignored = s.prog.Source.Stored != nil && e.Ignores(i) // otherwise dropUnused finds these, and more
	}
	return s.function(s.name, e.Span, params, result, func(bd *core.Builder) *core.Var {
		return s.matchClauses(bd, result, params, e.Clauses)
	})
}

func (s *scope) delay(bd *core.Builder, t *core.Type, body func(*core.Builder) *core.Var) *core.Var {
	return bd.Add(t, core.Bind{Op: core.OpClosure, Func: s.function(s.name, bd.Span, nil, t.Elem(), body)})
}

// apply evaluates e and applies it to args. Where it can see which function e is, the call is direct.
func (s *scope) apply(bd *core.Builder, e typed.Expr, args []*core.Var) *core.Var {
	var value *core.Var
	var f *core.Func
	switch e := e.(type) {
	case *typed.Apply:
		return s.apply(bd, e.Func, append(s.exprs(bd, e.Args), args...))
	case *typed.Var:
		if e.Span.File != nil { // a call is where its function is named, which in a pipeline is not where it starts
			bd.Span = e.Span
		}
		value, f = s.mention(bd, e)
	case *typed.Lambda:
		f = s.lambda(e)
	default:
		value = s.expr(bd, e)
	}
	if f != nil && len(args) < len(f.Params) {
		_, t := parameters(s.typeOf(e.At().Type), len(args))
		return bd.Add(t, core.Bind{Op: core.OpClosure, Func: f, Args: args})
	}
	if f != nil {
		value, args = bd.Call(f, args[:len(f.Params):len(f.Params)]...), args[len(f.Params):]
	}
	if len(args) == 0 {
		return value
	}
	return applyClosure(bd, value, args...)
}

func applyClosure(bd *core.Builder, f *core.Var, args ...*core.Var) *core.Var {
	return bd.Op(f.Type.Result(len(args)), core.OpApply, append([]*core.Var{f}, args...)...)
}

var strictOps = map[typed.Op]core.Op{
	typed.OpAdd: core.OpAdd, typed.OpSub: core.OpSub, typed.OpMul: core.OpMul, typed.OpDiv: core.OpDiv,
	typed.OpRem: core.OpRem, typed.OpNeg: core.OpNeg, typed.OpAppend: core.OpConcat,
	typed.OpEq: core.OpEq, typed.OpNe: core.OpNe, typed.OpLt: core.OpLt, typed.OpLe: core.OpLe,
	typed.OpGt: core.OpGt, typed.OpGe: core.OpGe,
	typed.OpCons: core.OpCons, typed.OpHead: core.OpHead, typed.OpTail: core.OpTail, typed.OpChan: core.OpChan,
	typed.OpNever: core.OpNever, typed.OpWait: core.OpWait, typed.OpWatch: core.OpWatch, typed.OpSelect: core.OpSelect,
	typed.OpUnused: core.OpUnset,
}

func (s *scope) prim(bd *core.Builder, t *core.Type, e *typed.Prim) *core.Var {
	if e.Op == typed.OpApplyLater {
		return s.applyLater(bd, t, e.Args[0], e.Args[1])
	}
	args := s.exprs(bd, e.Args)
	op := strictOps[e.Op]
	switch {
	case e.Op == typed.OpForce:
		return applyClosure(bd, args[0])
	case e.Op == typed.OpApplyDelay:
		return s.delay(bd, t, func(in *core.Builder) *core.Var {
			return applyClosure(in, applyClosure(in, args[0]), applyClosure(in, args[1]))
		})
	case op == core.OpConcat && t.Kind == core.List:
		return bd.Call(s.appendLists(t), args...)
	case op >= core.OpEq && op <= core.OpGe:
		return s.comparison(bd, ieee, op, args[0], args[1])
	}
	return bd.Op(t, op, args...)
}

// applyLater is f <|> x. Where f is written as a delay, which |> always is, no Delay is built.
func (s *scope) applyLater(bd *core.Builder, t *core.Type, f, x typed.Expr) *core.Var {
	if s.prog.Source.Stored != nil {
		return s.suspend(bd, t, core.OpThen, f.(*typed.Delay), x)
	}
	arrived := &core.Var{Type: s.typeOf(x.At().Type).Elem()}
	var body func(*core.Builder) *core.Var
	if written, ok := f.(*typed.Delay); ok {
		body = func(in *core.Builder) *core.Var { return s.apply(in, written.Body, []*core.Var{arrived}) }
	} else {
		delayed := s.expr(bd, f)
		body = func(in *core.Builder) *core.Var { return applyClosure(in, applyClosure(in, delayed), arrived) }
	}
	then := s.function(s.name, f.At().Span, []*core.Var{arrived}, t.Elem(), body)
	return bd.Add(t, core.Bind{Op: core.OpThen, Func: then, Args: []*core.Var{s.expr(bd, x)}})
}

package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// eval is the evaluation semantics ⟨t; ε⟩ ⇓ ⟨p; ε'⟩. The environment ε is the machine itself.
func (m *Machine) eval(e typed.Expr, scope *env) value {
	if m.free.skipped[e] {
		return dropped{}
	}
	if m.stackIsFull() {
		return m.onFreshStack(func() value { return m.eval(e, scope) })
	}
	m.depth++
	outer := m.origin
	v := m.reduce(e, scope)
	m.origin = outer
	m.depth--
	return v
}

// reduce has one case for each rule. A rule whose last premise gives its result loops, so tail calls take no stack.
func (m *Machine) reduce(t typed.Expr, scope *env) value {
	for {
		m.spend(1)
		switch e := t.(type) {
		case *typed.Literal:
			return literal(e.Value, scope.kind(e.Type))

		case *typed.Var:
			if asksIfPlain(e) {
				return &goCall{e.Def, []value{m.boolean(isPlainKind(scope.kind(e.TypeArgs[0])))}}
			}
			if readsBefore(e) {
				return &goCall{e.Def, []value{e.Type.Args[1].Args[0]}}
			}
			if gathers(e.Def) {
				return &goCall{def: &typed.Def{Extern: e.Def.Extern, Type: e.Type}}
			}
			if !unfolds(e) {
				return m.valueOf(e, scope)
			}
			m.passThrough(e.Span)
			t, scope = e.Def.Body, instantiate(e, scope, scope)

		case *typed.Lambda:
			return &closure{lambda: e, env: m.capture(e, scope)}

		case *typed.Delay:
			return &delayed{body: e.Body, env: m.capture(e, scope)}

		case *typed.Tuple:
			return tuple(m.evalAll(e.Items, scope)...)

		case *typed.List:
			return m.list(m.evalAll(e.Items, scope))

		case *typed.Construct:
			return construct(e.Ctor, m.evalAll(e.Args, scope)...)

		case *typed.Apply:
			m.passThrough(e.Func.At().Span)
			f, last := m.eval(e.Func, scope), len(e.Args)-1
			for _, arg := range e.Args[:last] {
				f = m.apply(f, m.eval(arg, scope))
			}
			arg := m.eval(e.Args[last], scope)
			c, ok := f.(*closure)
			if !ok || !c.needsOneMore() {
				return m.apply(f, arg)
			}
			t, scope = m.enter(c, arg)

		case *typed.Let:
			t, scope = e.Body, m.define(e.Defs, scope)

		case *typed.Case:
			t, scope = m.choose(e.Clauses, scope, m.eval(e.Subject, scope))

		case *typed.Rec:
			m.passThrough(e.Span)
			t, scope = m.choose(e.Clauses, scope, m.unroll(e, scope, m.eval(e.Subject, scope)))

		case *typed.Fix: // t[delay (fix x. t) / x]
			t, scope = e.Body, scope.bind(e.Self, &delayed{body: e, env: m.capture(e, scope)})

		case *typed.Prim:
			m.passThrough(e.Span)
			return m.primitive(e, m.evalAll(e.Args, scope))

		default:
			panic(faultf("no rule evaluates a %T", e))
		}
	}
}

func (m *Machine) evalAll(exprs []typed.Expr, scope *env) []value {
	values := make([]value, len(exprs))
	for i, e := range exprs {
		values[i] = m.eval(e, scope)
	}
	return values
}

func literal(c typed.Constant, kind typed.Kind) value {
	switch kind {
	case typed.KindInt:
		return c.Int
	case typed.KindNat:
		return nat(c.Int)
	case typed.KindFloat:
		return c.Float
	case typed.KindChar:
		return rune(c.Int)
	case typed.KindString:
		return c.Text
	}
	return unit{}
}

// valueOf gives the value that the mentions of a name share, or those at one type if it is a polymorphic constant.
func (m *Machine) valueOf(v *typed.Var, scope *env) value {
	found := scope.lookup(name{def: v.Def})
	c, ok := found.(*constant)
	if !ok {
		return found
	}
	var kinds []byte
	for _, t := range v.TypeArgs {
		kinds = append(kinds, byte(scope.kind(t)))
	}
	if c.instances[string(kinds)] == nil {
		c.instances[string(kinds)] = m.eval(v.Def.Body, instantiate(v, scope, c.env))
	}
	return c.instances[string(kinds)]
}

// instantiate adds to inner the type parameters of the definition that v mentions in scope. For a mention that unfolds,
// the rest of what the body needs is in scope already, since those names count as free wherever it is mentioned.
func instantiate(v *typed.Var, scope, inner *env) *env {
	for i, p := range v.Def.TypeParams {
		inner = &env{name{typeVar: p}, scope.kind(v.TypeArgs[i]), inner}
	}
	return inner
}

// define evaluates, in order, the definitions whose mentions share a value.
func (m *Machine) define(defs []*typed.Def, scope *env) *env {
	for _, d := range defs {
		switch {
		case d.Extern != nil:
			scope = scope.bind(d, m.call(d, nil))
		case len(d.TypeParams) == 0:
			scope = scope.bind(d, m.eval(d.Body, scope))
		case d.IsConstant() && !m.free.skipped[d.Body]:
			scope = scope.bind(d, &constant{env: m.capture(d.Body, scope, d.TypeParams...), instances: map[string]value{}})
		}
	}
	return scope
}

// primitive holds the rules for signals, channels and the two modalities, whose arguments have been evaluated.
func (m *Machine) primitive(e *typed.Prim, args []value) value {
	switch e.Op {
	case typed.OpCons:
		return m.allocate(args[0], args[1])
	case typed.OpHead:
		return m.read(args[0].(*signal)).head
	case typed.OpTail:
		return &tailOf{args[0].(*signal)}
	case typed.OpChan:
		return &channel{}
	case typed.OpNever:
		return never{}
	case typed.OpWait:
		return &waitOn{args[0].(*channel)}
	case typed.OpWatch:
		return &watchOf{args[0].(*signal)}
	case typed.OpSelect:
		return &selectOf{left: args[0], right: args[1]}
	case typed.OpApplyDelay:
		return &delayedApply{f: args[0], arg: args[1]}
	case typed.OpApplyLater:
		return &laterApply{f: args[0], arg: args[1]}
	case typed.OpForce:
		return m.force(args[0])
	case typed.OpUnused:
		return dropped{}
	}
	return m.operate(e.Op, args)
}

// apply evaluates the application of one value to another.
func (m *Machine) apply(f, arg value) value {
	switch f := f.(type) {
	case *closure:
		if f.needsOneMore() {
			return m.eval(m.enter(f, arg))
		}
		arg = m.free.trims[parameter{f.lambda, len(f.args)}].of(arg)
		return &closure{lambda: f.lambda, env: f.env, args: append(slices.Clip(f.args), arg)}
	case *goCall:
		return m.call(f.def, append(slices.Clip(f.args), arg))
	case *fmap:
		return m.fmap(f, f.shape, arg)
	case *composed:
		return m.nested(func() value { return m.apply(f.outer, m.apply(f.inner, arg)) })
	case identity:
		return arg
	case *mapSignal: // map f (x :: xs) = f x :: (map f |> xs)
		l := arg.(*signal)
		return m.allocate(m.apply(f.f, m.read(l).head), &laterApply{f: &delayedValue{f}, arg: &tailOf{l}})
	case *mkSig:
		return m.allocate(arg, &laterApply{f: &delayedValue{f}, arg: f.source})
	}
	panic(faultf("a %T is applied to an argument", f))
}

func (c *closure) needsOneMore() bool { return len(c.args)+1 == len(c.lambda.Clauses[0].Patterns) }

func (m *Machine) enter(c *closure, last value) (typed.Expr, *env) {
	var few [4]value
	return m.choose(c.lambda.Clauses, c.env, append(append(few[:0], c.args...), last)...)
}

// force evaluates the t of a value delay t.
func (m *Machine) force(d value) value {
	switch d := d.(type) {
	case *delayed:
		return m.eval(d.body, d.env)
	case *delayedApply:
		return m.nested(func() value { return m.apply(m.force(d.f), m.force(d.arg)) })
	case *delayedValue:
		return d.v
	}
	panic(faultf("a %T is used as a Delay", d))
}

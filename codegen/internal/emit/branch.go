package emit

import (
	"maps"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes the bindings that have Cases. A clause that fails does nothing: control falls out of the statements
// around it, and the next clause comes after those.

// A scope is the statements of a Go block, which may have the same names as the blocks beside it.
type scope struct {
	body    []jen.Code
	locals  Namespace
	fails   bool  // control can fall out of it because a clause has failed
	repeats int   // its self calls
	guard   guard // its only statement, if that is one
}

// A guard is an if without an else.
type guard struct {
	statement jen.Code
	test      operand
	body      []jen.Code
}

func (w *writer) scope(block *core.Block, to target) (s scope) {
	locals, failed := w.locals, w.failed
	w.locals, w.failed = maps.Clone(locals), false
	repeats := w.repeats
	s.body = w.nested(func() { w.block(block, to) })
	s.locals, s.fails, s.repeats = w.locals, w.failed, w.repeats-repeats
	if len(s.body) == 1 && s.body[0] == w.guard.statement {
		s.guard = w.guard
	}
	w.locals, w.failed = locals, failed || s.fails
	return s
}

func (w *writer) control(b *core.Bind, to target) {
	if b.Op == core.OpTry {
		w.try(b, to)
		return
	}
	x := b.Args[0]
	w.prepareSubject(b)
	if len(b.Cases) == 2 {
		w.either(b, to)
		return
	}
	arms := make([]arm, len(b.Cases))
	for i, c := range b.Cases {
		arms[i] = arm{c.Ctor, w.scope(c.Body, to).body}
	}
	if x.Type.Ctors != nil {
		w.add(w.branch(w.expr(x), arms)...)
		return
	}
	w.add(jen.Switch(w.typed(x)).BlockFunc(func(cases *jen.Group) {
		for i, a := range arms[:len(arms)-1] {
			cases.Case(w.expr(b.Cases[i].Lit)).Block(a.body...)
		}
		cases.Default().Block(arms[len(arms)-1].body...)
	}))
}

// prepareSubject gives what a Switch looks at a variable, unless one test mentions it once.
func (w *writer) prepareSubject(b *core.Bind) {
	x := b.Args[0]
	if l := w.layout(x.Type); x.Type.Kind != core.Bool && (len(b.Cases) != 2 || x.Type.Ctors == nil || l.null != nil && l.tagged) {
		w.atom(x)
	}
}

// either writes a Switch of two arms, with an else only if control can fall out of both.
func (w *writer) either(b *core.Bind, to target) {
	arms := [2]scope{w.scope(b.Cases[0].Body, to), w.scope(b.Cases[1].Body, to)}
	for i, a := range arms {
		other := arms[1-i]
		switch {
		case b == w.f.Body.Last() && len(w.out) == 0 && a.repeats > 0 && other.repeats == 0:
			w.add(jen.For(w.test(b, i).code).Block(w.nested(func() {
				w.add(a.body...)
				w.dropLast(w.repeat)
			})...))
			w.repeats = 0
		case b == w.f.Body.Last() && len(w.out) == 0 && a.repeats == 0 && other.repeats > 0:
			continue
		case len(other.body) == 0 || !to.fallsThrough() && !a.fails && len(a.body) > 0:
			w.when(w.test(b, i), a)
		default:
			continue
		}
		if len(other.body) > 0 {
			w.add(other.body...)
		}
		w.locals = other.locals
		return
	}
	w.add(jen.If(w.test(b, 0).code).Block(arms[0].body...).Else().Block(arms[1].body...))
}

// when writes an if without an else. If all that it does is another, the two become one.
func (w *writer) when(test operand, then scope) {
	w.guard = guard{test: test, body: then.body}
	if then.guard.statement != nil {
		w.guard = guard{test: both(test, then.guard.test), body: then.guard.body}
	}
	w.guard.statement = jen.If(w.guard.test.code).Block(w.guard.body...)
	w.add(w.guard.statement)
}

// test gives the condition for arm i of a Switch that has two.
func (w *writer) test(b *core.Bind, i int) operand {
	x, first := b.Args[0], b.Cases[0]
	if first.Lit != nil {
		return operand{code: jen.Add(w.expr(x)).Op([]string{"==", "!="}[i]).Add(w.expr(first.Lit))}
	}
	c := first.Ctor
	switch {
	case i == 1 && len(x.Type.Ctors) > 2:
		return operand{code: jen.Op("!").Parens(w.Is(w.primary(x), c))}
	case i == 1:
		c = x.Type.Ctors[1-c.Index]
	}
	if x.Type.Kind == core.Bool && c.Index == core.CtorTrue {
		return w.operand(x)
	}
	return operand{code: w.Is(w.primary(x), c)}
}

// choose defines the variable of a binding that has Cases. If one of two arms has nothing to do, its value comes first,
// and the other arm may replace it.
func (w *writer) choose(b *core.Bind) {
	var local jen.Code
	assign := target{take: func(v *core.Var) { w.add(jen.Add(local).Op("=").Add(w.argument(v))) }}
	idle := -1
	for i, c := range b.Cases {
		if w.isAtHand(c.Body) {
			idle = i
		}
	}
	if b.Op == core.OpTry || len(b.Cases) != 2 || idle < 0 {
		local = w.declareLocal(b.Var)
		w.add(jen.Var().Add(local, w.GoType(b.Var.Type)))
		w.control(b, assign)
		return
	}
	w.prepareSubject(b)
	w.block(b.Cases[idle].Body, target{take: func(v *core.Var) { w.define(b.Var, operand{code: w.typed(v)}) }})
	local = w.expr(b.Var)
	w.when(w.test(b, 1-idle), w.scope(b.Cases[1-idle].Body, assign))
}

// isAtHand reports whether a block only yields a variable, a literal or a constant.
func (w *writer) isAtHand(block *core.Block) bool {
	last := block.Last()
	if len(block.Binds) != 1 || last == nil || last.Op != core.OpConstruct {
		return len(block.Binds) == 0
	}
	l := w.layout(last.Var.Type)
	return len(last.Args) == 0 && (!l.boxed || last.Ctor == l.null)
}

// try writes one case after the other. If control is to fall out of the end, both go in a switch that the first can
// break out of.
func (w *writer) try(b *core.Bind, to target) {
	failed := w.failed
	if !to.fallsThrough() {
		w.block(b.Cases[0].Body, to)
		w.failed = failed
		w.block(b.Cases[1].Body, to)
		return
	}
	first, label, locals, breaks := to, w.labels.Fresh("match"), w.locals, false
	first.exit = func() {
		breaks = true
		w.add(jen.Break().Id(label))
	}
	w.locals = maps.Clone(locals)
	cases := jen.Switch().Block(jen.Default().Block(w.nested(func() {
		w.block(b.Cases[0].Body, first)
		w.block(b.Cases[1].Body, to)
	})...))
	w.locals, w.failed = locals, failed
	if breaks {
		cases = jen.Id(label).Op(":").Line().Add(cases)
	}
	w.add(cases)
}

package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A target says what becomes of a block's value.
type target struct {
	// take writes the statements that receive it.
	take func(*core.Var)
	// special, if it is set, may write the binding that the block ends with in a better way, and reports whether it did.
	special func(*core.Block) bool
	// exit leaves the block afterwards. If it is nil, control falls out of the end, unless take has returned.
	exit    func()
	returns bool
}

func (t target) fallsThrough() bool { return t.exit == nil && !t.returns }

func (w *writer) block(block *core.Block, to target) {
	last := block.Last()
	for _, b := range block.Binds {
		if b != last {
			w.bind(b, block)
		}
	}
	switch {
	case last == nil:
	case last.Op == core.OpFail:
		w.add(jen.Goto().Id(w.failLabel))
		return
	case last.Cases != nil:
		w.control(last, to)
		return
	case to.special != nil && to.special(block):
		return
	default:
		w.values[last.Var] = w.operation(last)
	}
	to.take(block.Result)
	if to.exit != nil {
		to.exit()
	}
}

func (w *writer) bind(b *core.Bind, in *core.Block) {
	v := b.Var
	switch {
	case b == w.held[in]:
	case b.Cases != nil && w.uses[v] == 0:
		w.control(b, target{take: func(v *core.Var) { w.add(jen.Id("_").Op("=").Add(w.typed(v))) }})
	case b.Cases != nil:
		local := w.declareLocal(v)
		w.add(jen.Var().Add(local, w.GoType(v.Type)))
		w.control(b, target{take: func(v *core.Var) { w.add(jen.Add(local).Op("=").Add(w.expr(v))) }})
	default:
		switch o := w.operation(b); {
		case w.uses[v] == 0:
			w.add(jen.Id("_").Op("=").Add(o.code))
		case w.uses[v] == 1 && w.usedIn[v] == in && o.depth < maxOperandDepth && (v.Name == "" || o.depth == 1 && b.Op != core.OpCall):
			w.values[v] = o
		default:
			w.define(v, o)
		}
	}
}

func (w *writer) control(b *core.Bind, to target) {
	if b.Op == core.OpTry {
		w.try(b, to)
		return
	}
	x := b.Args[0]
	var subject jen.Code
	if x.Type.Kind != core.Bool {
		subject = w.atom(x)
	}
	arms := make([]arm, len(b.Cases))
	for i, c := range b.Cases {
		arms[i] = arm{c.Ctor, w.nested(func() { w.block(c.Body, to) })}
	}
	if len(arms) == 2 {
		test := jen.If(w.test(x, b.Cases[0])).Block(arms[0].body...)
		if to.fallsThrough() {
			w.add(test.Else().Block(arms[1].body...))
		} else {
			w.add(test)
			w.add(arms[1].body...)
		}
		return
	}
	if x.Type.Ctors != nil {
		w.add(w.branch(subject, arms)...)
		return
	}
	w.add(jen.Switch(w.typed(x)).BlockFunc(func(cases *jen.Group) {
		for i, a := range arms[:len(arms)-1] {
			cases.Case(w.expr(b.Cases[i].Lit)).Block(a.body...)
		}
		cases.Default().Block(arms[len(arms)-1].body...)
	}))
}

func (w *writer) test(x *core.Var, c core.Case) jen.Code {
	switch {
	case c.Lit != nil:
		return jen.Add(w.expr(x)).Op("==").Add(w.expr(c.Lit))
	case x.Type.Kind == core.Bool && c.Ctor.Index == core.CtorTrue:
		return w.expr(x)
	}
	return w.Is(w.primary(x), c.Ctor)
}

// try writes the first case in a block of its own, so that a goto out of it passes over no declaration. If control is to
// fall out of the end, both cases go in a switch that the first can break out of.
func (w *writer) try(b *core.Bind, to target) {
	first, done := to, ""
	if to.fallsThrough() {
		first.exit = func() {
			if done == "" {
				done = w.locals.Fresh("match")
			}
			w.add(jen.Break().Id(done))
		}
	}
	outer, next := w.failLabel, w.locals.Fresh("nextClause")
	w.failLabel = next
	tried := jen.Block(w.nested(func() { w.block(b.Cases[0].Body, first) })...)
	w.failLabel = outer
	otherwise := jen.Id(next).Op(":").Line().Block(w.nested(func() { w.block(b.Cases[1].Body, to) })...)
	if done == "" {
		w.add(tried, otherwise)
	} else {
		w.add(jen.Id(done).Op(":").Line().Switch().Block(jen.Default().Block(tried, otherwise)))
	}
}

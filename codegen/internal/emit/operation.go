package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// operation gives the expression for a binding that has no Cases, or is logical.
func (w *writer) operation(b *core.Bind) operand {
	if b.Cases != nil {
		return w.logical(b)
	}
	code, primary := w.operationCode(b)
	depth := 0
	for _, arg := range b.Args {
		depth = max(depth, w.operand(arg).depth)
	}
	w.note(b)
	o := operand{code: code, primary: primary, depth: depth + 1, either: b.Op == core.OpEither}
	switch l := w.layout(b.Var.Type); {
	case w.scatters(b):
		o.parts = w.parts(b)
	case b.Op == core.OpConstruct && b.Ctor == l.null:
		o.bare, o.null = jen.Nil(), true
	case b.Op == core.OpConstruct && l.enum() && b.Var.Type.Kind != core.Bool:
		o.bare = w.tag(b.Ctor)
	case b.Op == core.OpTag && w.layout(b.Args[0].Type).enum():
		o.tagOf = b.Args[0]
	}
	return o
}

func (w *writer) operationCode(b *core.Bind) (code *jen.Statement, primary bool) {
	m, t, args := jen.Id("m"), b.Var.Type, b.Args
	switch b.Op {
	case core.OpShow:
		onStack := jen.Make(jen.Index().Byte(), jen.Lit(0), jen.Lit(showBuffer))
		return jen.String().Call(w.show(onStack, w.expr(args[0]), args[0].Type, jen.False())), true
	case core.OpConstruct:
		return w.construct(b.Ctor, true, w.fields(args)...), false
	case core.OpFind, core.OpInsert, core.OpRemove:
		return w.search(b), true
	case core.OpSeek:
		return w.seek(w.expr(args[0]), w.expr(args[1]), t), true
	case core.OpSlide:
		return w.slide(t).Call(w.exprs(args)...), true
	case core.OpField:
		return w.Field(w.primary(args[0]), b.Ctor, b.Index), true
	case core.OpTag:
		if args[0].Type.Kind == core.Bool {
			return w.RT("BoolTag").Call(w.expr(args[0])), true
		}
		if w.layout(args[0].Type).enum() {
			return jen.Int64().Call(w.expr(args[0])), true
		}
		return w.tagOf(args[0].Type).Call(w.expr(args[0])), true
	case core.OpList:
		return w.list(b), true
	case core.OpUnset:
		return jen.Op("*").New(w.GoType(t)), false
	case core.OpGlobal:
		return w.Global(m, b.Global), true
	case core.OpCall:
		return w.funcName(b.Func).Call(w.marked(b, w.afterMachine(b.Func, m, w.exprs(args))...)...), true
	case core.OpExtern:
		if !b.Extern.Decl.CallsGo() {
			return w.primitive(b.Extern).Call(mapVars(args, w.expr)...), true
		}
		return jen.Id(w.callExtern(b.Extern)).Call(w.marked(b, w.exprs(args)...)...), true
	case core.OpClosure:
		return w.makeClosure(closure{b.Func, len(args), t}, w.exprs(args)), false
	case core.OpApply:
		return w.primary(args[0]).Dot(callMethod(len(args) - 1)).Call(w.marked(b, withMachine(w.exprs(args[1:]))...)...), true
	case core.OpChan:
		return jen.New(w.pointee(t)), true
	case core.OpAfter:
		return m.Dot("After").Call(w.marked(b, w.expr(args[0]))...), true
	case core.OpEvery:
		return m.Dot("Every").Call(w.marked(b, w.expr(args[0]))...), true
	case core.OpNoTimer:
		return m.Dot("NoTimer").Call(), true
	case core.OpNow:
		return m.Dot("Now").Call(), true
	case core.OpHead:
		return w.primary(args[0]).Dot("Head"), true
	case core.OpNote:
		notes := w.stateField(m, "notes", t, "notes"+w.typeName(t.Elem()), w.RT("Notes").Types(w.GoType(t.Elem())))
		return notes.Dot("Note").Call(m, w.expr(args[0]), w.expr(args[1])), true
	case core.OpBefore:
		return w.Saver.Before(t).Call(m, w.expr(args[0])), true
	case core.OpRecall:
		return w.primary(args[0]).Dot("Value"), true
	case core.OpGather:
		return w.gather(b), true
	case core.OpLater:
		return w.makeLater(b.Shape, w.exprs(args)), false
	case core.OpSignal:
		// The fields come first, since any signal that they make must stand before this one.
		fields := w.atoms(args[1:])
		return w.tail(b.Shape).set(w.newSignal(t).Call(w.marked(b, m, w.argument(args[0]))...), fields), true
	case core.OpTicked:
		return w.ticked(b.Leaf, w.atom(args[0]), args[0].Type), b.Leaf != core.OpWatch
	case core.OpAdvance:
		if args[0].Type.Kind == core.Chan {
			return w.primary(args[0]).Dot("Value"), true
		}
		return w.primary(args[0]).Dot("Advance").Call(w.marked(b, m)...), true
	}
	if b.Op > core.OpEither {
		panic(fmt.Sprintf("codegen: unexpected operation %s", b.Op))
	}
	return w.arithmetic(b)
}

// list writes an OpList. One of literals is made once, for all instances.
func (w *writer) list(b *core.Bind) *jen.Statement {
	t := b.Var.Type
	made := w.listFromSlice(t).Call(jen.Index().Add(w.GoType(t.Elem())).Add(items(w.exprs(b.Args))))
	if slices.ContainsFunc(b.Args, func(item *core.Var) bool { return item.Lit == nil }) {
		return made
	}
	return jen.Id(w.Once("list", b, w.program.titles[w.f]+w.typeName(t), func(name string) { w.Declare(jen.Var().Id(name).Op("=").Add(made)) }))
}

// items writes a slice's elements, a few to a line if there are many.
func items(elements []jen.Code) *jen.Statement {
	const perLine = 8
	for i := 0; len(elements) > perLine && i < len(elements); i += perLine {
		elements[i] = jen.Line().Add(elements[i])
	}
	return jen.Values(elements...)
}

// tagOf names the function that gives the index of a value's constructor.
func (g *Generator) tagOf(t *core.Type) *jen.Statement {
	return g.ForType("TagOf", t, func(name string) {
		x := jen.Id("x")
		body := g.Match(x, t, func(c *core.Ctor) []jen.Code { return []jen.Code{jen.Return(jen.Lit(c.Index))} })
		g.Declare(jen.Func().Id(name).Params(jen.Add(x, g.GoType(t))).Int64().Block(body...))
	})
}

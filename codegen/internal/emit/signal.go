package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes what depends only on a signal's type: making one, setting its head, copying it and freeing it.

func (g *Generator) dstParam(t *core.Type) *jen.Statement { return jen.Id("dst").Add(g.GoType(t)) }

// pooled reports whether dead tails of a shape, or dead signals of a type, are kept for reuse.
func (g *Generator) pooled(subject any) bool { return g.Prog.Recycle && g.program.recurs[subject] }

// pool gives the instance's pool for such a subject.
func (g *Generator) pool(subject any) *jen.Statement {
	return g.State(jen.Id("m")).Dot("spares").Index(jen.Lit(intern(g.state.pools, subject)))
}

func intern(numbers map[any]int, key any) int {
	if _, ok := numbers[key]; !ok {
		numbers[key] = len(numbers)
	}
	return numbers[key]
}

// allocate defines a variable that points to an unused elem, and gives values to some of its fields.
func (g *Generator) allocate(variable jen.Code, subject any, elem jen.Code, fields []string, values []jen.Code) jen.Code {
	keyed, targets := make([]jen.Code, len(fields)), make([]jen.Code, len(fields))
	for i, field := range fields {
		keyed[i], targets[i] = jen.Id(field).Op(":").Add(values[i]), jen.Add(variable).Dot(field)
	}
	if !g.pooled(subject) {
		return jen.Add(variable).Op(":=").Op("&").Add(elem).Values(keyed...)
	}
	return jen.List(variable, jen.Id("_")).Op(":=").Add(g.pool(subject)).Dot("Get").Call().Assert(jen.Op("*").Add(elem)).Line().
		If(jen.Add(variable).Op("==").Nil()).Block(jen.Add(variable).Op("=").New(elem)).Line().
		List(targets...).Op("=").List(values...)
}

// newSignal names the function that stores a signal, which must be given a tail at once.
func (g *Generator) newSignal(t *core.Type) *jen.Statement {
	declare := func(name, elem jen.Code) {
		dst, head, sig := jen.Id("dst"), jen.Id("head"), g.RT("Sig").Types(elem)
		g.Declare(jen.Func().Add(name).Params(g.MachineParam(), jen.Add(head, elem)).Op("*").Add(sig).Block(
			g.allocate(dst, t, sig, []string{"Head"}, []jen.Code{head}),
			g.trace(head, t.Elem(), g.RT("Keep")),
			jen.Id("m").Dot("Place").Call(jen.Op("&").Add(dst).Dot("Node")),
			jen.Return(dst),
		))
	}
	if g.pooled(t) || g.Counted(t.Elem()) {
		return g.ForType("New", t, func(name string) { declare(jen.Id(name), g.GoType(t.Elem())) })
	}
	return jen.Id(g.Once("newSignal", nil, "NewSig", func(name string) { // the rest differ only in the type of the head
		declare(jen.Id(name).Types(jen.Id("A").Any()), jen.Id("A"))
	})).Types(g.GoType(t.Elem()))
}

// setHead overwrites the head of dst. If its type is counted, head must be cheap to repeat.
func (g *Generator) setHead(t *core.Type, dst, head jen.Code, parts []part) []jen.Code {
	old, save := jen.Add(dst).Dot("Head"), jen.Null()
	if g.program.callsGo {
		undo := g.stateField(jen.Id("m"), "undo", t, "undo"+g.typeName(t), g.RT("Undo").Types(g.GoType(t.Elem())))
		save = undo.Dot("Save").Call(jen.Id("m"), dst)
	}
	var set assignment
	set.add(old, head, parts)
	return []jen.Code{save, g.trace(head, t.Elem(), g.RT("Keep")), g.trace(old, t.Elem(), g.RT("Drop")), set.code()}
}

// copySignal names the function for the paper's update rule as it stands: dst takes the head and the tail of src.
func (g *Generator) copySignal(t *core.Type) *jen.Statement {
	return g.ForType("Copy", t, func(name string) {
		dst, src := jen.Id("dst"), jen.Id("src")
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), dst, jen.Add(src, g.GoType(t))).Block(append(
			g.setHead(t, dst, jen.Add(src).Dot("Head"), nil),
			g.copyTail(t),
		)...))
		for _, shape := range g.program.tails[t] {
			g.tail(shape).writeCopyTo()
		}
	})
}

// freeSignal gives the statement that lets go of a dead signal's head, and recycles the signal.
func (g *Generator) freeSignal(t *core.Type, signal jen.Code) *jen.Statement {
	drop := func(signal jen.Code) *jen.Statement {
		return g.trace(jen.Add(signal).Dot("Head"), t.Elem(), g.RT("Drop"))
	}
	if !g.pooled(t) {
		return drop(signal)
	}
	return g.ForType("Free", t, func(name string) {
		dst := jen.Id("dst")
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), g.dstParam(t)).Block(
			drop(dst),
			jen.If(jen.Add(dst).Dot("Reusable").Call()).Block(
				jen.Add(dst).Dot("Head").Op("=").Op("*").New(g.GoType(t.Elem())),
				g.pool(t).Dot("Put").Call(dst),
			),
		))
	}).Call(jen.Id("m"), signal)
}

// Signal makes a signal whose tail has the given shape. It evaluates the head and then the fields, none of which may make a signal.
func (g *Generator) Signal(shape *core.Shape, head jen.Code, fields []jen.Code) *jen.Statement {
	return g.tail(shape).set(g.newSignal(shape.Type.Elem()).Call(jen.Id("m"), head), fields)
}

// IsTail reports whether the program ever gives a signal a tail of this shape.
func (g *Generator) IsTail(shape *core.Shape) bool {
	return slices.Contains(g.program.tails[shape.Type.Elem()], shape)
}

package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes what depends only on a signal's type: making one, setting its head, copying it and freeing it.

func (g *Generator) dstParam(t *core.Type) *jen.Statement { return jen.Id("dst").Add(g.GoType(t)) }

// pool gives the instance's pool for a subject, whose Go type is elem.
func (g *Generator) pool(subject any, name string, elem jen.Code) *jen.Statement {
	return g.stateField(jen.Id("m"), "pool", subject, "spare"+name, g.RT("Pool").Types(elem))
}

// allocate gives a pointer to an unused elem.
func (g *Generator) allocate(subject any, name string, elem jen.Code) *jen.Statement {
	if g.Prog.Recycle {
		return g.pool(subject, name, elem).Dot("Get").Call()
	}
	return jen.New(elem)
}

// newSignal names the function that stores a signal, which must be given a tail at once.
func (g *Generator) newSignal(t *core.Type) *jen.Statement {
	return g.ForType("New", t, func(name string) {
		dst, head := jen.Id("dst"), jen.Id("head")
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), jen.Add(head, g.GoType(t.Elem()))).Add(g.GoType(t)).Block(
			jen.Add(dst).Op(":=").Add(g.allocate(t, g.typeName(t), g.pointee(t))),
			g.trace(head, t.Elem(), g.RT("Keep")),
			jen.Add(dst).Dot("Head").Op("=").Add(head),
			jen.Id("m").Dot("Place").Call(jen.Op("&").Add(dst).Dot("Node")),
			jen.Return(dst),
		))
	})
}

// setHead overwrites the head of dst. If its type is counted, head must be cheap to repeat.
func (g *Generator) setHead(t *core.Type, head jen.Code) []jen.Code {
	old, save := jen.Id("dst").Dot("Head"), jen.Null()
	if g.program.callsGo {
		undo := g.stateField(jen.Id("m"), "undo", t, "undo"+g.typeName(t), g.RT("Undo").Types(g.GoType(t.Elem())))
		save = undo.Dot("Save").Call(jen.Id("m"), jen.Id("dst"))
	}
	return []jen.Code{save, g.trace(head, t.Elem(), g.RT("Keep")), g.trace(old, t.Elem(), g.RT("Drop")), jen.Add(old).Op("=").Add(head)}
}

// copySignal names the function for the paper's update rule as it stands: dst takes the head and the tail of src.
func (g *Generator) copySignal(t *core.Type) *jen.Statement {
	return g.ForType("Copy", t, func(name string) {
		dst, src := jen.Id("dst"), jen.Id("src")
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), dst, jen.Add(src, g.GoType(t))).Block(append(
			g.setHead(t, jen.Add(src).Dot("Head")),
			g.copyTail(t),
		)...))
		for _, shape := range g.program.tails[t] {
			g.tail(shape).writeCopyTo()
		}
	})
}

// freeSignal names the function that lets go of a dead signal's head, and recycles the signal.
func (g *Generator) freeSignal(t *core.Type) *jen.Statement {
	return g.ForType("Free", t, func(name string) {
		dst := jen.Id("dst")
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), g.dstParam(t)).BlockFunc(func(body *jen.Group) {
			body.Add(g.trace(jen.Add(dst).Dot("Head"), t.Elem(), g.RT("Drop")))
			if g.Prog.Recycle {
				body.If(jen.Add(dst).Dot("Reusable").Call()).Block(
					jen.Var().Id("zero").Add(g.GoType(t.Elem())),
					jen.Add(dst).Dot("Head").Op("=").Id("zero"),
					g.pool(t, g.typeName(t), g.pointee(t)).Dot("Put").Call(dst),
				)
			}
		}))
	})
}

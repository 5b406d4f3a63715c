package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// updating is the target of code whose result, a signal, becomes the new state of dst.
//
// Where that code ends in h :: t, nothing else can name the signal that it would make, so h and t go straight into dst.
// A call at the end goes to a version of the function that does the same. Any other result is copied, as in the paper.
// If the code is the Update method of dst's tail, own is that tail.
func (w *writer) updating(own *tail, exit jen.Code) target {
	to := target{
		take: func(v *core.Var) { // the call may split a fused tail, which makes signals
			w.add(w.copySignal(v.Type).Call(w.marked(&core.Bind{}, jen.Id("m"), updated(own), w.expr(v))...))
		},
		exit: func() { w.add(exit) },
	}
	to.special = func(block *core.Block) bool {
		switch b := block.Last(); {
		case b.Op == core.OpSkip:
			w.storeTail(b.Shape, b.Args, own)
			w.add(jen.Return(jen.False()))
			return true
		case !w.Prog.InPlace:
			return false
		case w.again(b):
			return true
		case b.Op == core.OpCall:
			w.add(w.funcInto(b.Func).Call(w.marked(b, append([]jen.Code{jen.Id("m"), updated(own)}, w.exprs(b.Args)...)...)...))
		case b.Op == core.OpSignal:
			if w.store(b, own); own != nil && w.isQuiet(b) {
				w.add(jen.Return(jen.False()))
				return true
			}
		default:
			return false
		}
		w.add(exit)
		return true
	}
	return to
}

// updated gives the signal that is updating, in a method of its tail or, if that is nil, in a function.
func updated(own *tail) *jen.Statement {
	if own == nil {
		return jen.Id("dst")
	}
	return jen.Id("self").Dot("sig")
}

// store writes the head and tail that b makes into dst.
func (w *writer) store(b *core.Bind, own *tail) {
	head := b.Args[0]
	if w.Counted(head.Type) {
		w.atom(head)
	}
	w.add(w.setHead(b.Var.Type, updated(own), w.argument(head), w.operand(head).parts)...)
	w.storeTail(b.Shape, b.Args[1:], own)
}

func (w *writer) storeTail(shape *core.Shape, values []*core.Var, own *tail) {
	switch {
	case own == nil:
		w.add(w.tail(shape).reset(w.atoms(values)))
	case own.shape != shape:
		w.add(w.tail(shape).set(updated(own), w.atoms(values)))
	default:
		fields, parts := make([]jen.Code, len(values)), map[int][]part{}
		for i, v := range values {
			if parts[i] = w.operand(v).parts; parts[i] != nil {
				fields[i] = w.expr(v)
			} else if v != w.f.Params[i] {
				fields[i] = w.atom(v)
			}
		}
		w.add(own.overwrite(fields, parts)...)
	}
}

// funcInto names the version of f that updates dst rather than returning a signal.
func (g *Generator) funcInto(f *core.Func) *jen.Statement {
	return jen.Id(g.Once("into", f, g.program.titles[f]+"Into", func(name string) {
		w := g.newWriter(f, nil)
		exit := jen.Return()
		w.loop(w.updating(nil, exit))
		w.dropLast(exit)
		w.finish(jen.Func().Id(name).Params(append([]jen.Code{g.MachineParam(), g.dstParam(f.Result)}, w.params()...)...))
	}))
}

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
		w.failed = true
		return
	case last.Cases != nil && w.isLogical(last):
		w.values[last.Var] = w.logical(last)
	case last.Cases != nil:
		w.control(last, to)
		return
	case to.special != nil && to.special(block):
		return
	case last.Op == core.OpReuse:
		w.overwrite(last)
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
	case b.Op == core.OpShare:
		w.add(w.share(w.expr(b.Args[0]), v.Type))
	case b.Op == core.OpReuse:
		w.overwrite(b)
	case b.Cases != nil && w.uses[v] == 0:
		w.control(b, target{take: func(v *core.Var) { w.add(jen.Id("_").Op("=").Add(w.typed(v))) }})
	case b.Cases != nil && !w.isLogical(b):
		w.choose(b)
	default:
		switch o := w.operation(b); {
		case w.uses[v] == 0:
			w.add(jen.Id("_").Op("=").Add(o.code))
		case !w.putOff(b, o, in):
			w.define(v, o)
		}
	}
}

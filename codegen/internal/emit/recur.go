package emit

import (
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// findRecurring gives the shapes of tail and the types of signal that an instance can make any number of times. Only those
// are worth a pool. The rest are made at the start, or as one of those tails gives way to the next.
func (g *Generator) findRecurring() map[any]bool {
	p := g.Prog
	recurs, repeats, isLater := map[any]bool{}, map[*core.Func]bool{}, map[*core.Func]bool{}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if b.Op == core.OpClosure || b.Op == core.OpLater {
				repeats[b.Code()], isLater[b.Code()] = true, true
			}
		})
	}
	// A tail may update for ever, but it is replaced only once, and without a new signal.
	replaces, loops := map[*core.Bind]bool{}, map[*core.Func]bool{}
	for _, shape := range p.Shapes {
		if f := shape.Advance; f != nil && p.InPlace && !isLater[f] {
			f.Body.Ends(func(end *core.Block) {
				if b := end.Last(); b != nil && (b.Op == core.OpSignal || b.Op == core.OpSkip) {
					replaces[b], loops[f] = true, loops[f] || b.Shape == shape
				}
			})
		}
	}
	made := func(f *core.Func) (binds []*core.Bind) {
		f.Body.Walk(func(b *core.Bind) {
			if !replaces[b] || b.Code() != f {
				binds = append(binds, b)
			}
		})
		return binds
	}
	reached := func(f *core.Func) (funcs []*core.Func) {
		for _, b := range made(f) {
			funcs = append(funcs, b.Code(), b.Split())
		}
		return slices.DeleteFunc(funcs, func(f *core.Func) bool { return f == nil })
	}
	for _, group := range slices.Backward(graph.ComponentsFrom(p.Funcs, reached)) {
		cyclic := len(group) > 1 || slices.Contains(reached(group[0]), group[0])
		for _, f := range group {
			for _, b := range made(f) {
				if !cyclic && !repeats[f] && (!loops[f] || replaces[b]) {
					continue
				}
				repeats[b.Code()], repeats[b.Split()], recurs[b.Shape] = true, true, true
				if b.Op == core.OpSignal && !replaces[b] {
					recurs[b.Var.Type] = true
				}
			}
		}
	}
	for t := range p.Copied() {
		for _, shape := range g.program.tails[t] {
			recurs[shape] = true
		}
	}
	return recurs
}

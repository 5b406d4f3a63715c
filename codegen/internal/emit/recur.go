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
	laters, advances := map[*core.Type][]*core.Func{}, map[*core.Func]bool{}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			switch code := b.Code(); {
			case b.Op == core.OpClosure:
				repeats[code] = true
			case b.Op == core.OpLater && code != nil && !isLater[code]:
				isLater[code], laters[b.Var.Type] = true, append(laters[b.Var.Type], code)
			}
		})
	}
	runs := func(b *core.Bind) []*core.Func {
		switch {
		case b.Op == core.OpAdvance:
			return laters[b.Args[0].Type]
		case b.Op == core.OpLater || b.Code() == nil:
			return nil
		case b.Split() != nil:
			return []*core.Func{b.Code(), b.Split()}
		}
		return []*core.Func{b.Code()}
	}
	// A tail may update for ever, but it is replaced only once, and without a new signal.
	replaces, loops := map[*core.Bind]bool{}, map[*core.Func]bool{}
	for _, shape := range p.Shapes {
		advances[shape.Advance] = true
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
			funcs = append(funcs, runs(b)...)
		}
		return funcs
	}
	for _, group := range slices.Backward(graph.ComponentsFrom(p.Funcs, reached)) {
		// Recursion that waits for nothing ends within a step, and so repeats only if something that calls it does.
		cyclic := slices.ContainsFunc(group, func(f *core.Func) bool {
			return repeats[f] || advances[f] && (len(group) > 1 || slices.Contains(reached(f), f))
		})
		for _, f := range group {
			for _, b := range made(f) {
				if !cyclic && (!loops[f] || replaces[b]) {
					continue
				}
				for _, code := range runs(b) {
					repeats[code] = true
				}
				recurs[b.Shape] = true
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

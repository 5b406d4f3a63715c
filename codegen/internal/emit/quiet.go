package emit

import (
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// A filter or a window is a signal of Maybe that most events set to nothing, and a watch of it lets those pass. So if nothing
// but a watch can wait for signals of some type, their updates to nothing need wake nobody.

// findFollowed gives the types of signal whose every update may matter: to a tail of one, to a keyed collection that has one as
// a member, or to a host that is handed one.
func (g *Generator) findFollowed() map[*core.Type]bool {
	followed := map[*core.Type]bool{}
	for _, f := range g.Prog.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if b.Op == core.OpGather {
				followed[b.Args[1].Type.Result(2)] = true
			}
		})
	}
	for _, shape := range g.Prog.Shapes {
		for _, leaf := range shape.Leaves {
			if leaf.Op == core.OpTail {
				followed[shape.Fields()[leaf.Field].Type] = true
			}
		}
	}
	var handed []*core.Type
	if g.Prog.Main != nil {
		handed = append(handed, g.Prog.Main.Type)
	}
	for _, o := range g.Prog.Outputs { // its own signal never goes back to nothing
		handed = append(handed, o.Item)
	}
	for _, t := range slices.Concat(graph.ComponentsFrom(handed, (*core.Type).Parts)...) {
		followed[t] = true
	}
	return followed
}

// isQuiet reports whether the OpSignal b updates a signal to a nothing that nobody waits for. Saved state may bring tails of
// another build, so a program that can restore it has none.
func (w *writer) isQuiet(b *core.Bind) bool {
	head := w.built[b.Args[0]]
	return head != nil && head.Type.Kind == core.Maybe && head.Index == core.CtorNothing && !w.program.followed[b.Var.Type] && w.Prog.Stored == nil
}

package reuse

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// schedule gives a copy of f's body in an order that spares some sharing. An operation that may well change its operand goes
// after all that does not depend on it. Then (Set.insert x s, Set.member x s) reads first.
//
// A call of f itself for a field of the block's result comes just before that constructor, where the pass expects it.
func (s *pass) schedule(f *core.Func) *core.Block {
	uses := map[*core.Var]int{}
	for _, b := range f.Body.Binds {
		mentions(b, func(v *core.Var) { uses[v]++ })
	}
	var visit func(*core.Block) *core.Block
	visit = func(block *core.Block) *core.Block {
		var early, late, held, end []*core.Bind
		waits, last := map[*core.Var]bool{}, block.Last()
		for _, old := range block.Binds {
			b := *old
			b.Args, b.Cases = slices.Clone(b.Args), slices.Clone(b.Cases)
			for i, c := range b.Cases {
				b.Cases[i].Body = visit(c.Body)
			}
			wait := s.mayChange(old)
			if len(late) > 0 && old != last {
				mentions(old, func(v *core.Var) { wait = wait || waits[v] })
			}
			switch {
			case old == last:
				end = append(end, &b)
			case b.Op == core.OpCall && b.Func == f && uses[b.Var] == 1 && last != nil && last.Op == core.OpConstruct && slices.Contains(last.Args, b.Var):
				held = append(held, &b)
			case wait:
				late, waits[b.Var] = append(late, &b), true
			default:
				early = append(early, &b)
			}
		}
		return &core.Block{Binds: slices.Concat(early, late, held, end), Result: block.Result}
	}
	return visit(f.Body)
}

func (s *pass) mayChange(b *core.Bind) bool {
	givesOwnKind := b.Op == core.OpCall && slices.ContainsFunc(b.Args, func(v *core.Var) bool { return v.Type == b.Var.Type })
	return s.holds(b.Var) && (givesOwnKind || b.Op == core.OpSlide || b.Op == core.OpInsert || b.Op == core.OpRemove)
}

// mentions visits each use of a variable in b and in its arms.
func mentions(b *core.Bind, visit func(*core.Var)) {
	for _, arg := range b.Args {
		visit(arg)
	}
	for _, c := range b.Cases {
		visit(c.Body.Result)
		for _, inner := range c.Body.Binds {
			mentions(inner, visit)
		}
	}
}

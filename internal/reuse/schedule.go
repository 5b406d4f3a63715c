package reuse

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// schedule gives a copy of f's body in an order that spares some sharing. A call that gives a value like one of its operands
// may well change that operand, so it waits until its result is needed. Then (Set.insert x s, Set.member x s) reads first.
//
// A call of f itself for a field of the block's result comes just before that constructor, where the pass expects it.
func (s *pass) schedule(f *core.Func) *core.Block {
	uses := map[*core.Var]int{}
	f.Body.Walk(func(b *core.Bind) { mentions(b, false, func(v *core.Var) { uses[v]++ }) })
	var visit func(*core.Block) *core.Block
	visit = func(block *core.Block) *core.Block {
		out, last := &core.Block{Result: block.Result}, block.Last()
		waiting := map[*core.Var]*core.Bind{}
		var place func(*core.Var)
		place = func(v *core.Var) {
			if b := waiting[v]; b != nil {
				delete(waiting, v)
				mentions(b, false, place)
				out.Binds = append(out.Binds, b)
			}
		}
		var held *core.Bind
		for _, old := range block.Binds {
			b := *old
			b.Cases = slices.Clone(b.Cases)
			for i, c := range b.Cases {
				b.Cases[i].Body = visit(c.Body)
			}
			if old != last {
				waiting[b.Var] = &b
				if b.Op == core.OpCall && b.Func == f && uses[b.Var] == 1 && last != nil && last.Op == core.OpConstruct && slices.Contains(last.Args, b.Var) {
					held = &b
				} else if !s.mayWait(&b, waiting) {
					if b.Cases != nil && len(waiting) > 1 {
						mentions(&b, true, place)
					}
					place(b.Var)
				}
				continue
			}
			last = &b
		}
		for _, b := range block.Binds {
			if held == nil || b.Var != held.Var {
				place(b.Var)
			}
		}
		if held != nil {
			place(held.Var)
		}
		if last != nil {
			out.Binds = append(out.Binds, last)
		}
		return out
	}
	return visit(f.Body)
}

// mayWait reports whether b is such a call, or only wraps the result of one that is waiting.
func (s *pass) mayWait(b *core.Bind, waiting map[*core.Var]*core.Bind) bool {
	switch b.Op {
	case core.OpCall, core.OpSlide:
		return s.holds(b.Var) && slices.ContainsFunc(b.Args, func(v *core.Var) bool { return v.Type == b.Var.Type })
	case core.OpConstruct:
		return slices.ContainsFunc(b.Args, func(v *core.Var) bool { return waiting[v] != nil })
	}
	return false
}

// mentions visits the operands of b and the results of its arms, and if deep is set, all that those mention.
func mentions(b *core.Bind, deep bool, visit func(*core.Var)) {
	for _, arg := range b.Args {
		visit(arg)
	}
	for _, c := range b.Cases {
		if visit(c.Body.Result); deep {
			for _, inner := range c.Body.Binds {
				mentions(inner, true, visit)
			}
		}
	}
}

package recursion

import "rizzo2go/internal/ir/typed"

// A param is one of the parameters that a function takes before any of its body runs.
type param struct {
	node  *node
	index int
}

// A handover says that a place lies in a function which is passed as an argument, and so runs only if that is called.
type handover struct {
	to    param
	outer *handover
}

// noteParams sets the arity and result of n, and remembers the variables that stand for whole parameters. A parameter that a pattern
// takes apart is eager.
func (g *Graph) noteParams(n *node) {
	for lambda, ok := n.def.Body.(*typed.Lambda); ok; lambda, ok = lambda.Clauses[0].Body.(*typed.Lambda) {
		for _, clause := range lambda.Clauses {
			for i, pattern := range clause.Patterns {
				if p, ok := pattern.(*typed.PatAny); !ok {
					g.eager[param{n, n.arity + i}] = true
				} else if p.Def != nil {
					g.paramOf[p.Def] = param{n, n.arity + i}
				}
			}
		}
		n.result = lazily(func() size { return g.sizeOfClauses(lambda.Clauses) })
		if n.arity += len(lambda.Clauses[0].Patterns); len(lambda.Clauses) > 1 {
			break
		}
	}
}

// resolveHandovers finds the eager parameters, which a function might use in the step in which it gets them. What is
// handed to any other cannot run in that step, so it is marked as guarded.
//
// It starts from none being eager, and each mention waits for the one thing that keeps it from counting, so the work is
// linear but for the nesting of local functions.
func (g *Graph) resolveHandovers() {
	// An entry says that a local function can run in the step in which an enclosing one, or itself, is called.
	type entry struct{ local, from *node }
	var (
		entered = map[entry]bool{}
		waiting = map[param][]func(){}
		todo    []func()
		enter   func(entry)
	)
	var whenLive func(h *handover, do func())
	whenLive = func(h *handover, do func()) {
		for ; h != nil; h = h.outer {
			if !g.eager[h.to] {
				waiting[h.to] = append(waiting[h.to], func() { whenLive(h.outer, do) })
				return
			}
		}
		do()
	}
	enter = func(e entry) {
		if entered[e] {
			return
		}
		entered[e] = true
		for _, c := range e.local.calls {
			if !c.guarded && c.to.isInside(e.from) {
				whenLive(c.handed, func() { enter(entry{c.to, e.from}) })
			}
		}
		for _, c := range e.local.paramUses {
			if p := g.paramOf[c.mention.Def]; p.node == e.from {
				whenLive(c.handed, func() {
					g.eager[p], todo = true, append(todo, waiting[p]...)
					delete(waiting, p)
				})
			}
		}
	}
	for _, n := range g.nodes {
		if n.function {
			enter(entry{n, n})
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		todo[0]()
	}
	for _, n := range g.nodes {
		for _, c := range n.calls {
			c.delayed = c.guarded
			c.guarded = g.waits(c.context)
		}
	}
}

// waits reports whether what stands at a place cannot run in the step in which its node does.
func (g *Graph) waits(at context) bool {
	for h := at.handed; h != nil; h = h.outer {
		if !g.eager[h.to] {
			return true
		}
	}
	return at.guarded
}

func (n *node) isInside(outer *node) bool {
	for n = n.parent; n != nil; n = n.parent {
		if n == outer {
			return true
		}
	}
	return false
}

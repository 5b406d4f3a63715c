package recursion

import (
	"cmp"
	"maps"
	"slices"

	"rizzo2go/internal/graph"
)

// The work allowed for one group of functions, counted in arcs and facts that are looked at.
const (
	baseBudget    = 5_000_000
	budgetPerCall = 1000
)

// An arc says that the callee's slot to is no larger than the caller's slot from, or if strict, smaller.
type arc struct {
	from, to slot
	strict   bool
}

func compareEnds(a, b arc) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }

// A change is how sizes change along a path of calls.
type change struct {
	arcs []arc // ordered by compareEnds, one for each pair of ends
	// blame is the call on the path that is likeliest to be at fault, and merit is lower the likelier that is.
	blame *call
	merit int
}

func normalise(arcs []arc) []arc {
	slices.SortFunc(arcs, compareEnds)
	kept := arcs[:0]
	for _, a := range arcs {
		if last := len(kept) - 1; last >= 0 && compareEnds(kept[last], a) == 0 {
			kept[last].strict = kept[last].strict || a.strict
		} else {
			kept = append(kept, a)
		}
	}
	return kept
}

func (g *Graph) changeOf(c *call, fine bool) change {
	var arcs []arc
	limit := func(to slot, s size) {
		for _, b := range s.bounds {
			if fine || !g.places[b.slot].fine {
				arcs = append(arcs, arc{b.slot, to, b.strict})
			}
		}
	}
	// A local definition sees the parameters of the enclosing ones, which are also in scope at the call.
	for outer := c.to.parent; outer != nil; outer = outer.parent {
		for _, p := range outer.params {
			g.match(p.get(), size{}, fine, func(s slot, _ size) { arcs = append(arcs, arc{from: s, to: s}) })
		}
	}
	for i, p := range c.to.params[:min(len(c.to.params), len(c.given))] {
		g.match(p.get(), c.given[i].get(), fine, limit)
	}
	g.budget -= len(arcs)
	result := change{arcs: normalise(arcs), blame: c}
	if result.shrinks() {
		result.merit++
	}
	if c.mention == nil || !c.mention.Afresh { // it only leads to a helper
		result.merit += 2
	}
	return result
}

func (c change) shrinks() bool {
	return slices.ContainsFunc(c.arcs, func(a arc) bool { return a.strict })
}

// then gives the change along a followed by b.
func (g *Graph) then(a, b change) change {
	var arcs []arc
	for _, first := range a.arcs {
		i, _ := slices.BinarySearchFunc(b.arcs, first.to, func(x arc, from slot) int { return cmp.Compare(x.from, from) })
		for ; i < len(b.arcs) && b.arcs[i].from == first.to; i++ {
			arcs = append(arcs, arc{first.from, b.arcs[i].to, first.strict || b.arcs[i].strict})
		}
	}
	g.budget -= 10 + len(a.arcs) + len(arcs)
	if b.merit < a.merit {
		a = b
	}
	return change{normalise(arcs), a.blame, a.merit}
}

// weaker reports whether b shows all that a does. Then whatever descends with a does so with b too.
func (g *Graph) weaker(a, b change) bool {
	g.budget--
	rest := b.arcs
	for _, x := range a.arcs {
		for len(rest) > 0 && compareEnds(rest[0], x) < 0 {
			rest = rest[1:]
		}
		if len(rest) == 0 || compareEnds(rest[0], x) != 0 || x.strict && !rest[0].strict {
			return false
		}
	}
	return true
}

// insert adds c to a set that keeps only its weakest changes, and reports whether the set changed.
func (g *Graph) insert(set []change, c change) ([]change, bool) {
	if slices.ContainsFunc(set, func(old change) bool { return g.weaker(old, c) }) {
		return set, false
	}
	return append(slices.DeleteFunc(set, func(old change) bool { return g.weaker(c, old) }), c), true
}

// descends reports whether repeating a loop for ever would shrink some value for ever: whether a strict arc is on a cycle.
func (c change) descends() bool {
	index := map[slot]int{}
	var successors [][]int
	indexOf := func(s slot) int {
		if _, ok := index[s]; !ok {
			index[s], successors = len(successors), append(successors, nil)
		}
		return index[s]
	}
	for _, a := range c.arcs {
		from, to := indexOf(a.from), indexOf(a.to)
		successors[from] = append(successors[from], to)
	}
	_, of := graph.Components(len(successors), func(i int) []int { return successors[i] })
	return slices.ContainsFunc(c.arcs, func(a arc) bool { return a.strict && of[index[a.from]] == of[index[a.to]] })
}

// decide gives a call on a cycle along which nothing shrinks, or nil. ok is false if that is too much work to find out.
func (g *Graph) decide(gr group) (bad *call, ok bool) {
	// The fields of a large record make much work, so the first try is without them.
	bad, ok = g.decideBy(gr, false)
	if bad == nil && ok {
		return nil, true
	}
	if finer, decided := g.decideBy(gr, true); decided {
		return finer, true
	}
	return bad, ok
}

// decideBy is decide with or without the fine slots.
func (g *Graph) decideBy(gr group, fine bool) (bad *call, ok bool) {
	budget := baseBudget + budgetPerCall*len(gr.calls)
	g.budget = budget
	if bad := g.findLoop(gr, fine, func(arc) bool { return true }); bad != nil || g.budget >= 0 {
		return bad, true
	}
	// The other arguments may be shuffled in any number of ways, while the one at some position simply shrinks.
	g.budget = budget
	for i := 0; i < len(gr.nodes[0].params) && g.budget >= 0; i++ {
		if g.findLoop(gr, fine, func(a arc) bool { return g.places[a.from].position == i && g.places[a.to].position == i }) == nil {
			return nil, g.budget >= 0
		}
	}
	return nil, false
}

// findLoop gives a call on a cycle along which nothing shrinks by the arcs that count, or nil. The answer is void if the
// budget runs out.
//
// It removes the nodes one by one, replacing the paths through each by direct ones. Every cycle shows up as a loop at the
// last of its nodes to go, so a ring or a star of any size takes linear time.
func (g *Graph) findLoop(gr group, fine bool, counts func(arc) bool) *call {
	out, in := map[int]map[int][]change{}, map[int]map[int]bool{}
	for _, n := range gr.nodes {
		out[n.index], in[n.index] = map[int][]change{}, map[int]bool{}
	}
	connect := func(from, to int, c change) {
		out[from][to], _ = g.insert(out[from][to], c)
		in[to][from] = true
	}
	for _, c := range gr.calls {
		direct := g.changeOf(c, fine)
		direct.arcs = slices.DeleteFunc(direct.arcs, func(a arc) bool { return !counts(a) })
		if connect(c.from.index, c.to.index, direct); g.budget < 0 {
			return nil
		}
	}
	nodes := slices.SortedStableFunc(slices.Values(gr.nodes), func(a, b *node) int {
		return cmp.Compare(len(in[a.index])*len(out[a.index]), len(in[b.index])*len(out[b.index]))
	})
	for _, n := range nodes {
		k := n.index
		loops, bad := g.closure(out[k][k])
		if bad != nil {
			return bad
		}
		delete(out[k], k)
		delete(in[k], k)
		targets := slices.Sorted(maps.Keys(out[k]))
		for _, from := range slices.Sorted(maps.Keys(in[k])) {
			arrivals := slices.Clone(out[from][k])
			for _, arrival := range out[from][k] {
				for _, loop := range loops {
					if arrivals, _ = g.insert(arrivals, g.then(arrival, loop)); g.budget < 0 {
						return nil
					}
				}
			}
			delete(out[from], k)
			for _, to := range targets {
				for _, arrival := range arrivals {
					for _, departure := range out[k][to] {
						if connect(from, to, g.then(arrival, departure)); g.budget < 0 {
							return nil
						}
					}
				}
			}
		}
		for _, to := range targets {
			delete(in[to], k)
		}
	}
	return nil
}

// closure gives the weakest changes along any sequence of the loops, or else a call on one that does not descend.
func (g *Graph) closure(loops []change) (all []change, bad *call) {
	for _, loop := range loops {
		if !loop.descends() {
			return nil, loop.blame
		}
	}
	all = slices.Clone(loops)
	// Depth first, since long sequences tend to be the weakest, and make the others needless.
	for stack := slices.Clone(loops); len(stack) > 0 && g.budget >= 0; {
		first := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, loop := range loops {
			next := g.then(first, loop)
			var added bool
			if all, added = g.insert(all, next); !added {
				continue
			}
			if g.budget -= 10 * len(next.arcs); !next.descends() {
				return nil, next.blame
			}
			stack = append(stack, next)
		}
	}
	return all, nil
}

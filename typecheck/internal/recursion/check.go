package recursion

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// Check gives one error for each group of definitions that might not finish, or that needs itself at other types. If
// there is none, it reports the feedback in the given top-level definitions.
func (g *Graph) Check(own []*typed.Def) []diag.Diagnostic {
	scopes := g.traceCopies(own)
	if diagnostics := g.checkCycles(); diagnostics != nil {
		return diagnostics
	}
	return g.checkFeedback(scopes)
}

func (g *Graph) checkCycles() []diag.Diagnostic {
	diagnostics := g.checkInstances()
	refused := make([]bool, len(g.nodes))
	for _, group := range g.cycles(unguarded) {
		i := slices.IndexFunc(group.calls, func(c *call) bool { return c.mention != nil && !c.to.function })
		if i < 0 {
			continue
		}
		diagnostics = append(diagnostics, g.throughValue(group, group.calls[i]))
		for _, n := range group.nodes {
			refused[n.index] = true
		}
	}
	open := func(n *node) bool { return !n.partial && !refused[n.index] }
	for _, group := range g.cycles(func(c *call) bool { return !c.guarded && open(c.from) && open(c.to) }) {
		if bad, ok := g.decide(group); bad != nil {
			diagnostics = append(diagnostics, g.endless(group, bad))
		} else if !ok {
			def := group.nodes[0].def
			diagnostics = append(diagnostics, diag.Diagnostic{
				Span:    def.Span,
				Message: fmt.Sprintf("the recursion of `%s` is too tangled to check", def.Name),
				Hint:    "let one argument shrink in every call, or declare the function `partial`",
			})
		}
	}
	return diagnostics
}

// A group is nodes that all reach each other, with the calls by which they do.
type group struct {
	nodes []*node
	calls []*call
}

func unguarded(c *call) bool { return !c.guarded }

// cycles gives the groups that the calls which count make.
func (g *Graph) cycles(counts func(*call) bool) []group {
	components, of := graph.Components(len(g.nodes), func(i int) (successors []int) {
		for _, c := range g.nodes[i].calls {
			if counts(c) {
				successors = append(successors, c.to.index)
			}
		}
		return successors
	})
	var groups []group
	for _, members := range components {
		var found group
		for _, i := range members {
			found.nodes = append(found.nodes, g.nodes[i])
			for _, c := range g.nodes[i].calls {
				if counts(c) && of[c.to.index] == of[i] {
					found.calls = append(found.calls, c)
				}
			}
		}
		if found.calls != nil {
			groups = append(groups, found)
		}
	}
	return groups
}

// shortestCycle gives the calls of a shortest cycle that ends with last.
func (gr group) shortestCycle(last *call) []*call {
	callers := map[*node][]*call{}
	for _, c := range gr.calls {
		callers[c.to] = append(callers[c.to], c)
	}
	onward := map[*node]*call{last.from: last}
	for queue := []*node{last.from}; onward[last.to] == nil; queue = queue[1:] {
		for _, c := range callers[queue[0]] {
			if onward[c.from] == nil {
				onward[c.from], queue = c, append(queue, c.from)
			}
		}
	}
	cycle := []*call{onward[last.to]}
	for c := cycle[0]; c != last; {
		c = onward[c.to]
		cycle = append(cycle, c)
	}
	return cycle
}

// Partials gives an error for each partial function that the roots reach.
func (g *Graph) Partials(roots []*typed.Def) []diag.Diagnostic {
	var (
		diagnostics []diag.Diagnostic
		queue       []*node
	)
	reachedBy := map[*node]*call{}
	reach := func(n *node, by *call) {
		if _, seen := reachedBy[n]; !seen && n != nil {
			reachedBy[n], queue = by, append(queue, n)
		}
	}
	for _, def := range roots {
		reach(g.nodeOf[def], nil)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if n.def.Partial {
			d := diag.Diagnostic{Span: n.def.Span, Message: fmt.Sprintf("`%s` is `partial`, which --total does not allow", n.def.Name)}
			if by := reachedBy[n]; by != nil {
				d.Notes = []string{fmt.Sprintf("`%s` uses it at %s.", by.from.def.Name, by.span)}
			}
			diagnostics = append(diagnostics, d)
		}
		for _, c := range n.calls {
			reach(c.to, c)
		}
	}
	return diagnostics
}

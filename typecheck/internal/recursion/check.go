package recursion

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// Check gives one error for each group of definitions that might not finish, or that needs itself at other types.
func (g *Graph) Check() []diag.Diagnostic {
	diagnostics := g.checkInstances()
	refused := make([]bool, len(g.nodes))
	for _, group := range g.cycles(func(*node) bool { return true }) {
		i := slices.IndexFunc(group.calls, func(c *call) bool { return c.mention != nil && !c.to.function })
		if i < 0 {
			continue
		}
		diagnostics = append(diagnostics, group.throughValue(group.calls[i]))
		for _, n := range group.nodes {
			refused[n.index] = true
		}
	}
	for _, group := range g.cycles(func(n *node) bool { return !n.partial && !refused[n.index] }) {
		if bad, ok := g.decide(group); bad != nil {
			diagnostics = append(diagnostics, group.endless(bad, g.changeOf(bad).shrinks()))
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

// A group is nodes that all reach each other without a delay, with the calls by which they do.
type group struct {
	nodes []*node
	calls []*call
}

// cycles gives the groups among the included nodes.
func (g *Graph) cycles(included func(*node) bool) []group {
	counts := func(c *call) bool { return !c.guarded && included(c.from) && included(c.to) }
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

// route describes a cycle of more than one call.
func route(cycle []*call) []string {
	const most = 8
	if len(cycle) == 1 {
		return nil
	}
	var steps []string
	for _, c := range cycle[:min(len(cycle), most)] {
		steps = append(steps, fmt.Sprintf("`%s` on line %d", c.to.def.Name, c.span.File.LineOf(c.span.Start)))
	}
	if len(cycle) > most {
		steps = append(steps, fmt.Sprintf("%d more", len(cycle)-most))
	}
	return []string{fmt.Sprintf("With no delay on the way, `%s` uses %s.", cycle[0].from.def.Name, strings.Join(steps, ", which uses "))}
}

// explainTiming recognises a cycle that was meant to wait for an event, and says why it does not.
func explainTiming(d *diag.Diagnostic, cycle []*call) bool {
	for _, c := range slices.Backward(cycle) {
		switch {
		case c.under != nil:
			left := c.under.At().Span.Text()
			if len(left) > 60 || strings.Contains(left, "\n") {
				left = "..."
			}
			d.Notes = append(d.Notes, "`@` evaluates its left side now, so this would never finish.")
			d.Hint = fmt.Sprintf("delay the call: `(\\_ -> %s) |> ...`", left)
			return true
		case c.piped:
			d.Notes = append(d.Notes, "Only the left side of `|>` waits. Its right side is evaluated now.")
			d.Hint = "move the call into the function on the left"
			return true
		}
	}
	return false
}

// explainLambda says why a call inside a lambda is not thereby put off.
func explainLambda(d *diag.Diagnostic, c *call) {
	if c.inLambda {
		d.Notes = append(d.Notes, "A lambda does not wait for an event: whatever receives it could call it at once.")
	}
}

const guardHint = "let it wait for an event, on the left of `|>`: `(\\_ -> ...) |> wait k`"

func (gr group) throughValue(c *call) diag.Diagnostic {
	cycle := gr.shortestCycle(c)
	name := c.span.Text()
	d := diag.Diagnostic{
		Span:    c.span,
		Message: fmt.Sprintf("the value `%s` is needed to compute itself, before any event has arrived", name),
		Notes:   route(cycle),
	}
	if slices.ContainsFunc(cycle, func(c *call) bool { return c.to.def.Partial }) {
		d.Notes = append(d.Notes, "`partial` does not excuse a cycle through a value, which could read a signal that is out of date.")
	}
	switch {
	case explainTiming(&d, cycle):
	case c.to.def.Type.Kind == typed.KindFunc:
		d.Hint = fmt.Sprintf("write out its parameter, so that it is a function: `%s x = ...`", name)
	case c.to.parent != nil && c.from == c.to && c.to.def.Type.Kind != typed.KindSig:
		d.Hint = fmt.Sprintf("under `where`, a name means itself in its own definition; to use an outer `%s`, rename this one", name)
	default:
		explainLambda(&d, c)
		d.Hint = guardHint
	}
	return d
}

// endless reports a call on a cycle that might not end. shrinks says that the call itself makes an argument smaller.
func (gr group) endless(c *call, shrinks bool) diag.Diagnostic {
	cycle := gr.shortestCycle(c)
	def := c.to.def
	d := diag.Diagnostic{
		Span:    c.span,
		Message: fmt.Sprintf("`%s` calls itself before any event has arrived", def.Name),
		Notes:   route(cycle),
	}
	if explainTiming(&d, cycle) {
		return d
	}
	result := def.Type
	for result.Kind == typed.KindFunc {
		result = result.Args[1]
	}
	subtraction := slices.IndexFunc(c.args, func(arg typed.Expr) bool {
		e, ok := arg.(*typed.Prim)
		return ok && (e.Op == typed.OpSub || e.Op == typed.OpDiv || e.Op == typed.OpRem)
	})
	if subtraction < 0 && len(c.args) > 0 && (result.Kind == typed.KindSig || result.Kind == typed.KindLater) {
		explainLambda(&d, c)
		d.Notes, d.Hint = append(d.Notes, "No argument gets smaller on the way, so this might never finish."), guardHint
		return d
	}

	d.Message = fmt.Sprintf("`%s` might call itself for ever: no argument is sure to get smaller", def.Name)
	optOut := fmt.Sprintf("or give up the check with the signature `partial %s : ...`", def.Name)
	switch {
	case subtraction >= 0:
		d.Notes = append(d.Notes, "Arithmetic does not count as smaller. Only a part that a pattern takes out of an argument does.")
		d.Hint = fmt.Sprintf("count down a `Nat` with the patterns `zero` and `suc n`, %s", optOut)
	case c.inRec && !shrinks:
		d.Notes = append(d.Notes, "What `rec` binds never counts as smaller. Each recursive position already holds the pair (original, result).")
		d.Hint = "use that result instead of the call, or take the argument apart with `case`"
	case shrinks:
		d.Notes = append(d.Notes, "This call passes on something smaller, but it can grow again before the next.")
		d.Hint = "keep an argument unchanged in the calls that do not shrink it, " + optOut
	case len(c.args) == 0:
		d.Notes = append(d.Notes, "Here it is passed on without its arguments, so it could be called with any.")
		d.Hint = "walk the list with a second function, or use `rec`, " + optOut
	default:
		d.Notes = append(d.Notes, "An argument is smaller if a pattern took it out of a parameter, as `xs` is in `cons x xs`.")
		d.Hint = "call it on such a part, or wait for an event on the left of `|>`, " + optOut
	}
	return d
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

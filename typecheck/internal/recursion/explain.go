package recursion

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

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
func (g *Graph) explainTiming(d *diag.Diagnostic, cycle []*call) bool {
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
		case g.valueUses[c.value] != nil && g.isForLater(c.value, c.from, map[*typed.Def]bool{}):
			d.Notes = append(d.Notes, "A value under `where` or `let` is evaluated at once, even if it is only used after an event.")
			d.Hint = "move the definition into the function on the left of `|>`, with `let`"
			if name := c.value.Name; c.value.Span.Text() == name {
				d.Hint = fmt.Sprintf("make it a function, `%s _ = ...`, and use it as `%[1]s ()`", name)
			}
			return true
		case c.piped:
			d.Notes = append(d.Notes, "Only the left side of `|>` waits. Its right side is evaluated now.")
			d.Hint = "move the call into the function on the left"
			return true
		}
	}
	return false
}

// isForLater reports whether the node in which a local value stands has no use for it in the present step.
func (g *Graph) isForLater(value *typed.Def, in *node, seen map[*typed.Def]bool) bool {
	if seen[value] {
		return true
	}
	seen[value] = true
	return !slices.ContainsFunc(g.valueUses[value], func(c *call) bool {
		return c.from == in && !g.waits(c.context) && (c.value == nil || !g.isForLater(c.value, in, seen))
	})
}

// explainFeedback recognises a cycle in which a signal is computed from itself, which no delay would mend.
func (g *Graph) explainFeedback(d *diag.Diagnostic, cycle []*call) bool {
	i := slices.IndexFunc(cycle, func(c *call) bool { return g.fates[c.mention].feedsBack() })
	if i < 0 || cycle[i].to.function && slices.ContainsFunc(cycle, func(c *call) bool { return !c.changesNothing() }) {
		return false
	}
	d.Notes = append(d.Notes, "Waiting for an event would not help: each mention would then make a new signal, which starts over.")
	d.Hint = loopHint
	return true
}

// explainLambda says why a call inside a lambda is not thereby put off.
func explainLambda(d *diag.Diagnostic, c *call) {
	if c.inLambda {
		d.Notes = append(d.Notes, "A lambda does not wait for an event: what receives it might call it at once.")
	}
}

const guardHint = "let it wait for an event, on the left of `|>`: `(\\_ -> ...) |> wait k`"

func (g *Graph) throughValue(gr group, c *call) diag.Diagnostic {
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
	case g.explainFeedback(&d, cycle):
	case g.explainTiming(&d, cycle):
	case c.to.def.Type.Kind == typed.KindFunc:
		d.Hint = fmt.Sprintf("write out its parameter, so that it is a function: `%s x = ...`", name)
	case c.to.parent != nil && c.from == c.to && c.to.def.Type.Kind != typed.KindSig:
		d.Hint = fmt.Sprintf("under `where`, a name means itself in its own definition; to use an outer `%s`, rename this one", name)
	case !slices.ContainsFunc(cycle, func(c *call) bool { return isLive(c.to.def.Type) }):
		d.Hint = "a value never changes; to compute each value of a signal from the one before, use `scan` or `Signal.loop`"
	default:
		explainLambda(&d, c)
		d.Hint = guardHint
	}
	return d
}

// endless reports a call on a cycle that might not end.
func (g *Graph) endless(gr group, c *call) diag.Diagnostic {
	cycle, shrinks := gr.shortestCycle(c), g.shrinks(c)
	def := c.to.def
	d := diag.Diagnostic{
		Span:    c.span,
		Message: fmt.Sprintf("`%s` calls itself before any event has arrived", def.Name),
		Notes:   route(cycle),
	}
	if g.explainFeedback(&d, cycle) || g.explainTiming(&d, cycle) {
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
		d.Notes = append(d.Notes, "Here it is passed on without its arguments, and nothing shows that it only gets parts of a parameter.")
		d.Hint = "pass it straight to a polymorphic function like `List.map`, with a part that a pattern took out, " + optOut
	case c.inLambda && c.handed != nil:
		d.Notes = append(d.Notes, "Nothing shows that this lambda only gets parts of a parameter.")
		d.Hint = "call it on a part that a pattern took out, or pass such a part with the lambda to a polymorphic function like `List.map`, " + optOut
	default:
		d.Notes = append(d.Notes, "An argument is smaller if a pattern took it out of a parameter, as `xs` is in `cons x xs`.")
		d.Hint = "call it on such a part, or wait for an event on the left of `|>`, " + optOut
	}
	return d
}

package recursion

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

const loopHint = "feed a signal back with `Signal.loop ticks start (\\before -> ...)`, and compute it there from `before`,\n" +
	"which is `start` at first, and at each update of `ticks` takes the value that the result had"

// A feedback finds the recursive mentions that look like a signal's own past, but make a new signal.
type feedback struct {
	*Graph
	callAt map[*typed.Var]*call
	// The calls on a cycle without a guard, on one without a delay, and on one that is taken whatever the values are.
	structural, undelayed, certain map[*call]bool
	doubled                        map[*call]bool
}

// checkFeedback gives one diagnostic for each recursive group with such a mention.
func (g *Graph) checkFeedback(scopes []*scope) (diagnostics []diag.Diagnostic) {
	if !slices.ContainsFunc(scopes, func(s *scope) bool {
		return slices.ContainsFunc(s.origins, func(v *typed.Var) bool { return g.fates[v].feedsBack() })
	}) {
		return nil
	}
	f := g.newFeedback()
	for _, s := range scopes {
		reported := map[typed.Expr]bool{}
		for _, v := range s.origins {
			if block := s.blockOf[v.Def]; !reported[block] {
				if d, found := f.judge(v); found {
					reported[block], diagnostics = true, append(diagnostics, d)
				}
			}
		}
	}
	return diagnostics
}

func (g *Graph) newFeedback() *feedback {
	onCycles := func(counts func(*call) bool) map[*call]bool {
		on := map[*call]bool{}
		for _, group := range g.cycles(counts) {
			for _, c := range group.calls {
				on[c] = true
			}
		}
		return on
	}
	f := &feedback{
		Graph: g, callAt: map[*typed.Var]*call{}, doubled: map[*call]bool{},
		structural: onCycles(unguarded),
		undelayed:  onCycles(func(c *call) bool { return !c.delayed }),
		certain:    onCycles(func(c *call) bool { return !c.branched && (c.handed == nil || c.guarded) }),
	}
	for _, n := range g.nodes {
		var inputs []*call
		for _, c := range n.calls {
			f.callAt[c.mention] = c
			if f.certain[c] && g.fates[c.mention]&(read|escaped) != 0 && !slices.ContainsFunc(c.args, isNewSource) {
				inputs = append(inputs, c)
			}
		}
		if len(inputs) > 1 {
			f.doubled[inputs[1]] = true
		}
	}
	return f
}

// isNewSource reports whether an argument may give a call a clock of its own.
func isNewSource(arg typed.Expr) bool {
	_, named := arg.(*typed.Var)
	return !named && isLive(arg.At().Type)
}

func (f *feedback) judge(v *typed.Var) (d diag.Diagnostic, found bool) {
	fate, c, name := f.fates[v], f.callAt[v], v.Span.Text()
	if !fate.feedsBack() {
		return d, false
	}
	d = diag.Diagnostic{Severity: diag.Warning, Span: v.Span, Hint: loopHint}
	effect := "The copy starts over, so this does not follow the running signal, and copies can pile up at each event."
	if fate&(awaited|kept) == 0 {
		effect = "The copy starts over, so this reads its first value, not the current one."
	}
	if v.Type.Kind != typed.KindFunc {
		d.Message = fmt.Sprintf("`%s` is part of its own definition here, so each mention makes a new signal", name)
		d.Notes = []string{effect}
		if f.undelayed[c] { // only a function's parameter guards it, and that rule is not there to let such a value in
			d.Severity = diag.Error
		}
		return d, true
	}

	// A function is expected to make a signal at each call, so only the plainest cases count.
	d.Message = fmt.Sprintf("`%s` is part of its own definition here, and each call makes a new signal", name)
	d.Notes = []string{effect}
	switch {
	case c == nil || f.structural[c] || f.shrinks(c):
		return d, false
	case fate == read|peeked:
		return d, true
	case f.doubled[c]:
		d.Notes = []string{"Each copy goes on to make two or more, so their number doubles at each round."}
	case !f.certain[c] || fate&read == 0 || c.args == nil || slices.ContainsFunc(c.args, isInformative):
		return d, false
	}
	return d, !f.makesChannel(c.to.def)
}

// shrinks reports whether a call has a smaller argument, and so is meant to make a different signal.
func (g *Graph) shrinks(c *call) bool {
	g.budget = baseBudget
	return g.changeOf(c, true).shrinks()
}

func isInformative(arg typed.Expr) bool { return arg.At().Type.Kind != typed.KindUnit }

// changesNothing reports whether a call has only names and () as arguments.
func (c *call) changesNothing() bool {
	return !slices.ContainsFunc(c.args, func(arg typed.Expr) bool {
		_, named := arg.(*typed.Var)
		return !named && isInformative(arg)
	})
}

// makesChannel reports whether a call of def can make a channel. Each copy then has events of its own, as the nodes of a
// tree of widgets do.
func (g *Graph) makesChannel(def *typed.Def) (found bool) {
	seen := map[*typed.Def]bool{def: true}
	for todo := []*typed.Def{def}; len(todo) > 0 && !found; todo = todo[1:] {
		typed.Walk(todo[0].Body, func(expr typed.Expr) {
			switch e := expr.(type) {
			case *typed.Prim:
				found = found || e.Op == typed.OpChan
			case *typed.Var:
				if g.nodeOf[e.Def] != nil && !seen[e.Def] && (e.Afresh || isFunction(e.Def.Body)) {
					seen[e.Def], todo = true, append(todo, e.Def)
				}
			}
		})
	}
	return found
}

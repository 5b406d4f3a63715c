package emit

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// This file decides which bindings need no variable, because they can be evaluated where they are used.

// maxRepeats is how often a field may be read in place of a variable that holds it.
const maxRepeats = 3

// putOff makes o, the expression for b, stand wherever b's variable is used, and reports whether it could.
func (w *writer) putOff(b *core.Bind, o operand, in *core.Block) bool {
	v := b.Var
	fragile := b.Pinned || slices.ContainsFunc(b.Args, func(arg *core.Var) bool { return w.operand(arg).fragile })
	switch {
	case w.uses[v] == 1 && w.usedIn[v] == in && o.depth < maxOperandDepth && (o.parts != nil || !explains(b, o)):
		o.cheap = w.repeatable(b, o) && !w.layout(b.Args[0].Type).marked
	case w.repeatable(b, o):
		o.cheap, fragile = true, fragile || w.layout(b.Args[0].Type).marked
	default:
		return false
	}
	if n := len(in.Binds); b.Cases != nil { // it is not known to be safe, unless nothing comes between
		if n < 2 || in.Binds[n-2] != b || in.Binds[n-1].Op != core.OpSwitch {
			return false
		}
	} else if fragile && (w.mayOverwrite(b) || !w.usedInTime(b, in)) {
		return false
	}
	o.fragile = fragile
	w.values[v] = o
	return true
}

// explains reports whether the name of b's variable tells a reader more than its expression does.
func explains(b *core.Bind, o operand) bool {
	obvious := o.depth == 1 && b.Op != core.OpCall || b.Op == core.OpField && b.Ctor.Type.Kind == core.Data
	return b.Var.Name != "" && !obvious && (b.Span.File == nil || !b.Span.File.Library)
}

// repeatable reports whether b reads a field of a variable, and is as plain to read at each use. The part of a tuple is not,
// if the source gives it a name.
func (w *writer) repeatable(b *core.Bind, o operand) bool {
	return b.Op == core.OpField && w.operand(b.Args[0]).cheap && o.depth <= 2 && w.uses[b.Var] <= maxRepeats &&
		(b.Var.Name == "" || b.Ctor.Type.Kind != core.Tuple)
}

// usedInTime reports whether every use of b's variable comes before anything that may overwrite a node.
func (w *writer) usedInTime(b *core.Bind, in *core.Block) bool {
	left := w.uses[b.Var]
	var count func(block *core.Block, from int)
	count = func(block *core.Block, from int) { // the uses up to the first such binding
		for _, later := range block.Binds[from:] {
			overwrites := w.mayOverwrite(later)
			if left == 0 || later == w.held[block] || overwrites && later.Cases != nil && w.isLogical(later) {
				return // a held call comes after its constructor, and Go does not order the reads and calls of one expression
			}
			for _, arg := range later.Args {
				if arg == b.Var {
					left--
				}
			}
			for i, c := range later.Cases {
				if i == 0 || later.Op == core.OpSwitch || !overwrites {
					count(c.Body, 0)
				}
			}
			if overwrites {
				return
			}
		}
		if block.Result == b.Var {
			left--
		}
	}
	count(in, slices.Index(in.Binds, b)+1)
	return left == 0
}

// mayOverwrite is false if b is known to leave every node as it is.
func (g *Generator) mayOverwrite(b *core.Bind) bool {
	switch b.Op {
	case core.OpFind, core.OpSeek, core.OpShare, core.OpGlobal, core.OpFail, core.OpHead, core.OpNow, core.OpTicked:
		return false
	case core.OpSwitch, core.OpTry:
		return slices.ContainsFunc(b.Cases, func(c core.Case) bool { return g.overwritesIn(c.Body) })
	case core.OpCall:
		return g.overwritesIn(b.Func.Body)
	}
	return b.Op > core.OpUnset
}

// overwritesIn is mayOverwrite for a block. Recursion counts as overwriting.
func (g *Generator) overwritesIn(block *core.Block) bool {
	if _, seen := g.overwrites[block]; !seen {
		g.overwrites[block] = true
		g.overwrites[block] = slices.ContainsFunc(block.Binds, g.mayOverwrite)
	}
	return g.overwrites[block]
}

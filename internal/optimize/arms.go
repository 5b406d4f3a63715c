package optimize

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/core"
)

// Arms are compared if they are this small, and no deeper than this below the Switch that they could follow.
const (
	maxSharedSize  = 60
	maxSharedDepth = 3
)

// mergeArms keeps one of the arms of a Switch if they are all alike. Where the block gives the function's result, it also
// lets arms that are alike fail to one copy. It reports whether it changed anything.
func (o *optimizer) mergeArms(block *core.Block, returns bool) (changed bool) {
	last := block.Last()
	for _, b := range block.Binds {
		for _, c := range b.Cases {
			changed = o.mergeArms(c.Body, returns && b == last) || changed
		}
	}
	if last == nil || last.Op != core.OpSwitch {
		return changed
	}
	arms := mostAlike(last)
	if len(arms) < 2 {
		return changed
	}
	shared := *arms[0]
	if !slices.ContainsFunc(last.Cases, func(c core.Case) bool { return !slices.Contains(arms, c.Body) }) {
		block.Binds, block.Result = slices.Concat(block.Binds[:len(block.Binds)-1], shared.Binds), shared.Result
		return true
	}
	if !returns || len(shared.Binds) == 0 || len(failures(block, nil)) > 0 {
		return changed
	}
	t := last.Var.Type
	for _, arm := range arms {
		*arm = *(&core.Builder{Span: last.Span}).Block(func(bd *core.Builder) *core.Var { return bd.Op(t, core.OpFail) })
	}
	bd := &core.Builder{Binds: block.Binds[:len(block.Binds)-1], Span: last.Span}
	first := &core.Block{Binds: []*core.Bind{last}, Result: last.Var}
	block.Result = bd.Add(t, core.Bind{Op: core.OpTry, Cases: []core.Case{{Body: first}, {Body: &shared}}})
	block.Binds = bd.Binds
	return true
}

// mostAlike gives the set of alike arms, under a Switch, that it saves most to write once. They use nothing that the
// Switch binds.
func mostAlike(top *core.Bind) (best []*core.Block) {
	groups, inner, saving := map[string][]*core.Block{}, map[*core.Var]bool{}, -1
	var visit func(b *core.Bind, depth int)
	visit = func(b *core.Bind, depth int) {
		for _, c := range b.Cases {
			if within(c.Body, maxSharedSize) && !mentions(c.Body, inner) {
				key := describeCode(nil, c.Body, func(b *core.Bind) string { return fmt.Sprintf("%p %p %s", b.Func, b.Shape, userLine(b.Span)) })
				groups[key] = append(groups[key], c.Body)
				if saved := (len(groups[key]) - 1) * (size(c.Body) + 1); saved > saving {
					best, saving = groups[key], saved
				}
			}
			if last := c.Body.Last(); last != nil && last.Op == core.OpSwitch && depth < maxSharedDepth {
				for _, b := range c.Body.Binds {
					inner[b.Var] = true
				}
				visit(last, depth+1)
			}
		}
	}
	visit(top, 1)
	return best
}

func mentions(block *core.Block, vars map[*core.Var]bool) bool {
	return vars[block.Result] || slices.ContainsFunc(block.Binds, func(b *core.Bind) bool {
		return slices.ContainsFunc(b.Args, func(v *core.Var) bool { return vars[v] }) ||
			slices.ContainsFunc(b.Cases, func(c core.Case) bool { return mentions(c.Body, vars) })
	})
}

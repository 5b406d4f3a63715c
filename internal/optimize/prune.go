package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// prune gives a copy of a function's body without its unused bindings. If rewrite is not nil, it may change each binding
// that stays, last first, and only what the changed binding mentions counts as used.
func (o *optimizer) prune(body *core.Block, rewrite func(*core.Bind)) *core.Block {
	used := map[*core.Var]bool{}
	var visit func(*core.Block) *core.Block
	visit = func(block *core.Block) *core.Block {
		used[block.Result] = true
		var kept []*core.Bind
		for _, old := range slices.Backward(block.Binds) {
			if !used[old.Var] && !o.mayNotReturn(old) {
				continue
			}
			b := *old
			if rewrite != nil {
				rewrite(&b)
			}
			b.Cases = slices.Clone(b.Cases)
			for i := range b.Cases {
				b.Cases[i].Body = visit(b.Cases[i].Body)
			}
			for _, arg := range b.Args {
				used[arg] = true
			}
			kept = append(kept, &b)
		}
		slices.Reverse(kept)
		return &core.Block{Binds: kept, Result: block.Result}
	}
	return visit(body)
}

// mayNotReturn reports whether b might hang in a partial function or panic in an extern, which the user can observe.
func (o *optimizer) mayNotReturn(b *core.Bind) bool {
	if !o.prog.Partial {
		return false
	}
	switch b.Op {
	case core.OpCall:
		flow := o.flows[b.Func]
		return !o.infoOf(b.Func).leaf && (flow == nil || !flow.pure)
	case core.OpApply:
		return true
	case core.OpAdvance:
		return b.Args[0].Type.Kind == core.Later
	case core.OpExtern:
		return b.Extern.Decl.CallsGo()
	}
	return slices.ContainsFunc(b.Cases, func(c core.Case) bool { return slices.ContainsFunc(c.Body.Binds, o.mayNotReturn) })
}

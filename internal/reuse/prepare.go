package reuse

import (
	"maps"
	"slices"

	"rizzo2go/internal/ir/core"
)

// readBack makes code that uses a value after putting it in a constructor read it from there. The simplifier does the opposite,
// which would give the value two owners. It changes the block, which must be a copy.
func (s *pass) readBack(block *core.Block, moved map[*core.Var]*core.Var) {
	moved, last := maps.Clone(moved), block.Last()
	latest := func(v *core.Var) *core.Var {
		for moved[v] != nil {
			v = moved[v]
		}
		return v
	}
	bd := &core.Builder{}
	for _, b := range block.Binds {
		for i, arg := range b.Args {
			b.Args[i] = latest(arg)
		}
		for _, c := range b.Cases {
			s.readBack(c.Body, moved)
		}
		if bd.Binds, bd.Span = append(bd.Binds, b), b.Span; b.Op != core.OpConstruct || b == last || !s.holds(b.Var) {
			continue
		}
		for i, arg := range b.Args {
			if s.holds(arg) {
				moved[arg] = bd.Field(b.Var, b.Ctor, i)
				moved[arg].Name = arg.Name
			}
		}
	}
	block.Binds, block.Result = bd.Binds, latest(block.Result)
}

// seekOnce lets an OpInsert or an OpRemove start at the node that an earlier OpFind of the same key has reached. The tree cannot have changed
// in between, since it was still needed. It changes the body, which must be a copy.
func seekOnce(body *core.Block) {
	reads, edits := map[*core.Var]*core.Bind{}, false
	body.Walk(func(b *core.Bind) {
		if edits = edits || b.Op == core.OpInsert || b.Op == core.OpRemove; b.Op == core.OpField {
			reads[b.Var] = b
		}
	})
	var same func(x, y *core.Var) bool
	same = func(x, y *core.Var) bool {
		a, b := reads[x], reads[y]
		return x == y || a != nil && b != nil && a.Ctor == b.Ctor && a.Index == b.Index && same(a.Args[0], b.Args[0])
	}
	var visit func(*core.Block, []*core.Bind)
	visit = func(block *core.Block, seeks []*core.Bind) {
		bd := &core.Builder{}
		for _, b := range block.Binds {
			if searched, _ := b.MapOperands(); searched != nil {
				i := slices.IndexFunc(seeks, func(seek *core.Bind) bool { return same(seek.Args[0], b.Args[0]) && same(seek.Args[1], searched) })
				if bd.Span = b.Span; i < 0 && b.Op == core.OpFind {
					bd.Op(searched.Type, core.OpSeek, b.Args[0], searched)
					i, seeks = len(seeks), append(seeks, bd.Binds[len(bd.Binds)-1])
				}
				if i >= 0 && b.Op == core.OpFind { // which emit then takes nothing from but the node
					b.Args = append(slices.Clone(seeks[i].Args), seeks[i].Var)
				} else if i >= 0 {
					b.Args = append(b.Args, seeks[i].Var)
				}
			}
			for _, c := range b.Cases {
				visit(c.Body, seeks)
			}
			bd.Binds = append(bd.Binds, b)
		}
		block.Binds = bd.Binds
	}
	if edits {
		findFirst(body)
		visit(body, nil)
	}
}

// findFirst moves an OpFind that a Try starts with to before it, where the clauses that it falls through to can see it.
func findFirst(block *core.Block) {
	var binds []*core.Bind
	for _, b := range block.Binds {
		for _, c := range b.Cases {
			findFirst(c.Body)
		}
		if b.Op == core.OpTry {
			first := b.Cases[0].Body
			if i := slices.IndexFunc(first.Binds, func(b *core.Bind) bool { return b.Op != core.OpField }); i >= 0 && first.Binds[i].Op == core.OpFind {
				binds, first.Binds = append(binds, first.Binds[:i+1]...), first.Binds[i+1:]
			}
		}
		binds = append(binds, b)
	}
	block.Binds = binds
}

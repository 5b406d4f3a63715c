package reuse

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// A function is what is known of one body, given what other functions take so far.
type function struct {
	*pass
	f     *core.Func
	paths map[*core.Var]*path
	// spares gives the values whose nodes a constructor might overwrite, best first.
	spares map[*core.Bind][]*core.Var
}

func (s *pass) survey(f *core.Func) *function {
	fn := &function{pass: s, f: f, paths: map[*core.Var]*path{}, spares: map[*core.Bind][]*core.Var{}}
	for i, param := range f.Params {
		fn.start(param, &root{owned: s.takes[f][i], open: !s.lent[f]})
	}
	fn.trace(f.Body, nil, nil)
	fn.demand(f.Body, true)
	return fn
}

func (fn *function) start(v *core.Var, r *root) {
	if fn.holds(v) {
		fn.paths[v] = &path{typ: v.Type, root: r}
	}
}

// trace gives each variable its path, and each constructor its spares. Those are among the values whose fields have been
// read, and that have not been given away.
func (fn *function) trace(block *core.Block, reads []*core.Bind, given []*path) {
	for _, b := range block.Binds {
		var sources []*path
		for _, c := range b.Cases {
			fn.trace(c.Body, reads, given)
			sources = append(sources, fn.paths[c.Body.Result])
		}
		for _, o := range fn.operands(b) {
			if o.role == taken {
				sources, given = append(sources, o.path), append(given, o.path)
			}
		}
		switch b.Op {
		case core.OpField:
			if p := fn.paths[b.Args[0]]; p != nil && fn.holds(b.Var) {
				fn.paths[b.Var] = p.part(b.Ctor, b.Index)
			}
			if fn.Marked[b.Ctor.Type] {
				reads = append(reads, b)
			}
		case core.OpConstruct:
			if len(b.Args) > 0 {
				fn.start(b.Var, &root{open: true, sources: sources})
				fn.findSpares(b, reads, given)
			}
		case core.OpSwitch, core.OpTry:
			fn.start(b.Var, &root{open: true, sources: sources})
		case core.OpSeek:
			fn.start(b.Var, &root{sources: []*path{fn.paths[b.Args[1]]}})
		case core.OpHead:
			fn.start(b.Var, &root{})
		case core.OpCall, core.OpApply, core.OpSlide, core.OpInsert, core.OpRemove, core.OpAdvance:
			fn.start(b.Var, &root{owned: true})
		}
	}
}

// maxSpareReads is how far back a constructor looks for a spare.
const maxSpareReads = 64

// findSpares prefers the value that has the most fields in common with b.
func (fn *function) findSpares(b *core.Bind, reads []*core.Bind, given []*path) {
	var spares []*core.Var
	common := map[*path]int{}
	for _, read := range slices.Backward(reads[max(len(reads)-maxSpareReads, 0):]) {
		p := fn.paths[read.Args[0]]
		if read.Ctor != b.Ctor || p == nil || !p.owned && !p.open || slices.ContainsFunc(given, p.within) {
			continue
		}
		if _, seen := common[p]; !seen {
			spares, common[p] = append(spares, read.Args[0]), 0
		}
		if b.Args[read.Index] == read.Var {
			common[p]++
		}
	}
	slices.SortStableFunc(spares, func(x, y *core.Var) int { return common[fn.paths[y]] - common[fn.paths[x]] })
	fn.spares[b] = spares
}

// demand finds the open roots that are worth owning. If kept is set, the block's result is taken.
func (fn *function) demand(block *core.Block, kept bool) {
	if kept {
		fn.want(fn.paths[block.Result])
	}
	for _, b := range slices.Backward(block.Binds) {
		if fn.isView(b) {
			for _, c := range b.Cases {
				fn.demand(c.Body, false)
			}
			continue
		}
		for _, c := range b.Cases {
			fn.demand(c.Body, true)
		}
		for _, o := range fn.operands(b) {
			if o.role == taken {
				fn.want(o.path)
			}
		}
		if spares := fn.spares[b]; len(spares) > 0 {
			fn.paths[spares[0]].owned = true
		}
	}
}

// isView reports whether b makes a value that is only read, so that it need only borrow the parts.
func (fn *function) isView(b *core.Bind) bool {
	p := fn.paths[b.Var]
	return p != nil && !p.owned && (b.Op == core.OpConstruct || b.Cases != nil)
}

// want notes that p is taken. An element is no reason to own its collection, or a lookup would use up its Map.
func (fn *function) want(p *path) {
	if p == nil || !p.open {
		return
	}
	for outer := p.parent; outer != nil; outer = outer.parent {
		if fn.Marked[outer.typ] && fn.groupOf[outer.typ] != fn.groupOf[p.typ] {
			return
		}
	}
	p.owned = true
}

// publish tells callers which parameters the function takes, and reports whether there are new ones.
func (fn *function) publish() (more bool) {
	takes := fn.takes[fn.f]
	for i, param := range fn.f.Params {
		if p := fn.paths[param]; p != nil && p.owned && !takes[i] {
			takes[i], more = true, true
		}
	}
	for _, closure := range fn.closures[fn.f] {
		t := closure.Var.Type
		for _, taken := range takes[len(closure.Args):] {
			if taken && !fn.applied[t] {
				fn.applied[t], more = true, true
			}
			t = t.Elem()
		}
	}
	return more
}

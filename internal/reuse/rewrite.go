package reuse

import (
	"cmp"
	"slices"

	"rizzo2go/internal/ir/core"
)

// A rewriter writes a body again from its end, so that it knows the future of each binding.
type rewriter struct {
	*function
	reads map[*core.Var]*core.Bind // the OpField that binds a variable
	used  map[*core.Var]bool
}

func (fn *function) rewrite() *core.Block {
	w := &rewriter{function: fn, reads: map[*core.Var]*core.Bind{}, used: map[*core.Var]bool{}}
	fn.f.Body.Walk(func(b *core.Bind) {
		if b.Op == core.OpField {
			w.reads[b.Var] = b
		}
	})
	return w.block(fn.f.Body, taken, &future{uses: map[*path]reach{}}, nil)
}

// block takes next, the future after the block, back to its start. A failure goes on with failed.
func (w *rewriter) block(block *core.Block, result role, next, failed *future) *core.Block {
	var reversed []*core.Bind
	w.used[block.Result] = true
	// What a block ends by making is a root of its own, which nothing else can use, unless it is only borrowed.
	if p := w.paths[block.Result]; p != nil {
		reversed = w.settle([]operand{{block.Result, p, result}}, next)
	}
	for i, old := range slices.Backward(block.Binds) {
		if old.Op == core.OpField && !w.used[old.Var] { // an OpReuse has left that field as it is
			continue
		}
		b, operands, makes := *old, w.operands(old), taken
		if w.isView(old) {
			makes = borrowed
			for j := range operands {
				operands[j].role = min(operands[j].role, borrowed)
			}
		}
		b.Pinned = next.changes && len(operands) > 0 && b.Op != core.OpConstruct && (b.Op != core.OpField || w.Marked[b.Ctor.Type])
		switch {
		case b.Op == core.OpFail:
			*next = *failed.clone()
		case b.Cases != nil:
			w.branch(&b, makes, next, failed)
		case b.Op == core.OpConstruct && makes == taken:
			w.overwrite(&b, w.spares[old], block.Binds[:i], next)
		case b.Op != core.OpConstruct && b.Op != core.OpSignal && b.Op != core.OpSkip:
			next.changes = next.changes || slices.ContainsFunc(operands, func(o operand) bool { return o.role == taken })
		}
		for _, arg := range b.Args {
			w.used[arg] = true
		}
		reversed = append(append(reversed, &b), w.settle(operands, next)...)
	}
	slices.Reverse(reversed)
	return &core.Block{Binds: reversed, Result: block.Result}
}

func (w *rewriter) branch(b *core.Bind, result role, next, failed *future) {
	after := next.clone()
	b.Cases = slices.Clone(b.Cases)
	for i, c := range slices.Backward(b.Cases) {
		arm := after.clone()
		b.Cases[i].Body = w.block(c.Body, result, arm, failed)
		if next.merge(arm); b.Op == core.OpTry {
			failed = arm
		}
	}
}

// settle adds the operands of one operation to the future, and gives the bindings that must share some of them first.
func (w *rewriter) settle(operands []operand, next *future) (shares []*core.Bind) {
	// Where two overlap, it is the one that is taken, and then the smaller, that is shared.
	slices.SortStableFunc(operands, func(a, b operand) int { return cmp.Or(cmp.Compare(a.role, b.role), a.path.depth-b.path.depth) })
	for _, o := range operands {
		if o.role == frozen || o.role == taken && (!o.path.owned || next.needs(o.path)) {
			w.used[o.v] = true
			shares = append(shares, &core.Bind{Var: &core.Var{Type: o.v.Type}, Op: core.OpShare, Args: []*core.Var{o.v}})
		}
		if o.role != opened {
			next.use(o.path, whole)
		} else if w.Marked[o.path.typ] { // any other node never changes
			next.use(o.path, node)
		}
	}
	return shares
}

// overwrite turns the constructor b into an OpReuse of the first spare that has no other use.
func (w *rewriter) overwrite(b *core.Bind, spares []*core.Var, before []*core.Bind, next *future) {
	if len(spares) == 0 {
		return
	}
	others := next.clone()
	operands := w.operands(b)
	if call := before[max(len(before)-1, 0):]; len(call) > 0 && call[0].Func == w.f {
		operands = append(operands, w.operands(call[0])...) // emit may put that call off until b has been made
	}
	for _, o := range operands {
		others.use(o.path, whole)
	}
	i := slices.IndexFunc(spares, func(v *core.Var) bool { return w.paths[v].owned && !others.needsNode(w.paths[v]) })
	if i < 0 {
		return
	}
	p, args := w.paths[spares[i]], b.Args
	b.Op, b.Args = core.OpReuse, []*core.Var{spares[i]}
	for index, arg := range args {
		if read := w.reads[arg]; read == nil || read.Index != index || w.paths[read.Args[0]] != p {
			b.Args, b.Changed = append(b.Args, arg), append(b.Changed, index)
		}
	}
	next.changes = true
	next.use(p, node)
}

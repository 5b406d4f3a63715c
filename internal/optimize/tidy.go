package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// maxTidyRounds bounds the rounds of tidy. Each can open the way for the next, but few programs gain from a third.
const maxTidyRounds = 3

// tidy shrinks the finished program. It sees all the code at once, which the simplifier does not.
func (o *optimizer) tidy() {
	p := o.prog
	for round, changed := 0, true; changed && round < maxTidyRounds; round++ {
		o.dropSplits()
		o.dropUnread()
		o.arrangeFields()
		changed = o.mergeAlike()
		for _, f := range p.Funcs {
			f.Body = o.sink(f.Body)
			changed = o.mergeArms(f.Body, true) || changed
		}
		p.Gather()
	}
	for _, f := range p.Funcs {
		f.Body = o.sink(f.Body)
	}
}

// dropSplits forgets how to split the tails of signals that are never copied.
func (o *optimizer) dropSplits() {
	copied := o.prog.Copied()
	for _, shape := range o.prog.Shapes {
		if !copied[shape.Type.Elem()] {
			shape.Split = nil
		}
	}
	o.prog.Gather()
}

// sink gives a copy of body in which each binding that only reads or builds a value stands in the innermost arm that has
// all its uses. That includes a signal, such as a member that stays fused on every other path.
func (o *optimizer) sink(body *core.Block) *core.Block {
	needed := map[*core.Var]*place{}
	reversed := map[*place]*core.Block{}
	use := func(v *core.Var, at *place) { needed[v] = at.around(needed[v]) }
	var visit func(*core.Block, *place) *core.Block
	visit = func(block *core.Block, at *place) *core.Block {
		reversed[at] = &core.Block{Result: block.Result}
		use(block.Result, at)
		for _, b := range slices.Backward(block.Binds) {
			home := at
			if movable(b.Op) && needed[b.Var] != nil {
				home = needed[b.Var]
			}
			for i, c := range b.Cases {
				b.Cases[i].Body = visit(c.Body, &place{at, b, at.depth + 1})
			}
			for _, arg := range b.Args {
				use(arg, home)
			}
			reversed[home].Binds = append(reversed[home].Binds, b)
		}
		return reversed[at]
	}
	body = visit(o.prune(body, nil), &place{})
	for _, block := range reversed {
		slices.Reverse(block.Binds)
	}
	return body
}

func movable(op core.Op) bool {
	return op <= core.OpGlobal || slices.Contains([]core.Op{core.OpHead, core.OpTicked, core.OpSignal, core.OpLater}, op)
}

// around gives the innermost place that holds both p and q, of which q may be nil.
func (p *place) around(q *place) *place {
	for q != nil && p != q {
		if p.depth > q.depth {
			p = p.outer
		} else {
			q = q.outer
		}
	}
	return p
}

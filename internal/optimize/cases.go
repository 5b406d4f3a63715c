package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// These rules make a value that is built only to be taken apart, such as a Select or a Maybe, vanish.

// branch appends a Switch, or the one arm that can be taken.
func (s *simplifier) branch(bd *core.Builder, b core.Bind, r renaming) *core.Var {
	x, arms := b.Args[0], b.Cases
	if c := s.ctorOf(x); c != nil || x.Lit != nil && s.on(cases) || len(arms) == 1 {
		taken := slices.IndexFunc(arms[:len(arms)-1], func(arm core.Case) bool {
			return c != nil && arm.Ctor == c || c == nil && sameScalar(arm.Lit, x)
		})
		return s.block(bd, arms[(taken+len(arms))%len(arms)].Body, r)
	}
	b.Cases = slices.Clone(arms)
	for i, arm := range arms {
		s.matched[x] = arm.Ctor
		b.Cases[i].Body = s.nested(bd, arm.Body, r)
	}
	delete(s.matched, x)
	if b.Cases = s.mergeFailures(b.Cases); len(b.Cases) == 1 || s.on(cases) && s.allAlike(b.Cases) {
		return splice(bd, b.Cases[0].Body)
	}
	return s.emitChoice(bd, b)
}

// mergeFailures makes one last arm of all those that only fail, so that a match is as long as its clauses, not its type.
func (s *simplifier) mergeFailures(arms []core.Case) []core.Case {
	onlyFails := func(arm core.Case) bool {
		last := arm.Body.Last()
		return last != nil && last.Op == core.OpFail && !slices.ContainsFunc(arm.Body.Binds, s.mayNotReturn)
	}
	others, last := slices.DeleteFunc(slices.Clone(arms), onlyFails), arms[len(arms)-1]
	if len(arms)-len(others) < 2 || last.Ctor == nil && !onlyFails(last) {
		return arms
	}
	return append(others, core.Case{Body: arms[slices.IndexFunc(arms, onlyFails)].Body})
}

func sameScalar(a, b *core.Var) bool {
	if a.Type.Kind == core.Float {
		return a.Lit.Float == b.Lit.Float
	}
	return a.Lit.Int == b.Lit.Int && a.Lit.Text == b.Lit.Text
}

// ctorOf gives the constructor that x is known to be, or nil.
func (s *simplifier) ctorOf(x *core.Var) *core.Ctor {
	switch {
	case !s.on(cases):
		return nil
	case x.Lit != nil && x.Type.Kind == core.Bool:
		return x.Type.Ctors[x.Lit.Int]
	case s.madeBy(x, core.OpConstruct) != nil:
		return s.made[x].Ctor
	}
	return s.matched[x]
}

// partOfKnown reads a field, head or tag of a value that was made in this function. A signal made in a step does not
// update in it, so its head is still what it was given.
func (s *simplifier) partOfKnown(b core.Bind) *core.Var {
	made := s.madeBy(b.Args[0], core.OpConstruct, core.OpCons)
	if c := s.ctorOf(b.Args[0]); c != nil && b.Op == core.OpTag {
		return core.Literal(b.Var.Type, int64(c.Index))
	}
	// The constructors differ only in code that cannot be reached.
	if made == nil || !s.on(cases) || made.Ctor != b.Ctor {
		return nil
	}
	return made.Args[b.Index]
}

const (
	maxAlikeSize = 40 // bindings in an arm that is compared with the others
	maxRestSize  = 10 // bindings that are copied into each arm
	maxRestArms  = 6
)

// allAlike reports whether the arms differ only in the names of their variables and in unused bindings.
func (s *simplifier) allAlike(arms []core.Case) bool {
	if slices.ContainsFunc(arms, func(arm core.Case) bool { return !within(arm.Body, maxAlikeSize) }) {
		return false
	}
	first := fingerprint(nil, s.prune(arms[0].Body, nil))
	return !slices.ContainsFunc(arms[1:], func(arm core.Case) bool { return fingerprint(nil, s.prune(arm.Body, nil)) != first })
}

// within reports whether a block has at most limit bindings, in time that the limit bounds.
func within(block *core.Block, limit int) bool {
	var fits func(*core.Block) bool
	fits = func(block *core.Block) bool {
		limit -= len(block.Binds)
		return limit >= 0 && !slices.ContainsFunc(block.Binds, func(b *core.Bind) bool {
			limit -= len(b.Cases)/4 + len(b.Args)/8
			return limit < 0 || slices.ContainsFunc(b.Cases, func(c core.Case) bool { return !fits(c.Body) })
		})
	}
	return fits(block)
}

// caseOfCase moves a short rest of a block into the arms of the branch that has just been appended for old, if the rest
// can then see what each arm made. It gives the block's result, or nil if it did nothing.
func (s *simplifier) caseOfCase(bd *core.Builder, old *core.Var, rest *core.Block, r renaming) *core.Var {
	if !s.on(cases) || len(s.made) > maxCallerSize {
		return nil
	}
	branch := bd.Binds[len(bd.Binds)-1]
	// Fusion only pays if it is known which state each member goes to, and it has a limit of its own.
	fused := s.infoOf(s.f).fused
	if branch.Var != r[old] || branch.Cases == nil || len(rest.Binds) == 0 || !fused && !within(rest, maxRestSize) {
		return nil
	}
	looks, fails := fused && old.Type.Kind == core.Sig, false
	rest.Walk(func(b *core.Bind) {
		fails = fails || b.Op == core.OpFail
		switch b.Op {
		case core.OpSwitch, core.OpApply, core.OpField:
			looks = looks || b.Args[0] == old
		case core.OpCons, core.OpThen:
			mayBeWatched := fused && old.Type.Kind == core.Maybe && b.Args[0] == old
			looks = looks || b.Args[len(b.Args)-1] == old || mayBeWatched
		}
	})
	var ends []*core.Block
	inner := endsOf(branch, &ends, nil)
	if !looks || fails || len(ends) > maxRestArms || !slices.ContainsFunc(ends, s.yieldsKnown) {
		return nil
	}
	for _, end := range ends {
		in := &core.Builder{Binds: end.Binds, Span: branch.Span}
		r[old] = end.Result
		end.Result = s.block(in, rest, r)
		end.Binds = in.Binds
	}
	for _, b := range inner {
		b.Var.Type, b.Var.Name = rest.Result.Type, ""
	}
	return branch.Var
}

// endsOf collects the blocks in which a branch yields its value, and appends the bindings that only pass that on.
func endsOf(branch *core.Bind, ends *[]*core.Block, passing []*core.Bind) []*core.Bind {
	passing = append(passing, branch)
	for _, c := range branch.Cases {
		if last := c.Body.Last(); last != nil && (last.Cases != nil || last.Op == core.OpFail) {
			passing = endsOf(last, ends, passing)
		} else {
			*ends = append(*ends, c.Body)
		}
	}
	return passing
}

func (s *simplifier) yieldsKnown(block *core.Block) bool {
	made := s.made[block.Result]
	return block.Result.Lit != nil || made != nil && makesLater(made.Op) ||
		s.madeBy(block.Result, core.OpConstruct, core.OpClosure, core.OpCons) != nil
}

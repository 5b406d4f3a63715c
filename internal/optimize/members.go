package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// A member is a signal that only one tail can reach, and that may therefore live inside it.
type member struct {
	signal, head *core.Var
	tail         *term
}

// A bodyIndex says where each variable of a function is made and used.
type bodyIndex struct {
	made  map[*core.Var]*core.Bind
	order map[*core.Var]int
	home  map[*core.Var]*place
	uses  map[*core.Var][]use
}

// A place is a block, known by the arm that it is.
type place struct {
	outer *place
	arms  *core.Bind
	depth int
}

type use struct {
	by *core.Bind // nil for the result of a block
	at *place
}

func indexBody(body *core.Block) *bodyIndex {
	x := &bodyIndex{map[*core.Var]*core.Bind{}, map[*core.Var]int{}, map[*core.Var]*place{}, map[*core.Var][]use{}}
	var visit func(*core.Block, *place)
	visit = func(block *core.Block, at *place) {
		for _, b := range block.Binds {
			x.made[b.Var], x.order[b.Var], x.home[b.Var] = b, len(x.order), at
			for _, arg := range b.Args {
				x.uses[arg] = append(x.uses[arg], use{b, at})
			}
			for _, c := range b.Cases {
				visit(c.Body, &place{at, b, at.depth + 1})
			}
		}
		x.uses[block.Result] = append(x.uses[block.Result], use{nil, at})
	}
	visit(body, &place{})
	return x
}

// excludes reports whether no run of the function keeps what it makes in both places. One may pass through both cases of a
// Try, but nothing leaves the first if it fails.
func (p *place) excludes(q *place) bool {
	for p.depth > q.depth {
		p = p.outer
	}
	for q.depth > p.depth {
		q = q.outer
	}
	for p != q && p.outer != q.outer {
		p, q = p.outer, q.outer
	}
	return p != q && p.arms == q.arms
}

// A memberSearch grows the set of signals that nothing but one tail and its other members mention.
type memberSearch struct {
	*bodyIndex
	at       *place
	inside   map[*core.Bind]bool // the bindings that the tail and its members stand for
	captured map[*core.Var]bool  // the values that they hold as they are
	waiting  []*core.Var         // signals that they mention
}

// membersOf gives the members for the tail of the binding that makes signal, the latest first. Every prefix is a set of
// members too.
func (o *optimizer) membersOf(index *bodyIndex, signal *core.Var, root *term) []*member {
	s := &memberSearch{bodyIndex: index, at: index.home[signal], inside: map[*core.Bind]bool{}, captured: map[*core.Var]bool{}}
	s.include(index.made[signal], root)
	var members []*member
	for len(s.waiting) > 0 && len(members) < maxMembers {
		// Only later signals can mention this one, and those have been decided.
		next := slices.MaxFunc(s.waiting, func(a, b *core.Var) int { return s.order[a] - s.order[b] })
		s.waiting = slices.DeleteFunc(s.waiting, func(v *core.Var) bool { return v == next })
		if o.mayRunTwice(next.Type) && !o.savedHeadWouldShare(next.Type) && s.hidden(next) {
			b, nodes := s.made[next], maxShapeNodes
			m := &member{next, b.Args[0], termOf(b.Args[1], s.made, &nodes, 0)}
			members = append(members, m)
			s.include(b, m.tail)
		}
	}
	return members
}

func (s *memberSearch) include(signal *core.Bind, tail *term) {
	s.inside[signal] = true
	tail.walk(func(t *term) {
		if t.from != nil {
			s.inside[t.from] = true
		}
		for _, v := range t.values {
			s.captured[v] = true
			if b := s.made[v]; b != nil && b.Op == core.OpCons {
				s.waiting = append(s.waiting, v)
			}
		}
	})
}

// hidden reports whether v is only used to make the tails that are inside.
func (s *memberSearch) hidden(v *core.Var) bool {
	return !slices.ContainsFunc(s.uses[v], func(u use) bool {
		switch {
		case u.at.excludes(s.at):
			return false
		case !s.inside[u.by]:
			return true
		case makesLater(u.by.Op):
			return s.captured[u.by.Var] || !s.hidden(u.by.Var)
		}
		return u.by.Op == core.OpCons && u.by.Args[0] == v
	})
}

// mayRunTwice reports whether two copies of a signal cannot be told from one. A member whose tail yields a running
// signal just becomes that signal, where the paper makes it a copy. That shows only if each can hand out channels of its own.
func (o *optimizer) mayRunTwice(signal *core.Type) bool {
	return !o.fusion.makesChannels || signal.Elem().Plain()
}

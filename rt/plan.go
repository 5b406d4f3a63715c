package rt

import (
	"cmp"
	"slices"
)

// Which signals a step wakes follows from who listens to whom, and from which of them update. In a large graph both are often
// the same at every event, so the machine makes a plan of such a step, and then runs it without the queue. It checks both
// as it goes, and where either differs, it queues what is left to do.
const (
	minPlanned = 24  // visits
	planEvery  = 128 // large steps without one, which keeps the cost of useless plans to a few percent
	maxPlans   = 8

	// A plan gains 1 each time that it holds, and goes when it has nothing left.
	maxCredit  = 32
	missCredit = 8
)

// A plan has the signals that a source wakes, directly or not, in heap order.
type plan struct {
	source *Source // nil if it has been dropped
	turns  []turn
	credit int
}

type turn struct {
	node    *Node
	updates bool
	next    *turn // the same order as the slice, in fewer registers
}

type planner struct {
	plans []plan
	wait  int // large steps until the next plan is made
}

// A dispatcher is a tail that wakes signals which do not listen to it, so that no plan can have it.
type dispatcher interface{ dispatches() }

// planOf gives the plan of a source, if it has one that may hold.
func (p *planner) planOf(s *Source) *plan {
	for i := range p.plans {
		if found := &p.plans[i]; found.source == s && s.stamp&relinked == 0 {
			return found
		}
	}
	return nil
}

// replay runs a plan, when nothing else waits, and reports whether it held. If not, it gives the listeners of the signal that
// it stopped at, if that updated, and has queued all others that are woken.
func (m *Machine) replay(p *plan) (e *Edge, held bool) {
	for t := &p.turns[0]; t != nil; t = t.next {
		m.stats.Visits++
		if m.running = t.node; t.node.Tail.Update(m) {
			n := t.node
			same := t.updates && n.stamp&relinked == 0
			if m.updated(n); !same {
				m.leave(p, t)
				return n.listeners, false
			}
		} else if t.updates {
			m.leave(p, t)
			return nil, false
		}
	}
	p.credit = min(p.credit+1, maxCredit)
	return nil, true
}

// leave queues the signals after the turn at, whose sources are before it and have ticked.
func (m *Machine) leave(p *plan, at *turn) {
	wake := func(s *Source) {
		for e := s.listeners; e != nil; e = e.next {
			if e.owner.label > at.node.label {
				m.enqueue(e.owner)
			}
		}
	}
	wake(p.source)
	for t := &p.turns[0]; t != at; t = t.next {
		if t.updates {
			wake(&t.node.Source)
		}
	}
	if p.credit -= missCredit; p.credit <= 0 {
		p.drop()
	}
}

// considerPlan follows a large step that spread from s. The first time, and then now and then, it plans for the next to do the same.
func (m *Machine) considerPlan(s *Source) {
	if m.planner == nil {
		m.planner = new(planner)
	}
	if m.planner.wait > 0 {
		m.planner.wait--
		return
	}
	if m.planner.wait = planEvery; isFan(s) {
		return
	}
	if p := m.planner.room(s); p != nil {
		m.makePlan(p, s)
	}
}

// isFan reports whether all that s can wake is one ordered list of listeners, which runLeaves runs faster than a plan.
func isFan(s *Source) bool {
	e := s.listeners
	for e != nil && e.owner.listeners == nil {
		e = e.next
	}
	return e == nil && s.stamp&unordered == 0
}

// room gives an empty plan for s, or nil.
func (p *planner) room(s *Source) *plan {
	i := slices.IndexFunc(p.plans, func(old plan) bool { return old.source == s })
	if i < 0 {
		i = slices.IndexFunc(p.plans, func(old plan) bool { return old.source == nil })
	}
	if i < 0 && len(p.plans) < maxPlans {
		i, p.plans = len(p.plans), append(p.plans, plan{})
	}
	if i < 0 {
		return nil
	}
	p.plans[i].drop()
	return &p.plans[i]
}

// makePlan goes by the listeners as they are now. The queue is empty, so it can mark nodes as if they were in it.
func (m *Machine) makePlan(p *plan, s *Source) {
	var flags uint64
	add := func(s *Source) {
		flags |= s.stamp
		s.stamp &^= relinked
		for e := s.listeners; e != nil; e = e.next {
			if n := e.owner; n.queued == nil {
				n.queued, p.turns = n, append(p.turns, turn{node: n, updates: m.Ticked(&n.Source)})
			}
		}
	}
	add(s)
	for i := 0; i < len(p.turns); i++ {
		if t := p.turns[i]; t.updates {
			add(&t.node.Source)
		}
	}
	dispatches := false
	for _, t := range p.turns {
		_, is := t.node.Tail.(dispatcher)
		t.node.queued, dispatches = nil, dispatches || is
	}
	if flags&relinked != 0 { // the other plans can no longer tell
		m.planner.dropAllBut(p)
	}
	if dispatches || len(p.turns) == 0 {
		p.drop()
	} else {
		p.adopt(s)
	}
}

// adopt makes p the plan of s, once it has its turns.
func (p *plan) adopt(s *Source) {
	p.source, p.credit = s, missCredit
	s.stamp |= planned
	slices.SortFunc(p.turns, func(a, b turn) int { return cmp.Compare(a.node.label, b.node.label) })
	for i, t := range p.turns {
		if t.node.stamp |= planned; i > 0 {
			p.turns[i-1].next = &p.turns[i]
		}
	}
}

func (p *planner) dropAllBut(kept *plan) {
	for i := range p.plans {
		if other := &p.plans[i]; other != kept {
			other.drop()
		}
	}
}

func (p *plan) drop() {
	clear(p.turns)
	p.source, p.turns = nil, p.turns[:0]
}

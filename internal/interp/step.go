package interp

// An event is κ ↦ p. In a step for a deadline, it is on no channel.
type event struct {
	channel *channel
	value   value
}

// allocate stores a signal at a fresh location, at the right end of the now heap.
func (m *Machine) allocate(head, tail value) *signal {
	l := &signal{head: head, tail: tail, step: m.step, origin: m.origin}
	m.heap = append(m.heap, l)
	return l
}

// read is η_N(l). Every look at a stored signal goes through it.
func (m *Machine) read(l *signal) *signal {
	if l.step != m.step {
		panic(faultf("a signal was read from the earlier heap"))
	}
	return l
}

// react is the step semantics: the whole heap becomes the earlier heap, and is updated from left to right.
func (m *Machine) react(e event) {
	earlier := m.heap
	m.heap, m.event = m.spare[:0], e
	m.step++
	m.nextTurn()
	m.stats.Visits += uint64(len(earlier))
	for _, l := range earlier {
		m.update(l)
	}
	clear(earlier)
	m.spare = earlier
}

// update is the update semantics: it moves the leftmost signal of the earlier heap to the now heap.
func (m *Machine) update(l *signal) {
	m.spend(1)
	l.updated = m.ticked(l.tail)
	if l.updated {
		m.origin = l.origin
		next := m.read(m.advance(l.tail).(*signal))
		l.head, l.tail = next.head, next.tail
	}
	l.step = m.step
	m.heap = append(m.heap, l)
}

// ticked is the ticked predicate.
func (m *Machine) ticked(p value) bool {
	for {
		switch q := p.(type) {
		case never:
			return false
		case *laterApply:
			p = q.arg
		case *waitOn:
			return q.channel == m.event.channel
		case *watchOf:
			l := m.read(q.signal)
			return l.updated && l.head.(*compound).ctor == m.types.Maybe.Ctors[1]
		case *tailOf:
			return m.read(q.signal).updated
		case *selectOf:
			// Advancing a nest of selects asks again at each level, and the answer stands for the rest of the step.
			if q.askedAt != m.turn {
				q.ticked = m.nested(func() value { return m.ticked(q.left) || m.ticked(q.right) }).(bool)
				q.askedAt = m.turn
			}
			return q.ticked
		case *timer:
			return q.firedAt == m.step && m.event.channel == nil
		case *keyOf:
			return m.keyTicked(q)
		case *gathering:
			return m.gatheringTicked(q)
		default:
			panic(faultf("a %T is used as a Later", p))
		}
	}
}

// advance is the advance semantics, for a p whose clock has ticked.
func (m *Machine) advance(p value) value {
	switch p := p.(type) {
	case *laterApply:
		return m.nested(func() value {
			arg := m.advance(p.arg)
			return m.resume(p.f, arg)
		})
	case *waitOn:
		return m.event.value
	case *watchOf:
		return m.read(p.signal).head.(*compound).fields[0]
	case *tailOf:
		return p.signal
	case *selectOf:
		return m.nested(func() value {
			ctors := m.types.Select.Ctors
			switch left, right := m.ticked(p.left), m.ticked(p.right); {
			case !right:
				return construct(ctors[0], m.advance(p.left))
			case !left:
				return construct(ctors[1], m.advance(p.right))
			}
			return construct(ctors[2], m.advance(p.left), m.advance(p.right))
		})
	case *timer:
		if !p.tells {
			return unit{}
		}
		return nat(m.now)
	case *keyOf:
		return m.advanceKey(p)
	case *gathering:
		return m.advanceGathering(p)
	}
	panic(faultf("a %T is advanced", p))
}

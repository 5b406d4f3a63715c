package rt

// An Edge is one signal's subscription to one source.
type Edge struct {
	prev, next *Edge // the first edge's prev is the last edge
	source     *Source
	owner      *Node
}

// Listen subscribes owner to s. The edge must be unused. It goes last, which tends to keep listeners in heap order.
func (e *Edge) Listen(s *Source, owner *Node) {
	e.source, e.owner = s, owner
	s.stamp |= relinked
	if first := s.listeners; first != nil {
		if first.prev.owner.label >= owner.label {
			s.stamp |= unordered
		}
		e.prev = first.prev
		first.prev.next = e
		first.prev = e
	} else {
		s.stamp &^= unordered
		e.prev = e
		s.listeners = e
	}
}

// Clear ends the subscription.
func (e *Edge) Clear() {
	s := e.source
	s.stamp |= relinked
	if e == s.listeners {
		s.listeners = e.next
	} else {
		e.prev.next = e.next
	}
	if e.next != nil {
		e.next.prev = e.prev
	} else if s.listeners != nil {
		s.listeners.prev = e.prev
	}
	*e = Edge{}
}

// A Clock holds the subscriptions for a Later whose sources are known only at run time.
type Clock struct {
	edge Edge
	more *Clock
}

// Add subscribes owner to s. The receiver is the last cell in use, or an empty Clock; Add returns the new last cell.
func (c *Clock) Add(s *Source, owner *Node) *Clock {
	if c.edge.source != nil {
		if c.more == nil {
			c.more = new(Clock)
		}
		c = c.more
	}
	c.edge.Listen(s, owner)
	return c
}

// Clear ends every subscription. It keeps the cells for the next clock.
func (c *Clock) Clear() {
	for ; c != nil && c.edge.source != nil; c = c.more {
		c.edge.Clear()
	}
}

// A Memo remembers whether a Later has ticked, for the rest of the step. The answer cannot change, since all of a
// clock's sources have had their turn before any signal that holds it.
type Memo struct{ stamp uint64 } // the step, plus 1 if it has ticked

// Stale reports whether the answer for this step is still to be found.
func (k *Memo) Stale(m *Machine) bool { return k.stamp&^1 != m.step }

// Set records the answer for this step.
func (k *Memo) Set(m *Machine, ticked bool) {
	if k.stamp = m.step; ticked {
		k.stamp++
	}
}

// Ticked gives the answer that was recorded last.
func (k *Memo) Ticked() bool { return k.stamp%stepSize != 0 }

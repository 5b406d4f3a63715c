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

package rt

// Ticked reports whether s has ticked in this step.
func (m *Machine) Ticked(s *Source) bool { return s.stamp >= m.step }

func (m *Machine) stamp(s *Source) { s.stamp = m.step | s.stamp%stepSize }

// begin gives a step its number.
func (m *Machine) begin() {
	m.latest += stepSize
	m.step = m.latest
}

// Send runs one step for the event that c receives v.
func Send[A any](m *Machine, c *Chan[A], v A) {
	c.Value = v
	m.send(&c.Source)
	c.Value = *new(A)
}

// send runs a step in which a source ticks. The queue must be empty.
//
// Most steps start along a single line, and many have nothing else. The first signal has a call of its own, since some
// processors predict only a call that always goes to the same place.
func (m *Machine) send(ticked *Source) {
	m.begin()
	m.stamp(ticked)
	e := ticked.listeners
	if e != nil && e.next == nil {
		n := e.owner
		m.stats.Visits++
		m.running, e = n, nil
		if n.Tail.Update(m) {
			m.updated(n)
			e = n.listeners
		}
	}
	for {
		n := m.first
		if e == nil && n == nil {
			break
		} else if n == nil && e.next == nil {
			n = e.owner
		} else if e == nil && m.stillLoose == 0 {
			m.shift(n)
		} else {
			m.spread(e)
			break
		}
		m.stats.Visits++
		m.running, e = n, nil
		if n.Tail.Update(m) {
			m.updated(n)
			e = n.listeners
		}
	}
	if m.needsFinish() {
		m.finish()
	}
}

// idle reports whether no signal waits to run. Outside runInOrder none can unless one is in the list.
func (m *Machine) idle() bool { return m.first == nil && !m.sweeping }

// wake queues the listeners of s, and notices if they have come to be in order again.
func (m *Machine) wake(s *Source) {
	s.stamp &^= unordered
	label := uint64(0)
	for e := s.listeners; e != nil; e = e.next {
		n := e.owner
		if n.label <= label {
			s.stamp |= unordered
		}
		label = n.label
		if n.queued == nil && !m.append(n) {
			m.insert(n)
		}
	}
}

// needsFinish reports whether finish has anything to do. An inner step leaves that to the outer one.
func (m *Machine) needsFinish() bool {
	return len(m.touched)|len(m.unheld)|len(m.unheldAny)|len(m.undos) != 0 && m.depth == 0
}

// spread is runInOrder for a step that may fork at e, with nothing else waiting. From there on it may have a plan.
func (m *Machine) spread(e *Edge) {
	if m.first != nil {
		m.runInOrder(e)
		return
	}
	fork, visits := e.source, m.stats.Visits
	if m.planner != nil {
		if p := m.planner.planOf(fork); p != nil {
			var held bool
			if e, held = m.replay(p); held {
				return
			}
		}
	}
	if m.runInOrder(e); m.stats.Visits-visits >= minPlanned {
		m.considerPlan(fork)
	}
}

// runInOrder updates, in heap order, the signals in the queue, the listeners from e on, which are all those of a source that has
// ticked, and all that they wake.
//
// Two short cuts keep most signals out of the queue. A lone listener that is next in order runs at once. And one
// ordered list of listeners at a time is read where it stands, from sweep to sweepEnd. Those edges stay put, since
// only its owner's update can move an edge, and any that are added in this step come after sweepEnd.
func (m *Machine) runInOrder(e *Edge) {
	var sweep, sweepEnd *Edge
	outer := m.sweeping
	m.sweeping = true
	for {
		var n *Node
		if e != nil {
			switch {
			case e.next == nil && m.precedesAll(e.owner) && (sweep == nil || e.owner.label < sweep.owner.label):
				if n = e.owner; sweep == nil && len(m.heap) == 0 {
					e = m.runLine(n)
					continue
				}
			case sweep == nil && e.source.stamp&unordered == 0:
				sweep, sweepEnd = e, e.prev
				if m.first == nil && len(m.heap) == 0 {
					sweep = m.runLeaves(sweep, sweepEnd)
				}
			default:
				m.wake(e.source)
			}
		}
		if n == nil {
			// A loose node comes after the first of the list, so it cannot be next.
			if sweep != nil && m.precedesAll(sweep.owner) {
				n = sweep.owner
			} else if n = m.first; len(m.heap) != 0 && (n == nil || m.heap[0].label < n.label) {
				n = m.popHeap()
			} else if n != nil {
				m.shift(n)
			} else {
				break
			}
			if sweep != nil && sweep.owner == n {
				sweep = sweep.following(sweepEnd)
			}
			if m.stillLoose != 0 {
				sweep, e = m.runDense(n, sweep, sweepEnd), nil
				continue
			}
		}
		m.stats.Visits++
		m.running, e = n, nil
		if n.Tail.Update(m) {
			m.updated(n)
			e = n.listeners
		}
	}
	m.sweeping = outer
}

// runLine runs n and each lone listener after it that comes before the list, which has all that waits. It gives the listeners
// that are still to be woken.
func (m *Machine) runLine(n *Node) *Edge {
	for {
		m.stats.Visits++
		if m.running = n; !n.Tail.Update(m) {
			return nil
		}
		m.updated(n)
		e := n.listeners
		if e == nil || e.next != nil || m.first != nil && e.owner.label >= m.first.label {
			return e
		}
		n = e.owner
	}
}

// following gives the rest of a sweep.
func (e *Edge) following(end *Edge) *Edge {
	if e == end {
		return nil
	}
	return e.next
}

// runLeaves runs the first listeners of a sweep, as long as nothing listens to them in turn, and gives the rest. The
// queue must be empty.
func (m *Machine) runLeaves(e, end *Edge) *Edge {
	for e != end && e.owner.listeners == nil {
		n := e.owner
		e = e.next
		m.stats.Visits++
		m.running = n
		if n.Tail.Update(m) {
			m.updated(n)
		} else if m.first != nil { // a port has woken its collection
			break
		}
	}
	return e
}

func (m *Machine) updated(n *Node) {
	m.stamp(&n.Source)
	if n.hook != 0 {
		m.touched = append(m.touched, n)
	}
}

// finish commits the step, tells the host what updated while all of it is still alive, and then collects.
func (m *Machine) finish() {
	if len(m.undos) != 0 {
		m.settle(false)
	}
	for i, n := range m.touched {
		m.touched[i] = nil
		if n.hook != 0 && n.stamp&muted == 0 {
			m.hooks[n.hook-1].Updated()
		}
	}
	m.touched = m.touched[:0]
	if m.keepDead {
		m.collectNewborn()
	} else if len(m.unheld)|len(m.unheldAny) != 0 {
		m.collect()
	}
}

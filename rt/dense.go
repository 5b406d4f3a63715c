package rt

// In a wide graph signals are woken far out of order, and sorting them would cost more than their updates. But most of
// such a graph updates together, so the next to run is close by in the heap order, and is found by walking along it.
//
// The walk may pass over only so many idle signals for each that it runs, so a step still costs what changed.
const idleForEach = 4

// runDense runs n, which is next in order, and goes on for as long as there are loose signals. If the walk to one is too
// long, it sorts them into the queue. It gives what is left of the sweep.
func (m *Machine) runDense(n *Node, sweep, sweepEnd *Edge) *Edge {
	start, visits, passed := n, m.stats.Visits, uint64(0)
	for {
		var swept *Node
		if sweep != nil {
			swept = sweep.owner
		}
		if n = m.runAdjacent(n, swept); m.stillLoose == 0 {
			m.sortLoose()
			return sweep
		}
		for ; n.queued == nil && n != swept; n = n.next {
			if passed++; passed > idleForEach*(m.stats.Visits-visits) {
				m.listLoose(start, n)
				m.sortLoose()
				return sweep
			}
		}
		switch {
		case n.queued == &loose:
			n.queued = nil
			m.stillLoose--
		case n == m.first:
			m.shift(n)
		case n.queued != nil:
			m.popHeap()
		}
		if n == swept {
			sweep = sweep.following(sweepEnd)
		}
	}
}

// runAdjacent runs n and the loose signals straight after it, short of stop, and gives the first that it has not run. It
// makes those that they wake loose, without listing them.
func (m *Machine) runAdjacent(n, stop *Node) *Node {
	for {
		m.stats.Visits++
		m.running = n
		if n.Tail.Update(m) {
			m.updated(n)
			for e := n.listeners; e != nil; e = e.next {
				switch woken := e.owner; {
				case woken.queued != nil:
				case woken.label > n.label:
					woken.queued = &loose
					m.stillLoose++
				default: // a port, which the walk has passed, and whose turn does not matter
					m.stats.Visits++
					woken.Tail.Update(m)
				}
			}
		}
		if n = n.next; n.queued != &loose || n == stop {
			return n
		}
		n.queued = nil
		m.stillLoose--
	}
}

// listLoose lists the loose listeners of the signals that have updated on a walk, which ended before to.
func (m *Machine) listLoose(from, to *Node) {
	for n := from; n != to; n = n.next {
		if !m.Ticked(&n.Source) {
			continue
		}
		for e := n.listeners; e != nil; e = e.next {
			if e.owner.queued == &loose {
				m.loose = append(m.loose, e.owner)
			}
		}
	}
}

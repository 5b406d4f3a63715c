package rt

// In a wide graph signals are woken far out of order, and sorting them would cost more than their updates. But most of
// such a graph updates together, so the next to run is close by in the heap order, and is found by walking along it.
//
// The walk may pass over only so many idle signals for each that it runs, so a step still costs what changed.
const (
	firstCredit = 4
	creditEach  = 4
)

// runDense runs n, which is next in order, and goes on for as long as there are loose signals. If the walk to one is too
// long, it sorts them into the queue. It gives what is left of the sweep.
func (m *Machine) runDense(n *Node, sweep, sweepEnd *Edge) *Edge {
	var swept *Node
	if sweep != nil {
		swept = sweep.owner
	}
	for credit := firstCredit; ; credit += creditEach {
		m.stats.Visits++
		m.running = n
		if n.Tail.Update(m) {
			m.updated(n)
			for e := n.listeners; e != nil; e = e.next {
				switch woken := e.owner; {
				case woken.queued != nil:
				case woken.label > n.label:
					m.addLoose(woken)
				default: // a port, which the walk has passed, and whose turn does not matter
					m.stats.Visits++
					woken.Tail.Update(m)
				}
			}
		}
		if m.stillLoose == 0 {
			m.sortLoose()
			return sweep
		}
		for n = n.next; n.queued == nil && n != swept; n = n.next {
			if credit--; credit < 0 {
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
			if sweep, swept = sweep.following(sweepEnd), nil; sweep != nil {
				swept = sweep.owner
			}
		}
	}
}

package rt

// The heap order is a ring of nodes with increasing labels. Where two neighbours leave no label between them, the
// smallest aligned range of labels around them that is sparse enough is spread out again, which costs amortised
// logarithmic time (Bender, Cole, Demaine, Farach-Colton and Zito, "Two Simplified Algorithms for Maintaining Order in
// a List"). Relabelling keeps the relative order, so the queue stays sorted.
const (
	labelBits = 62
	labelEnd  = 1 << labelBits
	maxStride = 1 << 32
	// Signals are made in runs just before one maker, so each takes only a small share of the gap.
	strideShift = 5
	// A keyed collection makes runs of thousands, so its members take a far smaller share.
	memberThrift = 9
	minRangeBits = 24
	// A range that is twice as wide may hold this many times as many nodes.
	rangeGrowth = 1.6
)

// Place stores a new signal just before the one that is updating, or last if the program is starting. The signal has
// no references yet: it dies at the end of the step unless it gains one.
func (m *Machine) Place(n *Node) {
	next := m.running
	prev := next.prev
	n.prev, n.next, prev.next, next.prev = prev, next, n, n
	low := prev.label % labelEnd // the end of the ring is its start too
	if stride := (next.label - low) >> strideShift >> (m.thrift % 64); stride > 0 {
		n.label = low + min(stride, maxStride)
	} else {
		m.relabel(n, low)
	}
	n.refs = 0
	m.unheld = append(m.unheld, n)
	m.stats.Signals++
	if m.origins != nil {
		m.origins.note(&n.Source, next)
	}
}

// relabel labels n, which is linked in after the label low, by spreading out its neighbours.
func (m *Machine) relabel(n *Node, low uint64) {
	first, last, count := n, n, uint64(1)
	limit := 2.0
	for bits := minRangeBits; ; bits, limit = bits+1, limit*rangeGrowth {
		size := uint64(1) << bits
		base := low &^ (size - 1)
		for ; first.prev != &m.end && first.prev.label >= base; count++ {
			first = first.prev
		}
		for ; last.next != &m.end && last.next.label < base+size; count++ {
			last = last.next
		}
		if float64(count) > limit && bits < labelBits {
			continue
		}
		gap := size / (count + 1)
		for at := first; count > 0; at, count = at.next, count-1 {
			base += gap
			at.label = base
		}
		return
	}
}

func unlink(n *Node) {
	n.prev.next, n.next.prev = n.next, n.prev
	n.prev, n.next = nil, nil
}

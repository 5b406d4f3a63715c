package rt

// A queue holds the signals that wait to run in this step, and yields them in heap order.
//
// Signals are nearly always woken at or near one end of the order, so most go in a sorted list that is linked through
// Node.queued, whose last node points to itself. The others are loose at first, for runDense to find. Those that it
// leaves go in a binary heap, where they point to themselves too.
type queue struct {
	first, last *Node // last means nothing while first is nil
	heap        []*Node
	loose       []*Node // with some that have run since, and without those that runDense has woken
	stillLoose  int
}

// loose is what Node.queued points to for a loose node.
var loose Node

// nearFront is how far insert walks the list before it gives up.
const nearFront = 6

// precedesAll ignores loose nodes.
func (q *queue) precedesAll(n *Node) bool {
	return (q.first == nil || n.label < q.first.label) && (len(q.heap) == 0 || n.label < q.heap[0].label)
}

// enqueue adds a node, unless it is waiting already.
func (q *queue) enqueue(n *Node) {
	switch {
	case n.queued != nil:
	case q.first == nil:
		q.startList(n)
	case !q.append(n):
		q.insert(n)
	}
}

// append adds a node if it belongs after the last of the list.
func (q *queue) append(n *Node) bool {
	last := q.last
	if q.first == nil || n.label < last.label {
		return false
	}
	n.queued, last.queued, q.last = n, n, n
	return true
}

// startList adds a node to an empty list.
func (q *queue) startList(n *Node) { n.queued, q.first, q.last = n, n, n }

// insert adds a node that does not belong after the last of the list.
func (q *queue) insert(n *Node) {
	if !q.insertNearFront(n) {
		q.addLoose(n)
	}
}

func (q *queue) insertNearFront(n *Node) bool {
	at := q.first
	if at == nil {
		q.startList(n)
		return true
	}
	if n.label < at.label {
		n.queued, q.first = at, n
		return true
	}
	for range nearFront {
		if n.label < at.queued.label {
			n.queued, at.queued = at.queued, n
			return true
		}
		at = at.queued
	}
	return false
}

func (q *queue) addLoose(n *Node) {
	n.queued, q.loose = &loose, append(q.loose, n)
	q.stillLoose++
}

// sortLoose moves the nodes that are still loose to the list or the heap.
func (q *queue) sortLoose() {
	for i := 0; q.stillLoose > 0; i++ {
		n := q.loose[i]
		if n.queued != &loose {
			continue
		}
		q.stillLoose--
		if !q.append(n) && !q.insertNearFront(n) {
			q.pushHeap(n)
		}
	}
	clear(q.loose)
	q.loose = q.loose[:0]
}

func (q *queue) pushHeap(n *Node) {
	n.queued = n
	q.heap = append(q.heap, n)
	i := len(q.heap) - 1
	for ; i > 0 && n.label < q.heap[(i-1)/2].label; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = n
}

// shift removes n, the first of the list.
func (q *queue) shift(n *Node) {
	if n.queued == n {
		q.first = nil
	} else {
		q.first = n.queued
	}
	n.queued = nil
}

func (q *queue) popHeap() *Node {
	h, size := q.heap, len(q.heap)-1
	top, moved := h[0], h[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && h[child+1].label < h[child].label {
			child++
		}
		if moved.label < h[child].label {
			break
		}
		h[i], i = h[child], child
	}
	h[i], h[size] = moved, nil
	q.heap, top.queued = h[:size], nil
	return top
}

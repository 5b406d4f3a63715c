package rt

// A queue holds the signals that wait to run in this step, and yields them in heap order.
//
// Signals are nearly always woken at or near one end of the order, so most go in a sorted list that is linked through
// Node.queued, whose last node points to itself. The others go in a binary heap, and point to themselves too.
type queue struct {
	first, last *Node // last means nothing while first is nil
	heap        []*Node
}

// nearFront is how far insert walks the list before it turns to the heap.
const nearFront = 6

func (q *queue) precedesAll(n *Node) bool {
	return (q.first == nil || n.label < q.first.label) && (len(q.heap) == 0 || n.label < q.heap[0].label)
}

// enqueue adds a node, unless it is waiting already.
func (q *queue) enqueue(n *Node) {
	switch last := q.last; {
	case n.queued != nil:
	case q.first != nil && n.label > last.label:
		n.queued, last.queued, q.last = n, n, n
	default:
		q.insert(n)
	}
}

// insert adds a node that does not belong after the last of the list.
func (q *queue) insert(n *Node) {
	at := q.first
	if at == nil {
		n.queued, q.first, q.last = n, n, n
		return
	}
	if n.label < at.label {
		n.queued, q.first = at, n
		return
	}
	for range nearFront {
		if n.label < at.queued.label {
			n.queued, at.queued = at.queued, n
			return
		}
		at = at.queued
	}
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

package main

import "container/heap"

type deadline struct{ time, id int64 }

// deadlines is a heap, by time and then by id.
type deadlines []deadline

func (h deadlines) due(now int64) bool { return len(h) > 0 && h[0].time <= now }

// push and pop go round heap.Push and heap.Pop, which would allocate.
func (h *deadlines) push(d deadline) {
	*h = append(*h, d)
	heap.Fix(h, len(*h)-1)
}

func (h *deadlines) pop() deadline {
	first := (*h)[0]
	heap.Pop(h)
	return first
}

func (h deadlines) Len() int      { return len(h) }
func (h deadlines) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *deadlines) Push(x any)   { *h = append(*h, x.(deadline)) }

func (h deadlines) Less(i, j int) bool {
	return h[i].time < h[j].time || h[i].time == h[j].time && h[i].id < h[j].id
}

func (h *deadlines) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

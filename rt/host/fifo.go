package host

// A fifo is a queue in a ring whose length is a power of two. It allocates only to grow.
type fifo[T any] struct {
	ring        []T
	first, size int
}

// maxIdleRing is the longest ring that an empty fifo keeps.
const maxIdleRing = 1 << 14

func (q *fifo[T]) push(v T) {
	if q.size == len(q.ring) {
		q.grow()
	}
	q.ring[(q.first+q.size)&(len(q.ring)-1)] = v
	q.size++
}

//go:noinline
func (q *fifo[T]) grow() {
	ring := make([]T, max(1, 2*len(q.ring)))
	copy(ring[copy(ring, q.ring[q.first:]):], q.ring[:q.first])
	q.ring, q.first = ring, 0
}

func (q *fifo[T]) pop() T {
	var v T
	v, q.ring[q.first] = q.ring[q.first], v
	q.first = (q.first + 1) & (len(q.ring) - 1)
	if q.size--; q.size == 0 && len(q.ring) > maxIdleRing {
		*q = fifo[T]{}
	}
	return v
}

package stream

import "encoding/binary"

// An agenda is a heap of the instances that have a timer or may expire, by time and then by key. An instance may stand
// earlier than it needs to, since an event that puts a timer off is far more common than that timer's firing.
type agenda []appointment

type appointment struct {
	due      int64
	keyStart uint64 // which settles most ties without a look at the instance
	instance *instance
}

// fanOut makes the heap shallow, since each move of an appointment writes to its instance.
const fanOut = 4

func (a *appointment) before(b *appointment) bool {
	switch {
	case a.due != b.due:
		return a.due < b.due
	case a.keyStart != b.keyStart:
		return a.keyStart < b.keyStart
	}
	return a.instance.key < b.instance.key
}

func (h agenda) next() int64 {
	if len(h) == 0 {
		return never
	}
	return h[0].due
}

// schedule makes sure that the instance comes up no later than due.
func (h *agenda) schedule(in *instance, due int64) {
	if in.index >= 0 && in.queued <= due {
		return
	}
	if in.index < 0 {
		in.index, *h = len(*h), append(*h, appointment{})
	}
	var start [8]byte
	copy(start[:], in.key)
	moved, i := appointment{due, binary.BigEndian.Uint64(start[:]), in}, in.index
	for ; i > 0 && moved.before(&(*h)[(i-1)/fanOut]); i = (i - 1) / fanOut {
		h.put(i, (*h)[(i-1)/fanOut])
	}
	h.put(i, moved)
	in.queued = due
}

func (h agenda) put(i int, a appointment) { h[i], a.instance.index = a, i }

func (h *agenda) removeFirst() {
	all, size := *h, len(*h)-1
	first, moved, i := all[0].instance, all[size], 0
	for child := 1; child < size; child = fanOut*i + 1 {
		least := child
		for other := child + 1; other < min(child+fanOut, size); other++ {
			if all[other].before(&all[least]) {
				least = other
			}
		}
		if !all[least].before(&moved) {
			break
		}
		all.put(i, all[least])
		i = least
	}
	all.put(i, moved)
	all[size], *h, first.index = appointment{}, all[:size], -1
}

package rt

import (
	"container/heap"
	"math"
)

// A timer is a channel that the machine sends the time on. It is its own hook, and stops when it is collected.
type timer struct {
	Chan[int64]
	pending  *timers
	index    int // in pending, or -1
	deadline int64
	period   int64 // 0 if it ticks once
}

func (t *timer) Updated() {}

func (t *timer) Dropped() {
	if t.index >= 0 {
		heap.Remove(t.pending, t.index)
	}
}

// schedule sets the deadline. One beyond the end of time never comes.
func (t *timer) schedule(now, wait int64) {
	if wait <= math.MaxInt64-now {
		t.deadline = now + wait
		heap.Push(t.pending, t)
	}
}

// After makes a source that ticks once, ms milliseconds (at least 1) from now.
func (m *Machine) After(ms int64) *Chan[int64] { return m.newTimer(max(ms, 1), 0) }

// Every makes a source that ticks every ms milliseconds (at least 1) from now.
func (m *Machine) Every(ms int64) *Chan[int64] { return m.newTimer(max(ms, 1), max(ms, 1)) }

func (m *Machine) newTimer(wait, period int64) *Chan[int64] {
	t := &timer{pending: &m.timers, index: -1, period: period}
	t.schedule(m.now, wait)
	m.Attach(&t.Source, t)
	m.unheldAny = append(m.unheldAny, &t.Source)
	if m.origins != nil {
		m.origins.note(&t.Source, m.running)
	}
	return &t.Chan
}

// Now gives the time of the present or latest step, in milliseconds since the program started.
func (m *Machine) Now() int64 { return m.now }

// SetTime moves the time forwards to ms for the next event. The host must first Fire every deadline up to ms.
func (m *Machine) SetTime(ms int64) { m.now = max(m.now, ms) }

// Deadline gives the earliest pending deadline, if there is one.
func (m *Machine) Deadline() (ms int64, ok bool) {
	if len(m.timers) == 0 {
		return 0, false
	}
	return m.timers[0].deadline, true
}

// Fire runs one step at the earliest deadline, which must exist. All the timers that are due then tick together.
func (m *Machine) Fire() {
	m.begin()
	m.now = m.timers[0].deadline
	for len(m.timers) > 0 && m.timers[0].deadline == m.now {
		t := m.timers[0]
		heap.Pop(&m.timers)
		if t.period > 0 {
			t.schedule(m.now, t.period)
		}
		t.Value = m.now
		m.stamp(&t.Source)
		m.wake(&t.Source)
	}
	m.run(nil)
}

// timers is a heap.Interface, ordered by deadline.
type timers []*timer

func (h timers) Len() int           { return len(h) }
func (h timers) Less(i, j int) bool { return h[i].deadline < h[j].deadline }

func (h timers) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *timers) Push(x any) {
	t := x.(*timer)
	t.index = len(*h)
	*h = append(*h, t)
}

func (h *timers) Pop() any {
	last := len(*h) - 1
	t := (*h)[last]
	(*h)[last], *h, t.index = nil, (*h)[:last], -1
	return t
}

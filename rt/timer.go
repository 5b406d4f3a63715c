package rt

import "math"

// A timer is a channel that the machine sends the time on. It is its own hook, and stops when it is collected.
type timer struct {
	Chan[int64]
	machine  *Machine
	index    int // among the pending timers, or -1
	deadline int64
	period   int64 // 0 if it ticks once
}

func (t *timer) Updated() {}

// Dropped lets the timer be used again from the next step on, which is when it has been detached.
func (t *timer) Dropped() {
	if t.stop(); t.stamp&pinned == 0 {
		t.machine.timers.spare.Put(t)
	}
}

func (t *timer) stop() {
	if t.index >= 0 {
		t.machine.timers.remove(t)
	}
}

// schedule sets the deadline. One beyond the end of time never comes.
func (t *timer) schedule(now, wait int64) {
	if wait <= math.MaxInt64-now {
		t.deadline = now + wait
		t.machine.timers.add(t)
	}
}

// After makes a source that ticks once, ms milliseconds (at least 1) from now.
func (m *Machine) After(ms int64) *Chan[int64] { return m.startTimer(max(ms, 1), 0) }

// Every makes a source that ticks every ms milliseconds (at least 1) from now.
func (m *Machine) Every(ms int64) *Chan[int64] { return m.startTimer(max(ms, 1), max(ms, 1)) }

// NoTimer gives a source that never ticks.
func (m *Machine) NoTimer() *Chan[int64] { return &m.timers.none }

func (m *Machine) startTimer(wait, period int64) *Chan[int64] {
	t := m.newTimer(period)
	t.schedule(m.now, wait)
	return &t.Chan
}

// newTimer makes one that is not pending.
func (m *Machine) newTimer(period int64) *timer {
	t := m.timers.spare.Get()
	*t = timer{machine: m, index: -1, period: period}
	m.Attach(&t.Source, t)
	m.unheldAny = append(m.unheldAny, &t.Source)
	if m.origins != nil {
		m.origins.note(&t.Source, m.running)
	}
	return t
}

// Now gives the time of the present or latest step, in milliseconds since the program started.
func (m *Machine) Now() int64 { return m.now }

// SetTime moves the time forwards to ms for the next event. The host must first Fire every deadline up to ms.
func (m *Machine) SetTime(ms int64) { m.now = max(m.now, ms) }

// Deadline gives the earliest pending deadline, if there is one.
func (m *Machine) Deadline() (ms int64, ok bool) {
	if len(m.timers.pending) == 0 {
		return 0, false
	}
	return m.timers.pending[0].deadline, true
}

// Fire runs one step at the earliest deadline, which must exist. All the timers that are due then tick together.
func (m *Machine) Fire() {
	m.now = m.timers.pending[0].deadline
	s := m.ring()
	if !m.due() {
		m.send(s)
		return
	}
	for m.begin(); ; s = m.ring() {
		m.stamp(s)
		if m.wake(s); !m.due() {
			break
		}
	}
	if m.runInOrder(nil); m.needsFinish() {
		m.finish()
	}
}

func (m *Machine) due() bool {
	return len(m.timers.pending) > 0 && m.timers.pending[0].deadline == m.now
}

// ring gives the time to the first timer, and stops it unless it repeats.
func (m *Machine) ring() *Source {
	t := m.timers.pending[0].timer
	if t.stop(); t.period > 0 {
		t.schedule(m.now, t.period)
	}
	t.Value = m.now
	return &t.Source
}

// timers is a binary heap of the pending timers, ordered by deadline, and those that may be used again.
type timers struct {
	pending []pendingTimer
	spare   Pool[timer]
	none    Chan[int64]
}

// A pendingTimer repeats the deadline, so that keeping the heap in order need not read the timers.
type pendingTimer struct {
	deadline int64
	timer    *timer
}

func (h *timers) add(t *timer) {
	h.pending = append(h.pending, pendingTimer{})
	h.fill(len(h.pending)-1, pendingTimer{t.deadline, t})
}

func (h *timers) remove(t *timer) {
	gap, last := t.index, len(h.pending)-1
	moved := h.pending[last]
	h.pending[last], h.pending, t.index = pendingTimer{}, h.pending[:last], -1
	if gap != last {
		h.fill(gap, moved)
	}
}

// fill moves a gap up or down to where p belongs, and puts p there.
func (h *timers) fill(gap int, p pendingTimer) {
	heap := h.pending
	move := func(from int) {
		heap[gap] = heap[from]
		heap[gap].timer.index, gap = gap, from
	}
	for gap > 0 && p.deadline < heap[(gap-1)/2].deadline {
		move((gap - 1) / 2)
	}
	for child := 2*gap + 1; child < len(heap); child = 2*gap + 1 {
		if child+1 < len(heap) && heap[child+1].deadline < heap[child].deadline {
			child++
		}
		if p.deadline <= heap[child].deadline {
			break
		}
		move(child)
	}
	heap[gap], p.timer.index = p, gap
}

package rt

// This file has what package state needs to know of a machine, and to rebuild one.

// A Timer is the state of a timer.
type Timer struct {
	Pending          bool
	Deadline, Period int64
}

// TimerOf reports whether a live source is a timer, and if so its state.
func (m *Machine) TimerOf(s *Source) (state Timer, ok bool) {
	t, ok := m.Hook(s).(*timer)
	if ok && t.index >= 0 {
		state = Timer{true, t.deadline, t.period}
	}
	return state, ok
}

// ResumeTimer makes a pending timer. Its deadline may have passed.
func (m *Machine) ResumeTimer(deadline, period int64) *Chan[int64] {
	t := m.newTimer(period)
	t.schedule(0, deadline)
	return &t.Chan
}

// StoppedTimer makes a timer that will never tick.
func (m *Machine) StoppedTimer() *Chan[int64] { return &m.newTimer(0).Chan }

// noted is the stamp of a cell. No step has that number, and it sets no flag.
const noted = 1 << 63

// IsCell reports whether a value has been noted in the channel.
func (c *Chan[A]) IsCell() bool { return c.stamp >= noted }

// NewCell makes a cell in which v has been noted.
func NewCell[A any](v A) *Chan[A] { return &Chan[A]{Source{stamp: noted}, v} }

// Announce makes a signal that the start has just made count as updated, which one that was restored does not.
func (m *Machine) Announce(s *Source) { m.stamp(s) }

// Pin keeps the signals and timers that the start has made from ever being recycled. A top-level value can then be told to
// hold a dead one, since no live one has its address.
func (m *Machine) Pin() {
	for n := m.end.next; n != &m.end; n = n.next {
		n.stamp |= pinned
	}
	for _, timer := range m.unheldAny {
		timer.stamp |= pinned
	}
}

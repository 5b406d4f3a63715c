package interp

import (
	"math"
	"slices"

	"rizzo2go/internal/diag"
)

// A timer is the Later that Time.after or Time.every gives. Times are milliseconds since the start.
type timer struct {
	mark
	deadline int64
	period   int64  // 0 if it ticks only once
	tells    bool   // it gives the time, and not ()
	firedAt  uint64 // the step in which it last ticked
	origin   diag.Span
}

func (m *Machine) startTimer(wait nat, repeats bool) *timer {
	t, delay := &timer{origin: m.origin}, max(1, int64(wait))
	if repeats {
		t.period, t.tells = delay, true
	}
	if t.schedule(m.now, delay) {
		m.timers = append(m.timers, t)
	}
	return t
}

// once starts a timer that ticks once, and gives the time.
func (m *Machine) once(wait nat) *timer {
	t := m.startTimer(wait, false)
	t.tells = true
	return t
}

// schedule sets the deadline, and reports whether the clock can ever reach it.
func (t *timer) schedule(now, delay int64) bool {
	t.deadline = now + delay
	return delay <= math.MaxInt64-now
}

// Deadline gives the earliest time at which a timer is due, if any timer is running.
func (m *Machine) Deadline() (ms int64, ok bool) {
	for _, t := range m.timers {
		if !ok || t.deadline < ms {
			ms, ok = t.deadline, true
		}
	}
	return ms, ok
}

// SetTime moves the clock, past no deadline.
func (m *Machine) SetTime(ms int64) { m.now = ms }

// Fire takes the step of the earliest deadline, in which every timer that is due then ticks.
func (m *Machine) Fire() error {
	m.now, _ = m.Deadline()
	m.timers = slices.DeleteFunc(m.timers, func(t *timer) bool {
		if t.deadline != m.now {
			return false
		}
		t.firedAt = m.step + 1
		return t.period == 0 || !t.schedule(m.now, t.period)
	})
	return m.take(event{})
}

package host

import (
	"math"
	"time"

	"rizzo2go/rt"
)

// A Clock tells an instance the time and wakes it. Its methods, and its timers', are called under the instance's lock.
type Clock interface {
	Now() time.Time
	// AfterFunc arranges for f to be called after d, but not by AfterFunc itself.
	AfterFunc(d time.Duration, f func()) Timer
}

// A Timer is a pending call of a Clock, with the methods of time.Timer.
type Timer interface {
	Reset(d time.Duration) bool
	Stop() bool
}

type systemClock struct{}

func (systemClock) Now() time.Time                            { return time.Now() }
func (systemClock) AfterFunc(d time.Duration, f func()) Timer { return time.AfterFunc(d, f) }

// An alarm keeps one Timer of the clock pending while the machine has a deadline, and none otherwise.
type alarm struct {
	options
	start time.Time
	timer Timer
	due   int64 // the deadline that timer is set for, or 0
}

// catchUp runs a step for each deadline that has passed, and moves the machine to the present.
func (a *alarm) catchUp(m *rt.Machine) {
	now := a.clock.Now().Sub(a.start).Milliseconds()
	for deadline, ok := m.Deadline(); ok && deadline <= now; deadline, ok = m.Deadline() {
		m.Fire()
	}
	m.SetTime(now)
}

// set leaves the timer alone if it is early: a debounce moves its deadline at every event, and waking once for nothing
// costs less than moving the timer each time.
func (a *alarm) set(in *Instance) {
	deadline, ok := in.machine.Deadline()
	if !ok || deadline > math.MaxInt64/int64(time.Millisecond) {
		a.clear()
		return
	}
	if a.due != 0 && a.due <= deadline {
		return
	}
	a.due = deadline
	wait := time.Duration(deadline)*time.Millisecond - a.clock.Now().Sub(a.start)
	if a.timer == nil {
		a.timer = a.clock.AfterFunc(wait, in.wake)
	} else {
		a.timer.Reset(wait)
	}
}

func (a *alarm) clear() {
	if a.due != 0 {
		a.timer.Stop()
		a.due = 0
	}
}

func (in *Instance) wake() {
	in.mu.Lock()
	in.awaitTurn()
	var err error
	if in.err == nil {
		in.alarm.clear()
		err = in.guard(in.alarm.catchUp)
	}
	if err = in.release(err); err != nil {
		in.alarm.onError(err)
	}
}

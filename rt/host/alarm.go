package host

import (
	"math"
	"time"

	"rizzo2go/rt"
)

// An alarm keeps one Timer of the clock pending while the machine has a deadline or the instance can expire, and none
// otherwise. Its numbers are milliseconds since start.
type alarm struct {
	clock Clock
	start time.Time
	nanos int64 // start, as a ManualClock counts
	timer Timer
	due   int64 // the deadline that timer is set for, or 0

	expiry    int64 // how long the instance may be idle, or 0 for ever
	lastEvent int64
}

func newAlarm(clock Clock, start time.Time) *alarm {
	return &alarm{clock: clock, start: start, nanos: start.UnixNano()}
}

func (a *alarm) elapsed() time.Duration {
	if _, ok := a.clock.(systemClock); ok {
		return time.Since(a.start) // reads one of the system's clocks, where Now reads two
	}
	return a.clock.Now().Sub(a.start)
}

func (a *alarm) now() int64 {
	if now, ok := a.manualNow(); ok {
		return now
	}
	return a.elapsed().Milliseconds()
}

func (a *alarm) manualNow() (now int64, ok bool) {
	if c, ok := a.clock.(*ManualClock); ok {
		return (c.elapsed.Load() - a.nanos) / int64(time.Millisecond), true
	}
	return 0, false
}

// moved reports whether set may have anything to do, after an event that arrive has let in.
func (a *alarm) moved(m *rt.Machine) bool {
	deadline, _ := m.Deadline()
	return deadline != a.due
}

// set leaves the timer alone if it is early: a debounce moves its deadline at every event, and waking once for nothing
// costs less than moving the timer each time.
func (a *alarm) set(in *Instance) {
	deadline, ok := in.machine.Deadline()
	if !ok && a.expiry != 0 {
		deadline, ok = a.lastEvent+a.expiry, true
	}
	if !ok || deadline > math.MaxInt64/int64(time.Millisecond) {
		a.clear()
		return
	}
	if a.due != 0 && a.due <= deadline {
		return
	}
	a.due = deadline
	wait := time.Duration(deadline)*time.Millisecond - a.elapsed()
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

// arrive moves the machine to the present for an event, unless that needs catchUp.
func (a *alarm) arrive(m *rt.Machine) bool {
	now, ok := a.manualNow() // as a.now, which is too large for Go to inline
	if !ok {
		now = a.elapsed().Milliseconds()
	}
	if now >= a.due && a.due|a.expiry != 0 { // the timer is never set for later than the first deadline or the expiry
		return false
	}
	m.SetTime(now)
	a.lastEvent = max(a.lastEvent, now)
	return true
}

func (in *Instance) overdue(now int64) bool {
	deadline, ok := in.machine.Deadline()
	return ok && deadline <= now && in.err == nil
}

// fire runs a step for each deadline up to now, but stops when the backlog is full. The alarm is then set for the past.
// It always runs one, or a callback that advances a ManualClock would never get past a full backlog.
func (in *Instance) fire(now int64) error {
	return in.guard(func(m *rt.Machine) {
		for room := true; room && in.overdue(now); room = in.calls.size < maxBacklog {
			m.Fire()
			in.stepped(false)
		}
	})
}

// expire stops the instance if it has been idle for too long.
func (in *Instance) expire(now int64) {
	if a := in.alarm; a.expiry != 0 && now-a.lastEvent >= a.expiry {
		if _, pending := in.machine.Deadline(); !pending {
			in.stop(ErrClosed)
		}
	}
}

// catchUp brings the machine to the present for an event. After a long pause that may take more callbacks than the
// backlog holds, so it runs them or waits for them on the way.
func (in *Instance) catchUp() (err error) {
	now := in.alarm.now()
	for now >= in.alarm.due && in.overdue(now) { // the timer is never set for later than the first deadline
		switch {
		case in.calls.size < maxBacklog:
			err = join(err, in.fire(now))
		case !in.attended():
			err = in.release(err)
			in.mu.Lock()
			in.awaitTurn()
		case insideCallback(): // it cannot wait, so its event comes at the time that the machine has reached
			in.alarm.lastEvent = now
			return err
		default:
			in.awaitTurn()
		}
	}
	in.expire(now)
	in.machine.SetTime(now)
	in.alarm.lastEvent = max(in.alarm.lastEvent, now)
	return err
}

func (in *Instance) wake() {
	in.mu.Lock()
	in.awaitTurn()
	var err error
	if in.err == nil {
		now := in.alarm.now()
		in.alarm.clear()
		err = in.fire(now)
		in.expire(now)
	}
	in.report(in.release(err))
}

package host

import "time"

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

package hand

import (
	"sync"
	"time"

	"rizzo2go/rt/host"
)

// A watchdog rings once a period has gone by since it was last fed. Feeding moves the deadline and leaves the timer
// alone, which is cheaper than a Reset for each event. Its owner's lock guards it.
type watchdog struct {
	clock    host.Clock
	period   time.Duration
	deadline time.Time
	timer    host.Timer
	armed    bool
}

// start sets the watchdog going. It calls ring with mu held.
func (w *watchdog) start(clock host.Clock, period time.Duration, mu *sync.Mutex, ring func()) {
	mu.Lock()
	defer mu.Unlock()
	w.clock, w.period, w.deadline, w.armed = clock, period, clock.Now().Add(period), true
	w.timer = clock.AfterFunc(period, func() {
		mu.Lock()
		defer mu.Unlock()
		if left := w.deadline.Sub(clock.Now()); left > 0 {
			w.timer.Reset(left)
			return
		}
		w.armed = false
		ring()
	})
}

func (w *watchdog) feed() {
	w.deadline = w.clock.Now().Add(w.period)
	if !w.armed {
		w.armed = true
		w.timer.Reset(w.period)
	}
}

// A Debouncer is one sum of debounce.rizzo.
type Debouncer struct {
	mu        sync.Mutex
	quiet     watchdog
	held, sum int64
}

// NewDebouncer adds up each value that is followed by a quiet period.
func NewDebouncer(clock host.Clock, quiet time.Duration) *Debouncer {
	d := new(Debouncer)
	d.quiet.start(clock, quiet, &d.mu, func() { d.sum += d.held })
	return d
}

// Tick takes one event.
func (d *Debouncer) Tick(x int64) {
	d.mu.Lock()
	d.held = x
	d.quiet.feed()
	d.mu.Unlock()
}

// Get gives the sum.
func (d *Debouncer) Get() int64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.sum
}

// A Status is what an Alerter tells the operator.
type Status uint8

// The statuses.
const (
	Normal Status = iota
	Overheated
	Offline
)

func (s Status) String() string { return [...]string{"normal", "overheated", "offline"}[s] }

// An Alerter is examples/alerting.rizzo.
type Alerter struct {
	mu       sync.Mutex
	silence  watchdog
	hot      bool
	status   Status
	onChange func(Status)
}

// NewAlerter calls onChange, with the alerter locked, whenever the status changes.
func NewAlerter(clock host.Clock, onChange func(Status)) *Alerter {
	a := &Alerter{onChange: onChange}
	a.silence.start(clock, 5*time.Second, &a.mu, func() { a.set(Offline) })
	return a
}

// Reading takes one measurement.
func (a *Alerter) Reading(celsius float64) {
	a.mu.Lock()
	a.silence.feed()
	if a.hot = celsius > 80 || a.hot && celsius >= 70; a.hot {
		a.set(Overheated)
	} else {
		a.set(Normal)
	}
	a.mu.Unlock()
}

func (a *Alerter) set(s Status) {
	if s != a.status {
		a.status = s
		a.onChange(s)
	}
}

// Get gives the status.
func (a *Alerter) Get() Status {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.status
}

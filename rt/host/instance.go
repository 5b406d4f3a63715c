package host

import (
	"errors"
	"log"
	"sync"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
)

// ErrClosed is the error for an event that is sent after Close.
var ErrClosed = errors.New("rizzo: the instance is closed")

// A Program holds what an Instance must know about the generated code.
type Program struct {
	Timed   bool // it can make a timer or read the time
	Foreign bool // it calls Go functions, so a step can panic
}

// An Option configures an instance.
type Option func(*options)

type options struct {
	clock   Clock
	onError func(error)
}

// WithClock sets the clock. The default is package time's.
func WithClock(c Clock) Option { return func(o *options) { o.clock = c } }

// WithErrorHandler sets what is done with an error in a step that a timer started, or in its callbacks. The default is
// to log it.
func WithErrorHandler(f func(error)) Option { return func(o *options) { o.onError = f } }

// detours are the reasons why an event needs more than the lock and the step.
type detours uint8

const (
	timed detours = 1 << iota
	guarded
	stopped
	reading
)

// An Instance is one run of a program. All its methods but Start are safe for concurrent use. It must not be copied.
type Instance struct {
	mu      sync.Mutex
	detours detours
	held    int32 // events that wait for Read to end
	courier uint32
	calls   fifo[call]
	machine rt.Machine

	alarm    *alarm // nil unless the program is timed
	err      error  // why it has stopped
	channels int64  // the last number that JSON gave to a channel

	// Most instances never need these, so they are made on demand.
	done    chan struct{}
	changed *sync.Cond
}

// Start initialises the program on a zero Instance.
func (in *Instance) Start(state rt.State, p Program, opts ...Option) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	if p.Foreign {
		in.detours |= guarded
	}
	if p.Timed {
		var o options
		for _, set := range opts {
			set(&o)
		}
		if o.clock == nil {
			o.clock = systemClock{}
		}
		if o.onError == nil {
			o.onError = func(err error) { log.Print(err) }
		}
		in.detours |= timed
		in.alarm = &alarm{options: o, start: o.clock.Now()}
	}
	return in.guard(func(m *rt.Machine) { m.Start(state) })
}

// Machine gives the machine, so that generated code can find the program's variables.
func (in *Instance) Machine() *rt.Machine { return &in.machine }

// Send runs one step for the event that c receives v, and then the callbacks.
func Send[A any](in *Instance, c *rt.Chan[A], v A) error {
	in.mu.Lock()
	if in.detours != 0 || in.calls.size >= maxBacklog {
		return sendWithDetours(in, c, v)
	}
	rt.Send(&in.machine, c, v)
	if in.calls.size != 0 {
		return in.release(nil)
	}
	in.mu.Unlock()
	return nil
}

func sendWithDetours[A any](in *Instance, c *rt.Chan[A], v A) error {
	return in.release(in.step(func(m *rt.Machine) { rt.Send(m, c, v) }))
}

// Event calls f under the lock, at the present time. It may run one step on the machine.
func (in *Instance) Event(f func(*rt.Machine)) error {
	in.mu.Lock()
	return in.release(in.step(f))
}

// Inspect calls f under the lock. It may read the machine and attach hooks.
func (in *Instance) Inspect(f func(*rt.Machine)) {
	in.mu.Lock()
	defer in.mu.Unlock()
	f(&in.machine)
}

// step waits for its turn, fires the timers that are due, and calls f.
func (in *Instance) step(f func(*rt.Machine)) error {
	if in.detours&reading != 0 || in.calls.size >= maxBacklog {
		in.awaitTurn()
	}
	if in.err != nil {
		return in.err
	}
	return in.guard(func(m *rt.Machine) {
		if in.alarm != nil {
			in.alarm.catchUp(m)
		}
		f(m)
	})
}

// guard calls f and sets the alarm. If an extern fails, the instance goes back to its last complete step and stops.
func (in *Instance) guard(f func(*rt.Machine)) (err error) {
	if in.detours&guarded != 0 {
		defer func() {
			recovered := recover()
			if failure, ok := recovered.(*foreign.Error); ok {
				in.machine.Abort()
				in.stop(failure)
				err = failure
			} else if recovered != nil {
				panic(recovered)
			}
		}()
	}
	f(&in.machine)
	if in.alarm != nil {
		in.alarm.set(in)
	}
	return nil
}

func (in *Instance) awaitTurn() {
	for in.err == nil {
		switch {
		case in.detours&reading != 0:
			in.held++
			in.wait()
			in.held--
			in.notify()
		case in.calls.size >= maxBacklog && in.attended() && !insideCallback():
			in.wait()
		default:
			return
		}
	}
}

// wait gives up the lock until the next notify.
func (in *Instance) wait() {
	if in.changed == nil {
		in.changed = sync.NewCond(&in.mu)
	}
	in.changed.Wait()
}

func (in *Instance) notify() {
	if in.changed != nil {
		in.changed.Broadcast()
	}
}

// Read calls f, and lets no step start until it returns. So f must not send an event or call Read.
func (in *Instance) Read(f func()) {
	in.mu.Lock()
	// Events that the last Read held up go first, or readers could starve them.
	for in.detours&reading != 0 || in.held > 0 {
		in.wait()
	}
	in.detours |= reading
	in.mu.Unlock()
	defer in.Inspect(func(*rt.Machine) {
		in.detours &^= reading
		in.notify()
	})
	f()
}

// Stats counts the instance's work so far.
func (in *Instance) Stats() rt.Stats {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.machine.Stats()
}

func (in *Instance) stop(cause error) {
	if in.err != nil {
		return
	}
	in.err = cause
	in.detours |= stopped
	if in.alarm != nil {
		in.alarm.clear()
	}
	if in.done != nil {
		close(in.done)
	}
	in.notify()
}

// Close stops the instance and discards the callbacks that have not started. If an extern had stopped it before, Close
// returns that error.
func (in *Instance) Close() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	failure := in.err
	in.stop(ErrClosed)
	in.calls = fifo[call]{}
	if _, ok := failure.(*foreign.Error); ok { //nolint:errorlint // what the extern panicked with may wrap ErrClosed
		return failure
	}
	return nil
}

// Err gives the reason why the instance has stopped, or nil.
func (in *Instance) Err() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.err
}

// Done gives a channel that is closed when the instance stops.
func (in *Instance) Done() <-chan struct{} {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.done == nil {
		in.done = make(chan struct{})
		if in.err != nil {
			close(in.done)
		}
	}
	return in.done
}

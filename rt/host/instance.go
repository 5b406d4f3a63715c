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

// detours are the reasons why an event needs more than the lock and the step.
type detours uint8

const (
	timed detours = 1 << iota
	guarded
	stopped
	reading
	kept
)

// An Instance is one run of a program. All its methods but Start are safe for concurrent use. It must not be copied.
type Instance struct {
	mu      sync.Mutex
	detours detours
	held    int32 // events that wait for Read to end
	courier uint32
	calls   backlog
	machine rt.Machine

	alarm    *alarm      // nil unless the program is timed, or the instance expires
	err      error       // why it has stopped
	channels int64       // the last number that JSON gave to a channel
	onError  func(error) // or nil
	owner    owner       // nil unless it is the instance of a key
	keeper   Keeper      // nil unless it can be saved

	// Most instances never need these, so they are made on demand.
	done    chan struct{}
	changed *sync.Cond
	outputs *follower
}

// An owner is told what becomes of an instance.
type owner interface {
	// stopped is called once, under the lock. It may add callbacks.
	stopped()
	// blame says in err which instance it comes from.
	blame(err error) error
}

// Start initialises the program on a zero Instance.
func (in *Instance) Start(state rt.State, p Program, opts ...Option) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	o := collect(opts)
	if in.onError = o.onError; p.Timed {
		in.alarm = newAlarm(o.clock, o.clock.Now())
	}
	return in.start(state, p)
}

// start needs the lock, and the alarm if there is to be one.
func (in *Instance) start(state rt.State, p Program) error {
	in.setDetours(p)
	return in.guard(func(m *rt.Machine) {
		m.Start(state)
		in.stepped(false)
	})
}

func (in *Instance) setDetours(p Program) {
	if in.keeper != nil {
		in.detours |= kept
	}
	if p.Foreign {
		in.detours |= guarded
	}
	if in.alarm != nil {
		in.detours |= timed
	}
}

// Machine gives the machine, so that generated code can find the program's variables.
func (in *Instance) Machine() *rt.Machine { return &in.machine }

// Send runs one step for the event that c receives v, and then the callbacks.
func Send[A any](in *Instance, c *rt.Chan[A], v A) error {
	in.mu.Lock()
	if in.detours&^timed != 0 || in.calls.size >= maxBacklog || in.alarm != nil && !in.alarm.arrive(&in.machine) {
		return sendWithDetours(in, c, v)
	}
	if rt.Send(&in.machine, c, v); in.alarm != nil && in.alarm.moved(&in.machine) {
		in.alarm.set(in)
	}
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

// step calls f when the instance is ready for an event.
func (in *Instance) step(f func(*rt.Machine)) error {
	earlier := in.prepare()
	switch {
	case in.err == nil:
		return join(earlier, in.answer(f))
	case errors.Is(earlier, in.err):
		return earlier
	}
	return join(earlier, in.err)
}

// prepare waits for an event's turn, and fires the timers that are due. It gives the errors of their steps and callbacks.
// The instance may have stopped when it returns.
func (in *Instance) prepare() error {
	if in.detours&reading != 0 || in.calls.size >= maxBacklog {
		in.awaitTurn()
	}
	if in.alarm == nil {
		return nil
	}
	return in.catchUp()
}

// join is errors.Join, but leaves a lone error as it is.
func join(a, b error) error {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return errors.Join(a, b)
}

// report deals with an error that no caller can be given. It must not have the lock.
func (in *Instance) report(err error) {
	if err == nil {
		return
	}
	if in.owner != nil {
		err = in.owner.blame(err)
	}
	if in.onError == nil {
		log.Print(err)
	} else {
		in.onError(err)
	}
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
	if in.keeper != nil {
		in.keeper.Save()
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
	if in.keeper != nil {
		in.keeper.Stopped()
	}
	if in.owner != nil {
		in.owner.stopped()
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
	in.calls = backlog{}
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

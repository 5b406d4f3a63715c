package host

import (
	"context"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"rizzo2go/rt"
)

// An Output describes one of a program's outputs, for all its instances.
type Output[A any] struct {
	Origin  Origin
	Index   int  // in the order of declaration
	Initial bool // it is a Sig, so it has a value before its first update
	// Source gives the output's signal, which is never collected and has no other hook.
	Source func(*rt.Machine) *rt.Source
	// Append adds copies of the values of the latest update. It needs the lock.
	Append func(in *Instance, values []A) []A
}

// On calls f with each value of the output, until cancel is called. If the output is Initial, the first is its present
// value. The calls join the instance's other callbacks.
func (o *Output[A]) On(in *Instance, f func(A)) (cancel func()) {
	return in.listen(&caller[A]{Output: o, callback: f})
}

// Updates yields what On would call back with. Values that the loop has not taken yet wait in memory. It ends as
// Signal.Updates does.
func (o *Output[A]) Updates(ctx context.Context, in *Instance) iter.Seq[A] {
	q := &collector[struct{}, A]{Output: o, ready: newBell(), keyOf: func(*Instance) (none struct{}) { return none }}
	entries := q.drain(ctx, in.Done(), in.listen(q))
	return func(yield func(A) bool) { entries(func(_ struct{}, v A) bool { return yield(v) }) }
}

func (in *Instance) listen(l listener) (cancel func()) {
	in.mu.Lock()
	if in.outputs == nil {
		in.outputs = &follower{in: in, audience: new(audience)}
	}
	cancel = in.outputs.audience.add(l)
	in.outputs.welcome()
	in.report(in.release(nil))
	return cancel
}

// A listener is one subscription to an output, of one instance or of those of all keys.
type listener interface {
	describe() (index int, initial bool, source func(*rt.Machine) *rt.Source)
	// hear takes the present values of the output. It needs the lock of in.
	hear(in *Instance)
	cancel()
}

func (o *Output[A]) describe() (int, bool, func(*rt.Machine) *rt.Source) {
	return o.Index, o.Initial, o.Source
}

// An audience holds listeners in the order of their outputs. Steps read the list without a lock, so it is replaced and
// never changed.
type audience struct {
	seats atomic.Pointer[[]seat]

	mu     sync.Mutex
	serial uint64
}

type seat struct {
	listener
	serial  uint64
	index   int
	initial bool
	source  func(*rt.Machine) *rt.Source
}

func (a *audience) list() []seat {
	if seats := a.seats.Load(); seats != nil {
		return *seats
	}
	return nil
}

// add seats l, which hears nothing from an instance until that has welcomed it.
func (a *audience) add(l listener) (cancel func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.serial++
	added := seat{listener: l, serial: a.serial}
	added.index, added.initial, added.source = l.describe()
	seats := append(slices.Clone(a.list()), added)
	slices.SortStableFunc(seats, func(a, b seat) int { return a.index - b.index })
	a.seats.Store(&seats)
	return func() {
		l.cancel()
		a.mu.Lock()
		defer a.mu.Unlock()
		seats := slices.DeleteFunc(slices.Clone(a.list()), func(s seat) bool { return s.serial == added.serial })
		a.seats.Store(&seats)
	}
}

// A follower is the hook of all the outputs of one instance. Its methods need the instance's lock.
type follower struct {
	in       *Instance
	audience *audience
	hooks    int    // the outputs that it is attached to
	welcomed uint64 // the serial number of the latest listener that it knows
	told     uint64 // the latest step that the listeners have heard of
}

// welcome lets new listeners hear this instance from now on, and gives them what has a value already.
func (f *follower) welcome() {
	if f.in.err != nil {
		return
	}
	known, m := f.welcomed, &f.in.machine
	for _, s := range f.audience.list() {
		if s.serial <= known {
			continue
		}
		f.welcomed = max(f.welcomed, s.serial)
		if source := s.source(m); m.Hook(source) != rt.Hook(f) {
			m.Attach(source, f)
			f.hooks++
		}
		if s.initial {
			s.hear(f.in)
		}
	}
}

// Updated tells of all the outputs of a step at its first call, since the calls come in heap order.
func (f *follower) Updated() {
	m, seats := &f.in.machine, f.audience.list()
	if f.hooks == 1 && len(seats) == 1 && seats[0].serial <= f.welcomed { // so it is this listener's output
		seats[0].hear(f.in)
		return
	}
	step := m.Step()
	if f.told == step {
		return
	}
	f.told = step
	for i := range seats {
		if s := &seats[i]; s.serial <= f.welcomed && m.Ticked(s.source(m)) {
			s.hear(f.in)
		}
	}
}

func (*follower) Dropped() {}

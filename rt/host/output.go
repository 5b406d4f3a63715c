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
	return in.listen(&caller[struct{}, A]{Output: o, ofOne: f})
}

// Updates yields what On would call back with. Values that the loop has not taken yet wait in memory. It ends as
// Signal.Updates does.
func (o *Output[A]) Updates(ctx context.Context, in *Instance) iter.Seq[A] {
	q := &collector[struct{}, A]{Output: o, ready: newBell()}
	entries := q.drain(ctx, in.Done(), in.listen(q))
	return func(yield func(A) bool) { entries(func(_ struct{}, v A) bool { return yield(v) }) }
}

func (in *Instance) listen(l listener[struct{}]) (cancel func()) {
	in.mu.Lock()
	if in.outputs == nil {
		in.outputs = &follower[struct{}]{in: in, audience: new(audience[struct{}])}
	}
	cancel = in.outputs.audience.add(l)
	in.outputs.welcome()
	in.report(in.release(nil))
	return cancel
}

// A listener is one subscription to an output, of one instance or of those of all keys.
type listener[K any] interface {
	describe() (index int, initial bool, source func(*rt.Machine) *rt.Source)
	// hear takes the present values of the output. It needs the lock of in.
	hear(in *Instance, key K)
	cancel()
}

func (o *Output[A]) describe() (int, bool, func(*rt.Machine) *rt.Source) {
	return o.Index, o.Initial, o.Source
}

// An audience holds listeners in the order of their outputs. Steps read the list without a lock, so it is replaced and
// never changed.
type audience[K any] struct {
	seats atomic.Pointer[[]seat[K]]

	mu     sync.Mutex
	serial uint64
}

type seat[K any] struct {
	listener[K]
	serial  uint64
	index   int
	initial bool
	source  func(*rt.Machine) *rt.Source
}

func (a *audience[K]) list() []seat[K] {
	if seats := a.seats.Load(); seats != nil {
		return *seats
	}
	return nil
}

// add seats l, which hears nothing from an instance until that has welcomed it.
func (a *audience[K]) add(l listener[K]) (cancel func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.serial++
	added := seat[K]{listener: l, serial: a.serial}
	added.index, added.initial, added.source = l.describe()
	seats := append(slices.Clone(a.list()), added)
	slices.SortStableFunc(seats, func(a, b seat[K]) int { return a.index - b.index })
	a.seats.Store(&seats)
	return func() {
		l.cancel()
		a.mu.Lock()
		defer a.mu.Unlock()
		seats := slices.DeleteFunc(slices.Clone(a.list()), func(s seat[K]) bool { return s.serial == added.serial })
		a.seats.Store(&seats)
	}
}

// A follower is the hook of all the outputs of one instance. Its methods need the instance's lock.
type follower[K any] struct {
	in       *Instance
	key      K
	audience *audience[K]
	welcomed uint64 // the serial number of the latest listener that it knows
	told     uint64 // the latest step that the listeners have heard of
}

// welcome lets new listeners hear this instance from now on, and gives them what has a value already.
func (f *follower[K]) welcome() {
	if f.in.err != nil {
		return
	}
	known, m := f.welcomed, &f.in.machine
	for _, s := range f.audience.list() {
		if s.serial <= known {
			continue
		}
		f.welcomed = max(f.welcomed, s.serial)
		m.Attach(s.source(m), f)
		if s.initial {
			s.hear(f.in, f.key)
		}
	}
}

// Updated tells of all the outputs of a step at its first call, since the calls come in heap order.
func (f *follower[K]) Updated() {
	m := &f.in.machine
	step := m.Step()
	if f.told == step {
		return
	}
	f.told = step
	seats := f.audience.list()
	for i := range seats {
		if s := &seats[i]; s.serial <= f.welcomed && m.Ticked(s.source(m)) {
			s.hear(f.in, f.key)
		}
	}
}

func (*follower[K]) Dropped() {}

package host

import (
	"context"
	"iter"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
)

// A Signal is a handle on a signal of the program. It is safe for concurrent use. Two handles on one signal are ==.
//
// A subscription keeps the signal alive, and a bare handle does not: once the program cannot reach the signal, it stops
// updating and keeps its last value.
type Signal[A any] struct {
	read   func() A // copies the value out; needs the lock
	anchor anchor
}

// An Origin is the declaration in the Rizzo source through which the host first reached a signal.
type Origin struct{ Position, Name string }

// SignalOf gives the handle on a live signal. It needs the lock.
//
//go:noinline
func SignalOf[H, A any](in *Instance, s *rt.Sig[H], origin Origin, export func(*Instance, H) A) *Signal[A] {
	if hook := in.machine.Hook(&s.Source); hook != nil {
		return hook.(*anchor).signal.(*Signal[A])
	}
	handle := MainSignal(in, s, origin, export)
	in.machine.Attach(&s.Source, &handle.anchor)
	in.machine.Mute(&s.Source) // until it has a subscriber
	return handle
}

// MainSignal makes the handle on an entry point, which is never collected and which no other value holds. So it needs a
// hook only once it has a subscriber, and until then costs a step nothing.
//
//go:noinline
func MainSignal[H, A any](in *Instance, s *rt.Sig[H], origin Origin, export func(*Instance, H) A) *Signal[A] {
	handle := &Signal[A]{read: func() A { return export(in, s.Head) }}
	handle.anchor = anchor{in: in, node: &s.Node, origin: origin, signal: handle}
	return handle
}

// Get gives the value after the latest complete step.
func (s *Signal[A]) Get() A {
	s.anchor.in.mu.Lock()
	v := s.read()
	s.anchor.in.mu.Unlock()
	return v
}

// Live reports whether the signal is still part of a running program.
func (s *Signal[A]) Live() bool { return s.anchor.lockedLive() }

// Subscribe calls f with the new value after each step that updates the signal, until cancel is called.
//
// The callbacks of an instance run one at a time, in step order, and may call any method of it.
//
//go:noinline
func (s *Signal[A]) Subscribe(f func(A)) (cancel func()) {
	sub := &subscription[A]{signal: s, callback: f}
	sub.state.values = sub
	return s.anchor.subscribe(&sub.state)
}

// Updates yields the value of every update from this call on. Those that the loop has not taken yet wait in memory.
// It ends when ctx does, when the loop is left, or when the instance has stopped and the last has been taken.
// The sequence can be ranged over once.
func (s *Signal[A]) Updates(ctx context.Context) iter.Seq[A] {
	return s.stream(ctx, false)
}

// Latest yields the present value, and then the newest whenever the signal has updated since the last. So a slow loop
// skips values, and nothing piles up. It ends as Updates does.
//
//go:noinline
func (s *Signal[A]) Latest(ctx context.Context) iter.Seq[A] {
	return func(yield func(A) bool) {
		s.stream(ctx, true)(yield)
	}
}

//go:noinline
func (s *Signal[A]) stream(ctx context.Context, latest bool) iter.Seq[A] {
	a, sub := &s.anchor, &subscription[A]{signal: s}
	sub.state = subscriber{values: sub, ready: newBell(), latest: latest, stale: latest}
	return loop(ctx, sub.state.ready, a.in.Done(), a.subscribe(&sub.state), func() (v A, ok, more bool) {
		a.in.mu.Lock()
		defer a.in.mu.Unlock()
		switch {
		case sub.state.stale:
			v, ok, sub.state.stale = s.read(), true, false
		case sub.values.size > 0:
			v, ok = sub.values.pop(), true
		}
		return v, ok, sub.state.active && a.live()
	})
}

// freeze keeps the last value of a signal that is being collected.
//
//go:noinline
func (s *Signal[A]) freeze() {
	last := s.read()
	s.read = func() A { return last }
}

// A subscription has a callback, or else it feeds a loop.
type subscription[A any] struct {
	state    subscriber
	signal   *Signal[A]
	callback func(A)
	values   fifo[A]
}

// take adds the signal's value to those that wait.
func (sub *subscription[A]) take() {
	if sub.values.push(sub.signal.read()); sub.state.ready == nil {
		sub.signal.anchor.in.calls.push(sub)
	}
}

func (sub *subscription[A]) run(in *Instance) {
	v, active := sub.values.pop(), sub.state.active
	in.mu.Unlock()
	if active {
		sub.callback(v)
	}
}

func (sub *subscription[A]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(sub.callback, sub.signal.anchor.origin, recovered)
}

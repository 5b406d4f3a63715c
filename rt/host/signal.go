package host

import (
	"context"
	"iter"
	"slices"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
)

// A Signal is a handle on a signal of the program. It is safe for concurrent use. Two handles on one signal are ==.
//
// A subscription keeps the signal alive, and a bare handle does not: once the program cannot reach the signal, it stops
// updating and keeps its last value.
type Signal[A any] struct {
	in   *Instance
	node *rt.Node // nil once it is collected
	read func() A // copies the value out; needs the lock
	subs []*subscription[A]

	origin Origin
}

// An Origin is the declaration in the Rizzo source through which the host first reached a signal.
type Origin struct{ Position, Name string }

// SignalOf gives the handle on a live signal. It needs the lock.
func SignalOf[H, A any](in *Instance, s *rt.Sig[H], origin Origin, export func(*Instance, H) A) *Signal[A] {
	if hook := in.machine.Hook(&s.Source); hook != nil {
		return (*Signal[A])(hook.(*signalHook[A]))
	}
	handle := MainSignal(in, s, origin, export)
	in.machine.Attach(&s.Source, (*signalHook[A])(handle))
	return handle
}

// MainSignal makes the handle on an entry point, which is never collected and which no other value holds. So it needs a
// hook only once it has a subscriber, and until then costs a step nothing.
func MainSignal[H, A any](in *Instance, s *rt.Sig[H], origin Origin, export func(*Instance, H) A) *Signal[A] {
	return &Signal[A]{in: in, node: &s.Node, origin: origin, read: func() A { return export(in, s.Head) }}
}

// Get gives the value after the latest complete step.
func (s *Signal[A]) Get() A {
	s.in.mu.Lock()
	v := s.read()
	s.in.mu.Unlock()
	return v
}

// Live reports whether the signal is still part of a running program.
func (s *Signal[A]) Live() bool {
	s.in.mu.Lock()
	defer s.in.mu.Unlock()
	return s.live()
}

func (s *Signal[A]) live() bool { return s.node != nil && s.in.err == nil }

// Subscribe calls f with the new value after each step that updates the signal, until cancel is called.
//
// The callbacks of an instance run one at a time, in step order, and may call any method of it.
func (s *Signal[A]) Subscribe(f func(A)) (cancel func()) {
	return s.subscribe(&subscription[A]{callback: f, origin: &s.origin})
}

// Updates yields the value of every update from this call on. Those that the loop has not taken yet wait in memory.
// It ends when ctx does, when the loop is left, or when the instance has stopped and the last has been taken.
// The sequence can be ranged over once.
func (s *Signal[A]) Updates(ctx context.Context) iter.Seq[A] {
	return s.stream(ctx, &subscription[A]{})
}

// Latest yields the present value, and then the newest whenever the signal has updated since the last. So a slow loop
// skips values, and nothing piles up. It ends as Updates does.
func (s *Signal[A]) Latest(ctx context.Context) iter.Seq[A] {
	return func(yield func(A) bool) {
		s.stream(ctx, &subscription[A]{latest: true, stale: true})(yield)
	}
}

// A subscription has a callback, or else it feeds a loop.
type subscription[A any] struct {
	callback func(A)
	origin   *Origin
	values   fifo[A]
	active   bool

	ready  bell // wakes the loop
	latest bool // the loop reads the signal itself, whenever stale is set
	stale  bool
}

func (s *Signal[A]) subscribe(sub *subscription[A]) (cancel func()) {
	s.in.Inspect(func(m *rt.Machine) {
		if sub.active = s.live(); sub.active {
			s.subs = append(s.subs, sub)
			s.node.Trace(m, rt.Keep)
			m.Attach(&s.node.Source, (*signalHook[A])(s))
		}
	})
	return func() {
		s.in.Inspect(func(m *rt.Machine) {
			if sub.active {
				i := slices.Index(s.subs, sub)
				sub.active, s.subs = false, slices.Delete(s.subs, i, i+1)
				s.node.Trace(m, rt.Drop)
			}
		})
	}
}

func (sub *subscription[A]) run(in *Instance) {
	v, active := sub.values.pop(), sub.active
	in.mu.Unlock()
	if active {
		sub.callback(v)
	}
}

func (sub *subscription[A]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(sub.callback, *sub.origin, recovered)
}

func (s *Signal[A]) stream(ctx context.Context, sub *subscription[A]) iter.Seq[A] {
	sub.ready = newBell()
	return loop(ctx, sub.ready, s.in.Done(), s.subscribe(sub), func() (A, bool, bool) { return s.take(sub) })
}

// take gives the loop's next value if there is one, and says whether more can come.
func (s *Signal[A]) take(sub *subscription[A]) (v A, ok, more bool) {
	s.in.mu.Lock()
	defer s.in.mu.Unlock()
	switch {
	case sub.stale:
		v, ok, sub.stale = s.read(), true, false
	case sub.values.size > 0:
		v, ok = sub.values.pop(), true
	}
	return v, ok, sub.active && s.live()
}

// signalHook keeps the methods of rt.Hook out of the documentation of Signal.
type signalHook[A any] Signal[A]

// Updated gives each subscriber a copy of its own, now, since by the time it runs the parts may have been collected.
func (s *signalHook[A]) Updated() {
	for _, sub := range s.subs {
		if sub.latest {
			sub.stale = true
		} else {
			sub.values.push(s.read())
		}
		if sub.ready == nil {
			s.in.calls.push(sub)
		} else {
			sub.ready.ring()
		}
	}
}

func (s *signalHook[A]) Dropped() {
	last := s.read()
	s.node, s.read = nil, func() A { return last }
}

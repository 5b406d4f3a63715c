package durable

import (
	"context"
	"fmt"
	"iter"
	"sync"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
	"rizzo2go/rt/host"
)

// An Output is a host.Output without its type.
type Output struct {
	origin  host.Origin
	initial bool
	source  func(*rt.Machine) *rt.Source
	encode  func(*host.Instance) [][]byte // needs the lock
	fits    func([]byte) error
}

// Describe gives an item of Program.Outputs.
func Describe[A any](o *host.Output[A]) Output {
	return Output{
		origin: o.Origin, initial: o.Initial, source: o.Source,
		encode: func(in *host.Instance) (texts [][]byte) {
			for _, v := range o.Append(in, nil) {
				text, _ := host.MarshalFrom(&v) // what the program has made is valid
				texts = append(texts, text)
			}
			return texts
		},
		fits: func(text []byte) error { return host.UnmarshalTo(text, new(A)) },
	}
}

// call runs a subscriber's function on a letter's value, which is a copy of its own.
func call[A any](s *Store, l *letter, f func(Emission, A) error) {
	var v A
	taken, err := false, host.UnmarshalTo(l.value, &v)
	defer func() {
		if recovered := recover(); recovered != nil {
			err = foreign.Panicked(s.program.Outputs[l.output].origin.Position, "a callback on "+l.Output, recovered)
		}
		if err != nil {
			err = fmt.Errorf("the value of %s from step %d waits for the next subscriber: %w", l.Output, l.Step, err)
		}
		s.finish(l, taken, err)
	}()
	if err == nil {
		err, taken = f(l.Emission, v), true
	}
}

// Handle calls f with each value that a step gives to an output, until cancel is called.
func Handle[A any](s *Store, o *host.Output[A], f func(Emission, A) error) (cancel func()) {
	return s.subscribe(o.Index, false, func(l *letter) { call(s, l, f) })
}

// HandleKeys is Handle for the instances of all keys.
func HandleKeys[K comparable, A any](s *Store, o *host.Output[A], f func(K, Emission, A) error) (cancel func()) {
	return Handle(s, o, func(id Emission, v A) error { return f(keyOf[K](id), id, v) })
}

func follow[A any](s *Store, o *host.Output[A], f func(Emission, A)) (cancel func()) {
	return s.subscribe(o.Index, true, func(l *letter) {
		call(s, l, func(id Emission, v A) error {
			f(id, v)
			return nil
		})
	})
}

// On is host.Output.On for an instance that has a store.
func On[A any](s *Store, in *host.Instance, o *host.Output[A], f func(A)) (cancel func()) {
	if s.fresh {
		return o.On(in, f)
	}
	return follow(s, o, func(_ Emission, v A) { f(v) })
}

// OnKeys is host.OnKeys for instances that have a store.
func OnKeys[K comparable, A any](s *Store, k *host.Keyed[K], o *host.Output[A], f func(K, A)) (cancel func()) {
	if s.fresh {
		return host.OnKeys(k, o, f)
	}
	return follow(s, o, func(id Emission, v A) { f(keyOf[K](id), v) })
}

// Updates is host.Output.Updates for an instance that has a store.
func Updates[A any](ctx context.Context, s *Store, in *host.Instance, o *host.Output[A]) iter.Seq[A] {
	if s.fresh {
		return o.Updates(ctx, in)
	}
	values := updates(ctx, s, o, in.Done())
	return func(yield func(A) bool) { values(func(_ Emission, v A) bool { return yield(v) }) }
}

// UpdatesOfKeys is host.UpdatesOfKeys for instances that have a store.
func UpdatesOfKeys[K comparable, A any](ctx context.Context, s *Store, k *host.Keyed[K], o *host.Output[A]) iter.Seq2[K, A] {
	if s.fresh {
		return host.UpdatesOfKeys(ctx, k, o)
	}
	values := updates(ctx, s, o, k.Done())
	return func(yield func(K, A) bool) { values(func(id Emission, v A) bool { return yield(keyOf[K](id), v) }) }
}

// updates is done with a letter once the loop's body has ended for it, other than by a panic.
func updates[A any](ctx context.Context, s *Store, o *host.Output[A], stopped <-chan struct{}) iter.Seq2[Emission, A] {
	t := &tray{store: s, ready: make(chan struct{}, 1)}
	cancel := s.subscribe(o.Index, true, t.put)
	end := func() {
		cancel()
		t.close()
	}
	forget := context.AfterFunc(ctx, end)
	return func(yield func(Emission, A) bool) {
		defer forget()
		defer end()
		for more := true; more; {
			l := t.next(ctx, stopped)
			if l == nil {
				return
			}
			more = yieldLetter(s, l, yield)
		}
	}
}

func yieldLetter[A any](s *Store, l *letter, yield func(Emission, A) bool) (more bool) {
	var v A
	taken, err := false, host.UnmarshalTo(l.value, &v)
	defer func() { s.finish(l, taken, err) }()
	more = err != nil || yield(l.Emission, v)
	taken = true
	return more
}

// A tray holds letters for a loop.
type tray struct {
	store *Store
	ready chan struct{}

	mu      sync.Mutex
	letters []*letter
	closed  bool
}

func (t *tray) put(l *letter) {
	t.mu.Lock()
	t.letters = append(t.letters, l)
	closed := t.closed
	t.mu.Unlock()
	if closed {
		t.close()
	}
	select {
	case t.ready <- struct{}{}:
	default:
	}
}

// close gives back the letters that the loop has not taken.
func (t *tray) close() {
	t.mu.Lock()
	left := t.letters
	t.letters, t.closed = nil, true
	t.mu.Unlock()
	for _, l := range left {
		t.store.finish(l, false, nil)
	}
}

// next gives nil at the end of the loop.
func (t *tray) next(ctx context.Context, stopped <-chan struct{}) (l *letter) {
	for last := false; ctx.Err() == nil; {
		t.mu.Lock()
		if last = last || t.closed; len(t.letters) > 0 {
			l, t.letters[0], t.letters = t.letters[0], nil, t.letters[1:]
		}
		t.mu.Unlock()
		if l != nil || last {
			break
		}
		select {
		case <-t.ready:
		case <-ctx.Done():
		case <-stopped:
			last = true
		}
	}
	return l
}

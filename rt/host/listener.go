package host

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"

	"rizzo2go/rt/foreign"
)

// A caller is a listener to one instance, with a callback. It stands in the backlog once for each value that waits.
type caller[A any] struct {
	*Output[A]
	callback  func(A)
	cancelled atomic.Bool
	waiting   batch[A] // under the instance's lock
}

func (c *caller[A]) cancel() { c.cancelled.Store(true) }

func (c *caller[A]) hear(in *Instance) {
	before := len(c.waiting.values)
	c.waiting.values = c.Append(in, c.waiting.values)
	for range len(c.waiting.values) - before {
		in.calls.push(c)
	}
}

func (c *caller[A]) run(in *Instance) {
	v := c.waiting.take()
	if cap(c.waiting.values) > maxIdleRing {
		c.waiting.trim()
	}
	in.mu.Unlock()
	if !c.cancelled.Load() {
		c.callback(v)
	}
}

func (c *caller[A]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(c.callback, c.Origin, recovered)
}

// A batch holds values that are taken in order.
type batch[A any] struct {
	values []A // empty once all have been taken
	next   int
}

func (b *batch[A]) take() (v A) {
	v, b.values[b.next] = b.values[b.next], v
	if b.next++; b.next == len(b.values) {
		b.values, b.next = b.values[:0], 0
	}
	return v
}

// trim gives up the room of a batch that is mostly empty, since more may be added for ever before the last is taken.
func (b *batch[A]) trim() {
	if left := b.values[b.next:]; len(left) <= b.next {
		b.values, b.next = append([]A(nil), left...), 0
	}
}

// A keyedCaller is a listener to the instances of all keys, with a callback.
type keyedCaller[K comparable, A any] struct {
	*Output[A]
	callback  func(K, A)
	cancelled atomic.Bool
	spares    sync.Pool // of *delivery
}

func (c *keyedCaller[K, A]) cancel() { c.cancelled.Store(true) }

func (c *keyedCaller[K, A]) hear(in *Instance) {
	d, _ := c.spares.Get().(*delivery[K, A])
	if d == nil {
		d = &delivery[K, A]{to: c}
	}
	if d.values = c.Append(in, d.values); len(d.values) == 0 {
		c.spares.Put(d)
		return
	}
	for range d.values {
		in.calls.push(d)
	}
}

// A delivery holds the values of one update of one key. It stands in the backlog once for each.
type delivery[K comparable, A any] struct {
	to *keyedCaller[K, A]
	batch[A]
}

func (d *delivery[K, A]) run(in *Instance) {
	to, v := d.to, d.take()
	if len(d.values) == 0 {
		to.spares.Put(d)
	}
	in.mu.Unlock()
	if !to.cancelled.Load() {
		to.callback(keyOf[K](in), v)
	}
}

func (d *delivery[K, A]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(d.to.callback, d.to.Origin, recovered)
}

// A collector is a listener that keeps values for a loop.
type collector[K, A any] struct {
	*Output[A]
	ready bell
	keyOf func(*Instance) K

	mu        sync.Mutex
	entries   fifo[entry[K, A]]
	values    []A // spare room
	cancelled bool
}

func (c *collector[K, A]) cancel() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cancelled, c.entries = true, fifo[entry[K, A]]{}
}

func (c *collector[K, A]) hear(in *Instance) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.values = c.Append(in, c.values[:0])
	for _, v := range c.values {
		c.entries.push(entry[K, A]{c.keyOf(in), v})
	}
	clear(c.values)
	c.ready.ring()
}

// drain yields the entries. No step may end after stopped is closed.
func (c *collector[K, A]) drain(ctx context.Context, stopped <-chan struct{}, cancel func()) iter.Seq2[K, A] {
	entries := loop(ctx, c.ready, stopped, cancel, func() (e entry[K, A], ok, more bool) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.entries.size > 0 {
			return c.entries.pop(), true, true
		}
		select {
		case <-stopped:
			return e, false, false
		default:
			return e, false, !c.cancelled
		}
	})
	return func(yield func(K, A) bool) { entries(func(e entry[K, A]) bool { return yield(e.key, e.value) }) }
}

type entry[K, V any] struct {
	key   K
	value V
}

package host

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"

	"rizzo2go/rt/foreign"
)

// A caller is a listener with a callback.
type caller[K, A any] struct {
	*Output[A]
	callback  func(K, A)
	culprit   any // the user's function, to name if it panics
	cancelled atomic.Bool
	spare     sync.Pool // of *delivery
}

func (c *caller[K, A]) cancel() { c.cancelled.Store(true) }

func (c *caller[K, A]) hear(in *Instance, key K) {
	d, _ := c.spare.Get().(*delivery[K, A])
	if d == nil {
		d = &delivery[K, A]{to: c}
	}
	if d.values = c.Append(in, d.values); len(d.values) == 0 {
		c.spare.Put(d)
		return
	}
	d.key = key
	for range d.values {
		in.calls.push(d)
	}
}

// A delivery holds the values of one update. It stands in the queue of callbacks once for each.
type delivery[K, A any] struct {
	to     *caller[K, A]
	key    K
	values []A
	next   int
}

func (d *delivery[K, A]) run(in *Instance) {
	to, key, v := d.to, d.key, d.values[d.next]
	if d.next++; d.next == len(d.values) {
		var none K
		clear(d.values)
		d.key, d.values, d.next = none, d.values[:0], 0
		to.spare.Put(d)
	}
	in.mu.Unlock()
	if !to.cancelled.Load() {
		to.callback(key, v)
	}
}

func (d *delivery[K, A]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(d.to.culprit, d.to.Origin, recovered)
}

// A collector is a listener that keeps values for a loop.
type collector[K, A any] struct {
	*Output[A]
	ready bell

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

func (c *collector[K, A]) hear(in *Instance, key K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.values = c.Append(in, c.values[:0])
	for _, v := range c.values {
		c.entries.push(entry[K, A]{key, v})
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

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
	// One of these is set.
	ofKeys    func(K, A)
	ofOne     func(A)
	cancelled atomic.Bool
	spares    sync.Pool       // of *delivery, for keys
	spare     *delivery[K, A] // for one instance, under its lock
}

func (c *caller[K, A]) cancel() { c.cancelled.Store(true) }

func (c *caller[K, A]) take() (d *delivery[K, A]) {
	if c.ofOne != nil {
		d, c.spare = c.spare, nil
	} else {
		d, _ = c.spares.Get().(*delivery[K, A])
	}
	if d == nil {
		d = &delivery[K, A]{to: c}
	}
	return d
}

func (c *caller[K, A]) putBack(d *delivery[K, A]) {
	if c.ofOne == nil {
		c.spares.Put(d)
	} else if cap(d.values) <= maxIdleRing {
		c.spare = d
	}
}

func (c *caller[K, A]) hear(in *Instance, key K) {
	d := c.take()
	if d.values = c.Append(in, d.values); len(d.values) == 0 {
		c.putBack(d)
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
	var none K
	var taken A
	to, key, v := d.to, d.key, d.values[d.next]
	d.values[d.next] = taken
	if d.next++; d.next == len(d.values) {
		d.key, d.values, d.next = none, d.values[:0], 0
		to.putBack(d)
	}
	in.mu.Unlock()
	switch {
	case to.cancelled.Load():
	case to.ofOne != nil:
		to.ofOne(v)
	default:
		to.ofKeys(key, v)
	}
}

func (d *delivery[K, A]) panicked(recovered any) *foreign.Error {
	if d.to.ofOne != nil {
		return callbackPanicked(d.to.ofOne, d.to.Origin, recovered)
	}
	return callbackPanicked(d.to.ofKeys, d.to.Origin, recovered)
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

package host

import (
	"container/heap"
	"sync"
	"sync/atomic"
	"time"
)

// A ManualClock is a Clock that moves only in Advance. Any number of instances can share one. The zero value is ready to
// use, and stands at the start of 1970.
type ManualClock struct {
	mu      sync.Mutex
	elapsed atomic.Int64 // a Duration, which is set only under mu
	pending manualTimers
	serial  uint64
}

// Now gives the clock's reading.
func (c *ManualClock) Now() time.Time { return time.Unix(0, c.elapsed.Load()) }

func (c *ManualClock) moveTo(reading time.Duration) {
	if int64(reading) > c.elapsed.Load() {
		c.elapsed.Store(int64(reading))
	}
}

// AfterFunc arranges for Advance to call f once the clock has moved by d.
func (c *ManualClock) AfterFunc(d time.Duration, f func()) Timer {
	t := &manualTimer{clock: c, f: f, index: -1}
	t.Reset(d)
	return t
}

// Advance moves the clock forwards by d. It stops at each deadline on the way, and runs that step and its callbacks.
func (c *ManualClock) Advance(d time.Duration) {
	c.mu.Lock()
	end := c.after(d)
	for len(c.pending) > 0 && c.pending[0].due <= end {
		t := heap.Pop(&c.pending).(*manualTimer)
		c.moveTo(t.due)
		c.mu.Unlock()
		t.f()
		c.mu.Lock()
	}
	c.moveTo(end)
	c.mu.Unlock()
}

// after gives the reading when d has passed. It neither goes backwards nor overflows.
func (c *ManualClock) after(d time.Duration) time.Duration {
	const never = 1<<63 - 1
	now := time.Duration(c.elapsed.Load())
	return now + min(max(d, 0), never-now)
}

type manualTimer struct {
	clock  *ManualClock
	f      func()
	due    time.Duration
	serial uint64 // orders timers that are due together
	index  int    // in clock.pending, or -1
}

func (t *manualTimer) Reset(d time.Duration) bool {
	c := t.clock
	c.mu.Lock()
	defer c.mu.Unlock()
	wasPending := t.remove()
	c.serial++
	t.due, t.serial = c.after(d), c.serial
	heap.Push(&c.pending, t)
	return wasPending
}

func (t *manualTimer) Stop() bool {
	t.clock.mu.Lock()
	defer t.clock.mu.Unlock()
	return t.remove()
}

func (t *manualTimer) remove() bool {
	if t.index < 0 {
		return false
	}
	heap.Remove(&t.clock.pending, t.index)
	return true
}

// manualTimers is a heap.Interface.
type manualTimers []*manualTimer

func (h manualTimers) Len() int { return len(h) }

func (h manualTimers) Less(i, j int) bool {
	return h[i].due < h[j].due || h[i].due == h[j].due && h[i].serial < h[j].serial
}

func (h manualTimers) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *manualTimers) Push(x any) {
	x.(*manualTimer).index = len(*h)
	*h = append(*h, x.(*manualTimer))
}

func (h *manualTimers) Pop() any {
	t := (*h)[len(*h)-1]
	(*h)[t.index] = nil
	*h, t.index = (*h)[:t.index], -1
	return t
}

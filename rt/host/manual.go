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
	elapsed atomic.Int64 // a Duration
	// room is how long before the end of time the first timer is due, or 0 if there is none. Advance needs no lock short of that.
	room atomic.Int64

	mu      sync.Mutex
	pending manualTimers
	serial  uint64
}

const endOfTime time.Duration = 1<<63 - 1

// Now gives the clock's reading.
func (c *ManualClock) Now() time.Time { return time.Unix(0, c.elapsed.Load()) }

func (c *ManualClock) reading() time.Duration { return time.Duration(c.elapsed.Load()) }

func (c *ManualClock) moveTo(reading time.Duration) {
	for now := c.reading(); now < reading; now = c.reading() {
		c.elapsed.CompareAndSwap(int64(now), int64(reading))
	}
}

func (c *ManualClock) isDue(reading time.Duration) bool {
	return int64(endOfTime-reading) <= c.room.Load()
}

// publish follows a change to the timers.
func (c *ManualClock) publish() {
	first := endOfTime
	if len(c.pending) > 0 {
		first = c.pending[0].due
	}
	c.room.Store(int64(endOfTime - first))
}

// AfterFunc arranges for Advance to call f once the clock has moved by d.
func (c *ManualClock) AfterFunc(d time.Duration, f func()) Timer {
	t := &manualTimer{clock: c, f: f, index: -1}
	t.Reset(d)
	return t
}

// Advance moves the clock forwards by d. It stops at each deadline on the way, and runs that step and its callbacks.
func (c *ManualClock) Advance(d time.Duration) {
	now := c.reading()
	end := after(now, d)
	// A timer that is set meanwhile either sees the new reading, or is seen by the second test.
	moved := !c.isDue(end) && c.elapsed.CompareAndSwap(int64(now), int64(end))
	if moved && !c.isDue(end) {
		return
	}
	c.mu.Lock()
	for !moved {
		now = c.reading()
		end = after(now, d)
		moved = c.isDue(end) || c.elapsed.CompareAndSwap(int64(now), int64(end))
	}
	for len(c.pending) > 0 && c.pending[0].due <= end {
		t := heap.Pop(&c.pending).(*manualTimer)
		c.moveTo(t.due)
		c.publish()
		c.mu.Unlock()
		t.f()
		c.mu.Lock()
	}
	c.moveTo(end)
	c.mu.Unlock()
}

// after gives the reading when d has passed. It neither goes backwards nor overflows.
func after(now, d time.Duration) time.Duration { return now + min(max(d, 0), endOfTime-now) }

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
	wasPending := t.index >= 0
	c.serial++
	for settled := false; !settled; {
		now := c.reading()
		t.remove()
		t.due, t.serial = after(now, d), c.serial
		heap.Push(&c.pending, t)
		c.publish()
		settled = c.reading() == now
	}
	return wasPending
}

func (t *manualTimer) Stop() bool {
	t.clock.mu.Lock()
	defer t.clock.mu.Unlock()
	defer t.clock.publish()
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

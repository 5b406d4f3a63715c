//go:build go1.25

package host_test

import (
	"testing"
	"testing/synctest"
	"time"

	"example.com/host/timers"
)

func TestRealClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := must(timers.New(timers.WithClock(nil), timers.WithErrorHandler(nil)))
		start := time.Now()
		var at []time.Duration
		p.Main().Subscribe(func(string) { at = append(at, time.Since(start)/time.Millisecond) })
		for _, pause := range []time.Duration{100, 299, 300, 1000, 299} {
			p.SendKeys("k")
			time.Sleep(pause * time.Millisecond)
			synctest.Wait()
		}
		p.Close()
		time.Sleep(time.Hour)
		equal(t, at, []time.Duration{699, 999})
	})
}

// A lateClock never wakes anyone, and knows whether it has been asked to.
type lateClock struct {
	now     time.Time
	pending bool
}

func (c *lateClock) Now() time.Time           { return c.now }
func (c *lateClock) Reset(time.Duration) bool { c.pending = true; return true }
func (c *lateClock) Stop() bool               { c.pending = false; return true }

func (c *lateClock) AfterFunc(time.Duration, func()) timers.Timer {
	c.pending = true
	return c
}

func TestEventsWaitForOverdueTimers(t *testing.T) {
	clock := new(lateClock)
	p := must(timers.New(timers.WithClock(clock)))
	equal(t, clock.pending, false)
	p.SendKeys("first")
	clock.now = clock.now.Add(time.Second)
	p.SendKeys("second")
	equal(t, []any{p.Main().Get(), clock.pending}, []any{"first", true})
	p.Close()
	equal(t, clock.pending, false)
}

func TestManualClockIsShared(t *testing.T) {
	clock := timers.NewManualClock()
	start := clock.Now()
	var at []time.Duration
	for range 2 {
		p := must(timers.New(timers.WithClock(clock)))
		p.Main().Subscribe(func(key string) {
			if at = append(at, clock.Now().Sub(start)/time.Millisecond); key == "once" {
				p.SendKeys("again")
			}
		})
		p.SendKeys("once")
		clock.Advance(50 * time.Millisecond)
	}
	clock.Advance(time.Hour)
	equal(t, at, []time.Duration{300, 350, 600, 650})
}

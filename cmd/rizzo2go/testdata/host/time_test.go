//go:build go1.25

package host_test

import (
	"testing"
	"testing/synctest"
	"time"

	"example.com/host/beats"
	"example.com/host/meters"
	"example.com/host/tally"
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

func TestKeysExpireOnTheRealClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k, d := tally.NewKeyed[string](tally.WithExpiry(time.Minute)), new(diary)
		k.OnSum(d.note)
		for _, pause := range []time.Duration{59, 59, 60, 60} {
			k.SendAmounts("a", 1)
			time.Sleep(pause * time.Second) // the next event may come before or after the timer
		}
		synctest.Wait()
		d.expect(t, "a0", "a1", "a2", "a3", "a0", "a1")
		equal(t, k.Len(), 0)
	})
}

func TestAnEventFindsItsKeyExpiredBeforeTheTimerDoes(t *testing.T) {
	clock, d := new(lateClock), new(diary)
	k := meters.NewKeyed[string](meters.WithClock(clock), meters.WithExpiry(time.Second))
	k.OnTotal(d.note)
	k.SendLater("a", 1)
	clock.now = clock.now.Add(time.Second)
	k.SendAmounts("a", 2)
	d.expect(t, "a0", "a1", "a0", "a2")
	k.Close()
	equal(t, clock.pending, false)
}

// A pausedClock jumps, as the real one does when the process is suspended.
type pausedClock struct {
	*beats.ManualClock
	paused time.Duration
}

func (c *pausedClock) Now() time.Time { return c.ManualClock.Now().Add(c.paused) }

func TestTheBacklogHoldsAfterAPause(t *testing.T) {
	const ticks, backlog = 20_000, 4096
	for _, mode := range []string{"event", "timer", "timer, and callbacks that send"} {
		clock := &pausedClock{ManualClock: beats.NewManualClock()}
		p := must(beats.New(beats.WithClock(clock)))
		var calls, last, waiting int64
		p.Main().Subscribe(func(now int64) {
			calls++
			waiting = max(waiting, int64(p.Stats().Steps)-calls)
			if now == 0 {
				return
			}
			equal(t, now, last+1)
			if last = now; now%1000 == 0 && len(mode) > len("timer") {
				p.SendPokes()
			}
		})
		clock.paused = (ticks - 1) * time.Millisecond
		if mode == "event" {
			clock.paused += time.Millisecond
			p.SendPokes()
			equal(t, p.Main().Get(), 0)
		} else {
			clock.Advance(time.Millisecond)
		}
		if last != ticks || waiting > backlog {
			t.Errorf("%s: the last tick was %d, and %d callbacks waited", mode, last, waiting)
		}
	}
}

func TestACallbackMayAdvanceTheClockPastTheBacklog(t *testing.T) {
	clock := beats.NewManualClock()
	p := must(beats.New(beats.WithClock(clock)))
	p.Main().Subscribe(func(now int64) {
		if now == 0 {
			clock.Advance(5 * time.Second)
		}
	})
	p.SendPokes()
	equal(t, p.Main().Get(), 5000)
}

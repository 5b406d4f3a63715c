package host

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestAdvancesAddUpAndLeaveNoTimerInThePast(t *testing.T) {
	const goroutines, each = 4, 2000
	var clock ManualClock
	var fired atomic.Int64
	run := func(step func()) {
		var done sync.WaitGroup
		for range goroutines {
			done.Add(1)
			go func() {
				defer done.Done()
				for range each {
					step()
				}
			}()
		}
		done.Wait()
	}
	if run(func() { clock.Advance(1) }); clock.reading() != goroutines*each {
		t.Errorf("the clock reads %d, want %d", clock.reading(), goroutines*each)
	}
	run(func() {
		clock.AfterFunc(3, func() { fired.Add(1) })
		clock.Advance(1)
	})
	for _, timer := range clock.pending {
		if timer.due <= clock.reading() {
			t.Errorf("a timer for %d waits at %d", timer.due, clock.reading())
		}
	}
	if clock.Advance(3 * time.Nanosecond); fired.Load() != goroutines*each {
		t.Errorf("%d timers fired, want %d", fired.Load(), goroutines*each)
	}
}

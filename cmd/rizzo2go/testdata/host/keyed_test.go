package host_test

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.com/host/geo"
	"example.com/host/meters"
	"example.com/host/rows"
	"example.com/host/tally"
)

// A diary collects what callbacks are given.
type diary struct {
	mu    sync.Mutex
	lines []string
}

func (d *diary) note(key string, n int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lines = append(d.lines, fmt.Sprint(key, n))
}

func (d *diary) expect(t *testing.T, want ...string) {
	t.Helper()
	d.mu.Lock()
	defer d.mu.Unlock()
	equal(t, d.lines, want)
	d.lines = nil
}

func TestKeysStartAndEnd(t *testing.T) {
	k, d := tally.NewKeyed[string](tally.WithMaxKeys(2)), new(diary)
	k.SendAmounts("a", 1)
	k.OnSum(d.note)
	k.SendAmounts("b", 2)
	k.SendAmounts("a", 3)
	d.expect(t, "a1", "b0", "b2", "a4")

	wantError(t, k.SendAmounts("c", 1), tally.ErrTooManyKeys, `"c" would be one more than the limit of 2`)
	equal(t, slices.Sorted(k.Keys()), []string{"a", "b"})
	equal(t, []any{k.Forget("a"), k.Forget("a"), k.Has("a"), k.Has("b"), k.Len()}, []any{true, false, false, true, 1})
	wantError(t, k.SendAmounts("c", -1), tally.ErrInvalid, "negative")
	k.SendAmounts("a", 5)
	d.expect(t, "a0", "a5")

	sums := k.SumUpdates2(t.Context())
	k.SendAmounts("b", 1)
	equal(t, k.Close(), nil)
	for key, n := range sums {
		d.note(key, n)
	}
	d.expect(t, "b3", "b3")
	equal(t, []any{k.SendAmounts("a", 1), k.Len()}, []any{tally.ErrClosed, 0})
	wantError(t, tally.NewKeyed[float64]().SendAmounts(math.NaN(), 1), tally.ErrInvalid, "NaN")
}

func TestMainOfAKey(t *testing.T) {
	k := rows.NewKeyed[int]()
	_, ok := k.Main(1)
	equal(t, []any{ok, k.Len()}, []any{false, 0})
	k.SendAdd(1, "first")
	main, _ := k.Main(1)
	again, _ := k.Main(1)
	row := main.Get()[0].Get().Value
	equal(t, []any{main == again, row.Bump.Send(3), row.Score.Get()}, []any{true, nil, int64(3)})
	k.Forget(1)
	equal(t, []any{main.Live(), row.Bump.Send(3), k.Len()}, []any{false, rows.ErrClosed, 0})
}

func TestKeysShareAClock(t *testing.T) {
	clock, d := meters.NewManualClock(), new(diary)
	k := meters.NewKeyed[string](meters.WithClock(clock))
	k.OnBorn(d.note)
	k.OnHigh(d.note)
	for i, key := range []string{"c", "a", "b"} {
		clock.Advance(10 * time.Millisecond)
		k.SendLater(key, int64(100+i))
	}
	d.expect(t, "c10", "a20", "b30")
	clock.Advance(time.Second)
	d.expect(t, "c100", "a101", "b102")
}

func TestKeysExpire(t *testing.T) {
	clock := meters.NewManualClock()
	k := meters.NewKeyed[string](meters.WithClock(clock), meters.WithExpiry(50*time.Millisecond))
	after := func(ms time.Duration, want ...string) {
		t.Helper()
		clock.Advance(ms * time.Millisecond)
		equal(t, slices.Sorted(k.Keys()), want)
		equal(t, k.Len(), len(want))
	}
	k.SendAmounts("idle", 1)
	k.SendAmounts("busy", 1)
	k.SendLater("timed", 1)
	after(49, "busy", "idle", "timed")
	k.SendAmounts("busy", 1)
	after(1, "busy", "timed")
	after(49, "timed")
	after(1)
}

func TestOneKeysFailureLeavesTheOthers(t *testing.T) {
	var handled error
	clock, d := meters.NewManualClock(), new(diary)
	k := meters.NewKeyed[string](meters.WithClock(clock), meters.WithErrorHandler(func(err error) { handled = err }))
	k.SendAmounts("a", 1)
	k.SendAmounts("b", 1)
	wantError(t, k.SendAmounts("a", 13), geo.ErrThirteen, `key "a": meters.rizzo:1`)
	k.SendLater("c", 13)
	clock.Advance(time.Second)
	wantError(t, handled, geo.ErrThirteen, `key "c"`)
	k.OnTotal(d.note)
	k.SendAmounts("a", 2)
	k.SendAmounts("b", 2)
	d.expect(t, "b1", "a0", "a2", "b3")
}

func TestAKeysCallbacksStayInOrderWhenItStartsAgain(t *testing.T) {
	k, d := tally.NewKeyed[string](), new(diary)
	entered, resume, done := make(chan bool), make(chan bool), make(chan error)
	k.OnSum(func(key string, n int64) {
		if n == 7 {
			entered <- true
			<-resume
		}
		d.note(key, n)
	})
	go func() { done <- k.SendAmounts("a", 7) }()
	<-entered
	k.SendAmounts("a", 1)
	for n := range int64(2) {
		k.Forget("a")
		k.SendAmounts("a", n+2)
	}
	k.SendAmounts("b", 1)
	d.expect(t, "a0", "b0", "b1")
	close(resume)
	equal(t, <-done, nil)
	d.expect(t, "a7", "a8", "a0", "a2", "a0", "a3")
	equal(t, k.Len(), 2)
}

func TestKeysUnderLoad(t *testing.T) {
	const keys, senders, rounds = 5, 8, 2000
	k := tally.NewKeyed[int]()
	var last [keys + 1]int64 // the race detector checks that one key's callbacks never overlap
	var steps atomic.Int64
	k.OnSum(func(key int, n int64) {
		if n != 0 && n != last[key]+1 {
			t.Errorf("key %d went from %d to %d", key, last[key], n)
		}
		if last[key] = n; n != 0 && key < keys {
			steps.Add(1)
			k.SendAmounts(keys, 1)
		}
		if n == 9 && key < keys {
			k.Forget(key)
		}
	})
	together(senders, func() {
		for i := range rounds {
			equal(t, k.SendAmounts(i%keys, 1), nil)
			if i%100 == 0 {
				k.Forget(i / 100 % keys)
				k.OnSum(func(int, int64) {})()
			}
		}
	})
	equal(t, []int64{steps.Load(), last[keys]}, []int64{senders * rounds, senders * rounds})
	equal(t, k.Len(), len(slices.Collect(k.Keys())))
}

func TestCloseFromAKeysCallback(t *testing.T) {
	k, calls := meters.NewKeyed[int](), 0
	k.OnWords(func(int, string) {
		calls++
		k.Close()
	})
	k.SendBatches(1, []string{"a", "b"})
	equal(t, []int{calls, k.Len()}, []int{1, 0})
}

func TestSendToAKeyDoesNotAllocate(t *testing.T) {
	k := tally.NewKeyed[string](tally.WithExpiry(time.Hour))
	defer k.Close()
	equal(t, testing.AllocsPerRun(100, func() { k.SendAmounts("a", 1) }), 0)
}

package trial

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"rizzo2go/api/bank"
	"rizzo2go/api/edited"
	"rizzo2go/api/retyped"
	"rizzo2go/rt/internal/folder/faulty"
)

// TestEachFailure fails each change to the disk in turn, through a first run and an upgrade, and then cuts the power. The
// amounts are powers of two, so a total says which events it holds.
func TestEachFailure(t *testing.T) {
	for at, failed := 1, true; failed; at++ {
		for _, dies := range []bool{false, true} {
			d := use(t, &faulty.Disk{FailAt: at, Dies: dies})
			var acknowledged int64
			seen := map[int64]bank.Emission{}
			see := func(_ string, e bank.Emission, v int64) error {
				if old, repeated := seen[v]; repeated {
					same(t, e, old)
				}
				seen[v] = e
				return nil
			}
			// The timer that flushes removals may be what meets the failure.
			options := []bank.Option{bank.WithClock(bank.NewManualClock()), bank.WithUpgrade(), bank.WithErrorHandler(func(error) {})}
			send := func(send func(string, int64) error, amounts ...int64) {
				broken := false
				for _, amount := range amounts {
					if err := send("k", amount); err == nil {
						same(t, broken, false)
						acknowledged |= amount
					} else if broken = true; !errors.Is(err, faulty.ErrFull) || seen[amount].Serial != 0 {
						t.Fatalf("at %d: %v, and the subscriber has seen %v", at, err, seen)
					}
				}
			}
			if k, err := bank.OpenKeyed[string]("s", options...); err == nil {
				cancel := k.HandleReceipts(see)
				send(k.SendAmounts, 1, 2)
				cancel()
				send(k.SendAmounts, 4)
				k.Close()
			}
			if k, err := edited.OpenKeyed[string]("s", options...); err == nil {
				k.HandleReceipts(see)
				send(k.SendAmounts, 8, 16)
				k.Close()
			}
			changes, _, _ := d.Counts()
			failed = changes >= at
			for _, chance := range []*rand.Rand{nil, rand.New(rand.NewPCG(uint64(at), 0))} {
				use(t, d.PowerCut(chance))
				k := must(edited.OpenKeyed[string]("s", options...))
				delivered := int64(0)
				for v := range seen {
					delivered |= v
				}
				before, total := seen, int64(0)
				seen = map[int64]bank.Emission{}
				k.HandleReceipts(func(_ string, e bank.Emission, v int64) error {
					if old, repeated := before[v]; repeated {
						same(t, e, old)
					}
					delivered |= v
					return nil
				})
				if main, has := k.Main("k"); has {
					total = main.Get()
				}
				if seen = before; total&acknowledged != acknowledged || delivered != total {
					t.Fatalf("at %d: acknowledged %b, stored %b, delivered %b", at, acknowledged, total, delivered)
				}
				ok(t, k.Close())
			}
		}
	}
}

func TestAFullDiskStopsEverything(t *testing.T) {
	d, clock := use(t, new(faulty.Disk)), bank.NewManualClock()
	var reported error
	k := must(bank.OpenKeyed[int]("s", bank.WithClock(clock), bank.WithErrorHandler(func(err error) { reported = err })))
	ok(t, k.SendAmounts(1, 1))
	changes, _, _ := d.Counts()
	d.FailAt = changes + 1
	clock.Advance(time.Second)
	<-k.Done()
	_, snapshot := k.Snapshot()
	for _, err := range []error{reported, k.Err(), k.SendAmounts(2, 1), snapshot, k.Close()} {
		same(t, errors.Is(err, faulty.ErrFull), true)
	}
}

func TestUpgrade(t *testing.T) {
	d := use(t, new(faulty.Disk))
	clock := bank.WithClock(bank.NewManualClock())
	p := must(bank.Open("s", clock))
	ok(t, p.SendAmounts(5), p.SendBreaks(1))
	d = use(t, d.Restart())
	_, err := edited.Open("s", clock)
	var refusal *edited.UpgradeError
	same(t, errors.As(err, &refusal), true)
	same(t, refusal.Undelivered, 2)
	says(t, err, "has changed: total")
	says(t, err, "kept: quiet, count")
	_, err = retyped.Open("s", clock, retyped.WithUpgrade())
	says(t, err, "receipts has not been delivered")
	_, _, written := d.Counts()
	same(t, written, 0)

	q := must(edited.Open("s", clock, edited.WithUpgrade()))
	ok(t, q.SendAmounts(2))
	same(t, q.Main().Get(), 7)
	same(t, *collect(q.OnReceipts), []int64{5, 2})
	ok(t, q.Close(), must(edited.Open("s", clock)).Close())
	old := must(bank.Open("s/before-upgrade-1", clock))
	same(t, old.Main().Get(), 5)
	same(t, *collect(old.OnTwice), []string{"a", "b"})
	ok(t, old.Close())
}

func TestSendersShareASync(t *testing.T) {
	const senders = 32
	d := use(t, new(faulty.Disk))
	p := must(bank.Open("s", bank.WithClock(bank.NewManualClock())))
	_, before, _ := d.Counts()
	d.BeforeSync = func() {
		for p.Main().Get() < senders {
			runtime.Gosched()
		}
	}
	var all sync.WaitGroup
	for range senders {
		all.Add(1)
		go func() {
			defer all.Done()
			if err := p.SendAmounts(1); err != nil {
				t.Error(err)
			}
		}()
	}
	all.Wait()
	if _, after, _ := d.Counts(); after-before > 4 { // two of them are those of opening the file
		t.Errorf("%d syncs", after-before)
	}
}

// TestAllAtOnce has each key's receipts arrive once and in order, while subscribers, snapshots and instances come and go.
func TestAllAtOnce(t *testing.T) {
	const keys, events = 8, 60
	use(t, new(faulty.Disk))
	clock := bank.NewManualClock()
	k := must(bank.OpenKeyed[int]("s", bank.WithClock(clock), bank.WithExpiry(time.Millisecond)))
	var latest [keys]int64
	subscribe := func() func() {
		return k.OnReceipts(func(key int, n int64) {
			if latest[key]++; n != latest[key] {
				t.Errorf("key %d got %d, want %d", key, n, latest[key])
			}
		})
	}
	var running atomic.Int32
	for key := range keys {
		running.Add(1)
		go func() {
			defer running.Add(-1)
			for n := range int64(events) {
				if err := k.SendAmounts(key, n+1); err != nil {
					t.Error(err)
				}
			}
		}()
	}
	for i := 0; running.Load() > 0; i++ {
		cancel := subscribe()
		k.Forget(i % keys)
		clock.Advance(60 * time.Millisecond)
		k.OnCount(func(int, int64) {})()
		ok(t, must(bank.RestoreKeyed[int](must(k.Snapshot()), bank.WithClock(clock))).Close())
		cancel()
	}
	subscribe()
	for _, n := range latest {
		same(t, n, events)
	}
	ok(t, k.Close())
}

package host_test

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/host/rows"
	"example.com/host/scores"
	"example.com/host/total"
)

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func wantError(t *testing.T, err, is error, text string) {
	t.Helper()
	if err == nil || is != nil && !errors.Is(err, is) || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want %v with %q", err, is, text)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func together(n int, f func()) {
	var group sync.WaitGroup
	for range n {
		group.Add(1)
		go func() {
			defer group.Done()
			f()
		}()
	}
	group.Wait()
}

func TestInstancesAreIndependent(t *testing.T) {
	before := runtime.NumGoroutine()
	a, b := must(total.New()), must(total.New())
	a.SendAmounts(1)
	equal(t, []int64{a.Main().Get(), b.Main().Get()}, []int64{1, 0})
	if runtime.NumGoroutine() > before {
		t.Error("an instance started a goroutine")
	}
}

func TestConcurrentSendersAndReentrantCallbacks(t *testing.T) {
	p := must(total.New())
	var seen, extra int64 // callbacks run one at a time, or the race detector objects
	p.Main().Subscribe(func(n int64) {
		if seen++; n != seen || p.Main().Get() < n {
			t.Errorf("callback %d got %d", seen, n)
		}
		if n%10 == 0 {
			extra++
			p.SendAmounts(1)
			p.Main().Subscribe(func(int64) {})()
		}
	})
	together(8, func() {
		for range 2000 {
			equal(t, p.SendAmounts(1), nil)
			p.Main().Get()
		}
	})
	equal(t, []int64{seen, p.Main().Get(), int64(p.Stats().Steps)}, []int64{16000 + extra, seen, seen})
}

func TestCancelAndCloseInCallbacks(t *testing.T) {
	p := must(total.New())
	var calls []int64
	var cancel func()
	cancel = p.Main().Subscribe(func(n int64) {
		calls = append(calls, -n)
		p.SendAmounts(1)
		cancel()
		cancel()
	})
	p.Main().Subscribe(func(n int64) {
		if calls = append(calls, n); n == 2 {
			p.SendAmounts(1)
			equal(t, p.Close(), nil)
		}
	})
	equal(t, p.SendAmounts(1), nil)
	equal(t, calls, []int64{-1, 1, 2})
	wantError(t, p.SendReset(), total.ErrClosed, "closed")
	equal(t, []any{p.Main().Get(), p.Main().Live(), p.Err(), p.Close()}, []any{int64(3), false, total.ErrClosed, nil})
	<-p.Done()
}

func TestSubscribingAgain(t *testing.T) {
	p := must(total.New())
	var calls []int64
	for range 2 {
		cancel := p.Main().Subscribe(func(n int64) { calls = append(calls, n) })
		p.SendAmounts(1)
		cancel()
		p.SendAmounts(1)
	}
	equal(t, calls, []int64{1, 3})
}

func TestPanicInCallback(t *testing.T) {
	p := must(total.New())
	var others int
	cancel := p.Main().Subscribe(func(int64) { panic("boom") })
	p.Main().Subscribe(func(int64) { others++ })
	var failure *total.CallError
	if err := p.SendAmounts(1); !errors.As(err, &failure) {
		t.Fatal(err)
	}
	equal(t, failure.Error(), "total.rizzo:11:1: callback example.com/host_test.TestPanicInCallback.func1 on main panicked: boom")
	equal(t, strings.Contains(string(failure.Stack), "TestPanicInCallback.func1"), true)
	cancel()
	equal(t, []any{p.SendAmounts(1), others}, []any{nil, 2})

	q := must(scores.New())
	q.Main().Doubled.Subscribe(explode)
	wantError(t, q.SendGoal(), nil, "scores.rizzo:3:6: callback example.com/host_test.explode on Board.doubled panicked")
}

func explode(int64) { panic("boom") }

func TestGoexitInCallback(t *testing.T) {
	p := must(total.New())
	var last int64
	p.Main().Subscribe(func(n int64) {
		if last = n; n == 1 {
			runtime.Goexit()
		}
	})
	together(1, func() { p.SendAmounts(1) })
	equal(t, []any{p.SendAmounts(1), last}, []any{nil, int64(2)})
}

func TestBacklog(t *testing.T) {
	const events = 20_000
	p := must(total.New())
	var calls int
	p.Main().Subscribe(func(n int64) {
		if calls++; n == 1 { // a callback is never made to wait for the queue that it holds up
			for range events {
				p.SendAmounts(1)
			}
		}
	})
	p.SendAmounts(1)
	equal(t, calls, events+1)

	p = must(total.New())
	entered, resume := make(chan bool), make(chan bool)
	p.Main().Subscribe(func(n int64) {
		if n == 1 {
			close(entered)
			<-resume
		}
		if ahead := p.Main().Get() - n; ahead > 4097 {
			t.Errorf("the sender is %d steps ahead of the callbacks", ahead)
			p.Close()
		}
	})
	go p.SendAmounts(1)
	<-entered
	time.AfterFunc(100*time.Millisecond, func() { close(resume) })
	for range events {
		p.SendAmounts(1)
	}
}

func TestReadSeesOneStep(t *testing.T) {
	p := must(scores.New())
	board := p.Main()
	together(4, func() {
		for range 300 {
			p.SendGoal()
			p.Read(func() {
				goals := board.Goals.Get()
				runtime.Gosched()
				equal(t, board.Doubled.Get(), 2*goals)
			})
		}
	})
}

func TestSendDoesNotAllocate(t *testing.T) {
	p := must(scores.New())
	send := func() { p.SendGoal() }
	equal(t, testing.AllocsPerRun(100, send), 0)
	p.Main().Doubled.Subscribe(func(int64) {})
	equal(t, testing.AllocsPerRun(100, send), 0)
}

func TestHandlesOutliveTheirSignals(t *testing.T) {
	p := must(rows.New())
	p.SendAdd("bare")
	p.SendAdd("subscribed")
	list := p.Main().Get()
	equal(t, list[0] == p.Main().Get()[0], true)
	bare, kept := list[0].Get().Value, list[1].Get().Value
	cancel := kept.Score.Subscribe(func(int64) {})
	for _, row := range []rows.Row{bare, kept} {
		row.Bump.Send(1)
		row.Remove.Send(struct{}{})
	}
	for range 3 { // these would reuse the memory of dead signals
		p.SendAdd("next")
		p.Main().Get()[0].Get().Value.Bump.Send(100)
	}
	equal(t, []error{bare.Bump.Send(1), kept.Bump.Send(1)}, []error{nil, nil})
	equal(t, []any{bare.Score.Get(), bare.Score.Live(), kept.Score.Get(), kept.Score.Live()}, []any{int64(1), false, int64(2), true})
	cancel()
	p.SendAdd("last")
	kept.Bump.Send(1)
	equal(t, []any{kept.Score.Get(), kept.Score.Live()}, []any{int64(2), false})
	for n := range kept.Score.Updates(context.Background()) {
		t.Error("a dead signal updated to", n)
	}
	wantError(t, kept.Bump.Send(-1), rows.ErrInvalid, "-1 is negative")
}

func TestHandlesDoNotPileUp(t *testing.T) {
	p := must(rows.New())
	heapAfter := func(rounds int) int64 {
		for range rounds {
			p.SendAdd("row")
			row := p.Main().Get()[0].Get().Value
			cancel := row.Score.Subscribe(func(int64) {})
			row.Bump.Send(1)
			row.Remove.Send(struct{}{})
			cancel()
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return int64(memory.HeapAlloc)
	}
	before := heapAfter(100)
	if growth := heapAfter(20_000) - before; growth > 100_000 || p.Stats().Signals > 10 {
		t.Errorf("the heap grew by %d bytes, with %+v", growth, p.Stats())
	}
}

func TestFeedEnds(t *testing.T) {
	p := must(total.New())
	ctx, cancel := context.WithCancel(context.Background())
	p.Main().Subscribe(func(int64) { cancel() })
	resets := make(chan struct{}, 1)
	resets <- struct{}{}
	wantError(t, p.FeedReset(ctx, resets), context.Canceled, "")
	go p.Close()
	wantError(t, p.FeedAmounts(context.Background(), nil), total.ErrClosed, "")
}

func TestLoopsMaySend(t *testing.T) {
	p := must(total.New())
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	updates := p.Main().Updates(ctx)
	var latest, all []int64
	for n := range p.Main().Latest(ctx) {
		if latest = append(latest, n); n == 4 {
			break
		}
		p.SendAmounts(1)
		p.SendAmounts(1)
	}
	for n := range updates {
		if all = append(all, n); n == 4 {
			go cancel()
		}
	}
	equal(t, [][]int64{latest, all}, [][]int64{{0, 2, 4}, {1, 2, 3, 4}})
}

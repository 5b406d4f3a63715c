// Package trial tests packages that can save. TestSavingAPI in package codegen generates them, and runs this.
package trial

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"rizzo2go/api/bank"
	"rizzo2go/api/jars"
	"rizzo2go/rt/durable"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/folder/faulty"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func ok(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func says(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got the error %v, want one with %q", err, want)
	}
}

func use(t *testing.T, d *faulty.Disk) *faulty.Disk {
	*durable.Disk = d
	t.Cleanup(func() { *durable.Disk = folder.System })
	return d
}

func collect[A any](on func(func(A)) func()) *[]A {
	var got []A
	on(func(v A) { got = append(got, v) })
	return &got
}

func TestDeadlinesThatPassedReachLateSubscribersInOrder(t *testing.T) {
	d, clock := use(t, new(faulty.Disk)), bank.NewManualClock()
	k := must(bank.OpenKeyed[int]("s", bank.WithClock(clock)))
	for _, key := range []int{3, 1, 2} {
		ok(t, k.SendAmounts(key, int64(10*key)))
		clock.Advance(10 * time.Millisecond)
	}
	snapshot, d := must(k.Snapshot()), d.PowerCut(nil)
	ok(t, k.Close())
	clock.Advance(85 * time.Millisecond)
	use(t, d)
	for _, k := range []*bank.Keyed[int]{
		must(bank.RestoreKeyed[int](snapshot, bank.WithClock(clock))), must(bank.OpenKeyed[int]("s", bank.WithClock(clock))),
	} {
		var got []string
		k.HandleQuiet(func(key int, e bank.Emission, v int64) error {
			got = append(got, fmt.Sprint(key, e.Step, e.Time, v))
			return nil
		})
		same(t, got, []string{"3 1 100 30", "1 1 110 10"})
		defer func() {
			same(t, got[2:], []string{"2 1 120 20"})
			ok(t, k.Close())
		}()
	}
	clock.Advance(5 * time.Millisecond)
}

func TestTimerStepsAreOnDisk(t *testing.T) {
	d, clock := use(t, new(faulty.Disk)), bank.NewManualClock()
	p := must(bank.Open("s", bank.WithClock(clock)))
	ok(t, p.SendAmounts(5))
	clock.Advance(time.Second)
	d = d.PowerCut(nil)
	ok(t, p.Close())
	use(t, d)
	p = must(bank.Open("s", bank.WithClock(bank.NewManualClock()))) // a clock that has gone back
	same(t, p.Stats().Timers, 0)
	same(t, *collect(p.OnQuiet), []int64{5})
	ok(t, p.Close())
}

func TestValuesStayUntilTheyAreDealtWith(t *testing.T) {
	dir := t.TempDir()
	var reported []error
	var first []bank.Emission
	p := must(bank.Open(dir, bank.WithErrorHandler(func(err error) { reported = append(reported, err) })))
	p.HandleTwice(func(e bank.Emission, s string) error {
		first = append(first, e)
		switch s {
		case "b":
			return errors.New("refused")
		case "aa":
			panic("oh")
		}
		return nil
	})
	ok(t, p.SendBreaks(1), p.SendBreaks(2), p.SendAmounts(1), p.SendAmounts(2), p.SendAmounts(3))
	same(t, len(reported), 2)
	for v := range p.ReceiptsUpdates(context.Background()) {
		same(t, v, 1)
		break
	}
	same(t, *collect(p.OnCount), []int64{0, 1, 2, 3})
	_, err := bank.Open(dir)
	same(t, errors.Is(err, bank.ErrInUse), true)
	ok(t, p.Close(), p.Close())
	same(t, p.SendAmounts(1), bank.ErrClosed)

	for _, want := range [][]bank.Emission{first[1:3], nil} {
		p = must(bank.Open(dir))
		var again []bank.Emission
		p.HandleTwice(func(e bank.Emission, _ string) error { again = append(again, e); return nil })
		same(t, again, want)
		same(t, len(*collect(p.OnReceipts)), len(want))
		same(t, *collect(p.OnCount), []int64{3})
		ok(t, p.Close())
	}
}

func TestCallbacksMaySend(t *testing.T) {
	p := must(bank.Open(t.TempDir()))
	var got []int64
	p.OnReceipts(func(n int64) {
		if n > 0 {
			ok(t, p.SendAmounts(n-1))
		}
		got = append(got, n)
	})
	ok(t, p.SendAmounts(2), p.Close())
	same(t, got, []int64{2, 1, 0})
}

func TestMadeChannelsKeepTheirNumbersAndTheirEvents(t *testing.T) {
	d := use(t, new(faulty.Disk))
	p := must(jars.Open("s"))
	ok(t, p.SendMore(), p.SendMore())
	must(jars.Marshal(p.Main().Get()[1]))
	ok(t, p.Main().Get()[1].Add.Send(7))
	use(t, d.PowerCut(nil))
	for _, p := range []*jars.Program{must(jars.Restore(must(p.Snapshot()))), must(jars.Open("s"))} {
		p = must(jars.Restore(must(p.Snapshot()))) // before the channels have handles
		ok(t, p.Main().Get()[1].Add.Send(1))
		same(t, string(must(jars.Marshal(p.Main()))), `[{"add":{"chan":2},"sum":0},{"add":{"chan":1},"sum":8}]`)
	}
}

func TestNewHasSnapshots(t *testing.T) {
	p := must(bank.New(bank.WithClock(bank.NewManualClock())))
	ok(t, p.SendAmounts(1))
	same(t, *collect(p.OnReceipts), nil)
	q := must(bank.Restore(must(p.Snapshot()), bank.WithClock(bank.NewManualClock())))
	for _, p := range []*bank.Program{p, q} {
		var step int64
		p.HandleReceipts(func(e bank.Emission, _ int64) error { step = e.Step; return nil })
		ok(t, p.SendAmounts(2), p.Close())
		same(t, [2]int64{step, p.Main().Get()}, [2]int64{2, 3})
	}
	_, err := p.Snapshot()
	same(t, err, bank.ErrClosed)
}

func TestKeysEndForGood(t *testing.T) {
	type name struct{ First, Last string }
	dir, clock := t.TempDir(), bank.NewManualClock()
	open := func() *bank.Keyed[name] {
		return must(bank.OpenKeyed[name](dir, bank.WithClock(clock), bank.WithExpiry(time.Minute)))
	}
	k := open()
	for _, first := range []string{"forgotten", "broken", "expired"} {
		ok(t, k.SendAmounts(name{First: first}, 1))
	}
	k.Forget(name{First: "forgotten"})
	says(t, k.SendBreaks(name{First: "broken"}, -1), "strings.Repeat")
	clock.Advance(50 * time.Second)
	ok(t, k.SendAmounts(name{First: "kept"}, 1), k.Close())
	clock.Advance(50 * time.Second)
	k = open()
	same(t, [2]any{k.Len(), k.Has(name{First: "kept"})}, [2]any{1, true})
	receipts := 0
	k.OnReceipts(func(name, int64) { receipts++ })
	same(t, receipts, 4)
	clock.Advance(10 * time.Second)
	same(t, k.Len(), 0)
	ok(t, k.SendAmounts(name{}, 1), k.Close())

	_, err := bank.OpenKeyed[int](dir)
	says(t, err, "not of this type")
	_, err = bank.Open(dir)
	says(t, err, "OpenKeyed")
	pointers := must(bank.OpenKeyed[*int](t.TempDir()))
	same(t, errors.Is(pointers.SendAmounts(new(int), 1), bank.ErrInvalid), true)
	same(t, pointers.Len(), 0)
	ok(t, pointers.Close())
}

func TestAFailedExternLeavesTheLastCompleteStep(t *testing.T) {
	dir := t.TempDir()
	p := must(bank.Open(dir))
	ok(t, p.SendAmounts(4))
	says(t, p.SendBreaks(-1), "strings.Repeat")
	says(t, p.Close(), "strings.Repeat")
	p = must(bank.Open(dir))
	same(t, p.Main().Get(), 4)
	ok(t, p.Close())
}

package host_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"example.com/host/meters"
	"example.com/host/tally"
)

func TestOutputsComeInOrderOfDeclaration(t *testing.T) {
	p := must(meters.New())
	var got []string
	p.OnWords(func(word string) { got = append(got, word) })
	cancel := p.OnTotal(func(n int64) { got = append(got, fmt.Sprint("total ", n)) })
	p.OnHigh(func(n int64) { got = append(got, fmt.Sprint("high ", n)) })
	p.SendAmounts(4)
	p.SendBatches([]string{"a", "b"})
	p.SendBatches(nil)
	p.SendAmounts(7)
	cancel()
	cancel()
	p.SendAmounts(1)
	equal(t, got, []string{"total 0", "total 4", "a", "b", "high 11", "total 11", "high 12"})
}

func TestALateSubscriberGetsThePresentValueOfASigOnly(t *testing.T) {
	p := must(meters.New())
	p.SendAmounts(20)
	totals, highs := p.TotalUpdates(t.Context()), p.HighUpdates(t.Context())
	p.SendAmounts(1)
	p.Close()
	equal(t, slices.Collect(totals), []int64{20, 21})
	equal(t, slices.Collect(highs), []int64{21})
	p.OnTotal(func(int64) { t.Error("called after Close") })
	equal(t, slices.Collect(p.TotalUpdates(t.Context())), nil)
}

func TestAnOutputsLoopEndsWithItsContext(t *testing.T) {
	p := must(tally.New())
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var got []int64
	for n := range p.SumUpdates(ctx) {
		if got = append(got, n); n < 2 {
			p.SendAmounts(1)
		} else {
			go cancel()
		}
	}
	equal(t, got, []int64{0, 1, 2})
}

func TestPanicInAnOutputsCallback(t *testing.T) {
	var handled error
	p := must(tally.New(tally.WithErrorHandler(func(err error) { handled = err })))
	p.OnSum(explode)
	wantError(t, handled, nil, "explode on sum panicked: boom")
	wantError(t, p.SendAmounts(1), nil, "tally.rizzo:")
}

func TestOutputsYieldTheirNames(t *testing.T) {
	p := must(tally.New())
	ks, sums := p.SendXUpdates2(t.Context()), p.SumUpdates2(t.Context())
	p.SendXUpdates()
	p.SendAmounts(2)
	p.Close()
	equal(t, slices.Collect(ks), []tally.K{{Value: 1}})
	equal(t, slices.Collect(sums), []int64{2})
}

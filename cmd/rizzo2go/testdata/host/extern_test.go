package host_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"example.com/host/calls"
	"example.com/host/geo"
)

func TestExternsConvert(t *testing.T) {
	out := must(calls.New()).Main()
	equal(t, out.Results, []string{
		`(3.0, just 12, nothing, ["a", "b"], just ("k", "v"), nothing, (2.0, 0.5))`,
		"(just \"a\uFFFDb\", [212, 29], 3, just monday, nothing, [0.5, 0.0])",
		`(5.0, turnRight)`,
		`path { at = point { x = 2.0, y = 0.0 }, next = just (path { at = point { x = 1.0, y = 0.0 }, next = nothing }) }`,
	})
	equal(t, out.Figure, calls.Figure(calls.Square{Value: 2}))
}

func TestFailedExternKeepsTheLastStep(t *testing.T) {
	p := must(calls.New())
	out := p.Main()
	var seen []int64
	out.Raw.Subscribe(func(n int64) { seen = append(seen, n) })
	equal(t, p.SendNumbers(12), nil)
	err := p.SendNumbers(13)
	wantError(t, err, geo.ErrThirteen, "calls.rizzo:16:8: example.com/host/geo.Check panicked: unlucky")
	if failure := new(calls.CallError); !errors.As(err, &failure) || !strings.Contains(string(failure.Stack), ".rizzo:") {
		t.Errorf("the stack does not point at Rizzo source:\n%s", failure.Stack)
	}
	equal(t, []any{out.Raw.Get(), out.Checked.Get(), seen, p.Stats().Steps}, []any{int64(12), int64(12), []int64{12}, uint64(1)})
	equal(t, []error{p.SendNumbers(1), p.Err(), p.Close()}, []error{err, err, err})
}

func TestNumbersMustFit(t *testing.T) {
	wantError(t, must(calls.New()).SendNumbers(269), nil, "geo.Check: 269 does not fit in int8")
	wantError(t, must(calls.New()).SendWords("z"), nil, "calls.rizzo:14:8: calling strings.Index: -1 is negative")
}

func TestArraysMustBeFilled(t *testing.T) {
	p := must(calls.New())
	equal(t, p.SendPairs([]int64{-1, 0}), nil)
	equal(t, p.Main().Letter.Get(), '\uFFFD')
	wantError(t, p.SendPairs([]int64{1}), nil, "a list of length 1 does not fit an array of length 2")
}

func TestFailureInATimersStep(t *testing.T) {
	clock := calls.NewManualClock()
	var handled error
	p := must(calls.New(calls.WithClock(clock), calls.WithErrorHandler(func(err error) { handled = err })))
	equal(t, p.SendLater(13), nil)
	clock.Advance(time.Second)
	wantError(t, handled, geo.ErrThirteen, "calls.rizzo")
	<-p.Done()
}

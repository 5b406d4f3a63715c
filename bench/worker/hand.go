package main

import (
	"encoding/json"
	"fmt"
	"time"

	"rizzo2go/bench/internal/hand"
	"rizzo2go/bench/internal/shape"
	"rizzo2go/rt/host"
)

func startHand(s shape.Shape) (instance, error) {
	switch s.Family {
	case "pipeline":
		return handPipeline(), nil
	case "alerting":
		return handAlerting(), nil
	case "debounce":
		return handDebounce(s.Size), nil
	case "keyed":
		return handKeyed(s.Size), nil
	case "members":
		return handMembers(s.Size), nil
	case "sensors":
		return handSensors(s.Size), nil
	case "ledger":
		return handLedger(s.Size), nil
	case "visits":
		return handVisits(s.Size), nil
	case "window":
		return handWindow(s), nil
	case "logline":
		return handLogline(s.Size), nil
	case "layers":
		return handLayers(s.Size), nil
	}
	return instance{}, fmt.Errorf("%s has no hand-written side", s.Name)
}

func handPipeline() instance {
	p := hand.NewPipeline()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				p.Tick(shape.Tick(i))
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(p.Get()) },
	}
}

func handAlerting() instance {
	clock, changes := new(host.ManualClock), 0
	a := hand.NewAlerter(clock, func(hand.Status) { changes++ })
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				clock.Advance(shape.ReadingGap(i))
				a.Reading(shape.Celsius(i))
			}
			return nil
		},
		value: func() ([]byte, error) {
			status, err := json.Marshal(a.Get().String())
			return alerts(status, changes), err
		},
	}
}

func handDebounce(size int) instance {
	clock, debouncers := new(host.ManualClock), make([]*hand.Debouncer, size)
	for n := range debouncers {
		debouncers[n] = hand.NewDebouncer(clock, time.Duration(100+n)*time.Millisecond)
	}
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				clock.Advance(shape.BurstGap(i))
				for _, d := range debouncers {
					d.Tick(shape.Tick(i))
				}
			}
			return nil
		},
		value: func() ([]byte, error) {
			sums := make([]int64, size)
			for n, d := range debouncers {
				sums[n] = d.Get()
			}
			return json.Marshal(sums)
		},
	}
}

func handLayers(width int) instance {
	g := hand.NewGrid(width)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				g.Tick(shape.Tick(i))
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(g.Get()) },
	}
}

func handKeyed(size int) instance {
	t := hand.NewTotals(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				t.Tick(shape.Tick(i))
			}
			return nil
		},
		value: func() ([]byte, error) {
			members, total := t.Get()
			return json.Marshal([]any{members, total})
		},
	}
}

package main

import (
	"fmt"

	"rizzo2go/bench/generated/alerting"
	"rizzo2go/bench/generated/chain"
	"rizzo2go/bench/generated/chainx10"
	"rizzo2go/bench/generated/churn"
	"rizzo2go/bench/generated/churnidle"
	"rizzo2go/bench/generated/churnx10"
	"rizzo2go/bench/generated/debounce"
	"rizzo2go/bench/generated/debouncex10"
	"rizzo2go/bench/generated/diamond"
	"rizzo2go/bench/generated/diamondx10"
	"rizzo2go/bench/generated/fan"
	"rizzo2go/bench/generated/fanx10"
	"rizzo2go/bench/generated/keyed"
	"rizzo2go/bench/generated/keyed100"
	"rizzo2go/bench/generated/keyedx10"
	"rizzo2go/bench/generated/layers"
	"rizzo2go/bench/generated/layersx10"
	"rizzo2go/bench/generated/linger"
	"rizzo2go/bench/generated/lingerx10"
	"rizzo2go/bench/generated/pipeline"
	"rizzo2go/bench/generated/pipelinex10"
	"rizzo2go/bench/generated/rows"
	"rizzo2go/bench/generated/rowsx10"
	"rizzo2go/bench/generated/sliding"
	"rizzo2go/bench/generated/sparse"
	"rizzo2go/bench/generated/sparse100k"
	"rizzo2go/bench/generated/sparse1k"
	"rizzo2go/bench/generated/window"
	"rizzo2go/bench/internal/shape"
	"rizzo2go/rt/host"
)

// startCompiled runs a shape through its generated API. The names from package host are those that each generated
// package passes on as aliases.
func startCompiled(s shape.Shape) (instance, error) {
	switch s.Name {
	case "chain":
		return ticks(chain.New)
	case "chain-x10":
		return ticks(chainx10.New)
	case "fan":
		return ticks(fan.New)
	case "fan-x10":
		return ticks(fanx10.New)
	case "diamond":
		return ticks(diamond.New)
	case "diamond-x10":
		return ticks(diamondx10.New)
	case "sparse-1k":
		return ticks(sparse1k.New)
	case "sparse":
		return ticks(sparse.New)
	case "sparse-100k":
		return ticks(sparse100k.New)
	case "churn":
		return ticks(churn.New)
	case "churn-x10":
		return ticks(churnx10.New)
	case "churn-idle":
		return ticks(churnidle.New)
	case "linger":
		return ticks(linger.New)
	case "linger-x10":
		return ticks(lingerx10.New)
	case "pipeline":
		return compiledPipeline()
	case "pipeline-x10":
		return ticks(pipelinex10.New)
	case "alerting":
		return compiledAlerting()
	case "debounce":
		return bursts(debounce.New)
	case "debounce-x10":
		return bursts(debouncex10.New)
	case "keyed-100":
		return ticks(keyed100.New)
	case "keyed":
		return ticks(keyed.New)
	case "keyed-x10":
		return ticks(keyedx10.New)
	case "members":
		return compiledMembers(s.Size)
	case "sensors":
		return compiledSensors(s.Size)
	case "ledger":
		return compiledLedger(s.Size)
	case "visits":
		return compiledVisits(s.Size)
	case "window":
		return ticks(window.New)
	case "sliding":
		return ticks(sliding.New)
	case "logline":
		return compiledLogline(s.Size)
	case "layers":
		return ticks(layers.New)
	case "layers-x10":
		return ticks(layersx10.New)
	case "rows":
		p, err := rows.New()
		if err != nil {
			return instance{}, err
		}
		page := p.Main()
		return clicks(page.V2, page.V3), nil
	case "rows-x10":
		p, err := rowsx10.New()
		if err != nil {
			return instance{}, err
		}
		page := p.Main()
		return clicks(page.V2, page.V3), nil
	}
	return instance{}, fmt.Errorf("%s has no generated package", s.Name)
}

// A ticker is a generated Program with the input tick and a main of type M.
type ticker[M any] interface {
	SendTick(int64) error
	Main() M
}

func ticks[M any, P ticker[M]](start func(...host.Option) (P, error)) (instance, error) {
	p, err := start()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendTick(shape.Tick(i)); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return host.Marshal(p.Main()) },
	}, err
}

// compiledPipeline is ticks without the indirect call that generic code makes, which would show in a step this short.
func compiledPipeline() (instance, error) {
	p, err := pipeline.New()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendTick(shape.Tick(i)); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return pipeline.Marshal(p.Main()) },
	}, err
}

func bursts[M any, P ticker[M]](start func(...host.Option) (P, error)) (instance, error) {
	clock := new(host.ManualClock)
	p, err := start(host.WithClock(clock))
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				clock.Advance(shape.BurstGap(i))
				if err := p.SendTick(shape.Tick(i)); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return host.Marshal(p.Main()) },
	}, err
}

func compiledAlerting() (instance, error) {
	clock := alerting.NewManualClock()
	p, err := alerting.New(alerting.WithClock(clock))
	if err != nil {
		return instance{}, err
	}
	changes := 0
	p.Main().Subscribe(func(alerting.Status) { changes++ })
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				clock.Advance(shape.ReadingGap(i))
				if err := p.SendReadings(alerting.Reading{Celsius: shape.Celsius(i)}); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) {
			status, err := alerting.Marshal(p.Main())
			return alerts(status, changes), err
		},
	}, nil
}

// alerts gives the value of alerting. Its status alone would too often be right by chance.
func alerts(status []byte, changes int) []byte { return fmt.Appendf(nil, "[%s,%d]", status, changes) }

func clicks(texts []*host.Signal[string], buttons []*host.Chan[struct{}]) instance {
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := buttons[shape.Row(i, len(buttons))].Send(struct{}{}); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return host.Marshal(texts) },
	}
}

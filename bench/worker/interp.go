package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"rizzo2go/bench/internal/shape"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
	"rizzo2go/typecheck"
)

// An interpreted drives the reference interpreter, whose only way in is the JSON of an event's value.
type interpreted struct {
	machine *interp.Machine
	numbers jsonl.Numbers
	reader  wire.Reader
	text    []byte
	now     int64
	changes int
}

func startInterp(s shape.Shape) (instance, error) {
	root, err := shape.Root()
	if err != nil {
		return instance{}, err
	}
	checked := driver.Load(s.Source(root), typecheck.Config{Main: s.Entry})
	if checked.Program == nil {
		return instance{}, diag.Refusal(checked.Diagnostics)
	}
	p := new(interpreted)
	if p.machine, err = interp.New(checked.Program, interp.Options{}); err != nil {
		return instance{}, err
	}
	if _, err := p.machine.Start(); err != nil {
		return instance{}, err
	}
	event, value := p.adapt(s)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := event(i); err != nil {
					return err
				}
			}
			return nil
		},
		value: value,
	}, nil
}

// adapt gives the way to feed one event to the shape, and the way to read its value.
func (p *interpreted) adapt(s shape.Shape) (event func(i int) error, value func() ([]byte, error)) {
	whole := func() ([]byte, error) { return p.machine.AppendValue(nil, &p.numbers), nil }
	switch s.Family {
	case "rows":
		p.machine.AppendValue(nil, &p.numbers) // opens the buttons' channels, in order
		buttons := p.machine.Ports()
		event = func(i int) error { return p.send(0, buttons[shape.Row(i, s.Size)], append(p.text[:0], "null"...)) }
		return event, func() ([]byte, error) {
			var page [3]json.RawMessage
			err := json.Unmarshal(p.machine.AppendValue(nil, &p.numbers), &page)
			return page[1], err
		}
	case "alerting":
		readings := p.input("readings")
		event = func(i int) error {
			return p.send(shape.ReadingGap(i), readings, fmt.Appendf(p.text[:0], `{"celsius":%g}`, shape.Celsius(i)))
		}
		return event, func() ([]byte, error) { return alerts(p.machine.AppendValue(nil, &p.numbers), p.changes), nil }
	}
	tick := p.input("tick")
	gap := func(int) time.Duration { return 0 }
	if s.Family == "debounce" {
		gap = shape.BurstGap
	}
	return func(i int) error { return p.send(gap(i), tick, strconv.AppendInt(p.text[:0], shape.Tick(i), 10)) }, whole
}

func (p *interpreted) input(name string) *interp.Port {
	ports := p.machine.Ports()
	return ports[slices.IndexFunc(ports, func(port *interp.Port) bool {
		input, _ := port.Address()
		return input == name
	})]
}

// send lets the gap go by, and then sends the value that text stands for.
func (p *interpreted) send(gap time.Duration, port *interp.Port, text []byte) error {
	p.now += gap.Milliseconds()
	for due, ok := p.machine.Deadline(); ok && due <= p.now; due, ok = p.machine.Deadline() {
		if err := p.step(p.machine.Fire); err != nil {
			return err
		}
	}
	p.machine.SetTime(p.now)
	p.text = text
	p.reader.Reset(text)
	port.Read(&p.reader)
	if err := p.reader.End(); err != nil {
		return err
	}
	return p.step(port.Send)
}

func (p *interpreted) step(take func() error) error {
	err := take()
	if p.machine.Changed() {
		p.changes++
	}
	return err
}

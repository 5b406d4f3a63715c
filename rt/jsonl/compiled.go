package jsonl

import (
	"rizzo2go/rt"
	"rizzo2go/rt/wire"
)

// A Program is what the compiler generates for this host.
type Program struct {
	Traits Traits
	State  func() rt.State
	// Inputs calls Declare for each input, in order.
	Inputs func(h *Host)
	// Append appends the JSON of main, with See for each signal and AppendChan for each channel.
	Append  func(h *Host, b []byte) []byte
	Outputs []Output
	// Events appends a line for each event on an output whose signal has Updated.
	Events func(h *Host, b []byte, output int) []byte
	// Renumber, in a build that can save, calls the function Renumber for a channel that package state has restored.
	Renumber func(h *Host, numbers *Numbers, form int, channel any, number int64)
}

// A Host is the Engine for a compiled Program.
type Host struct {
	rt.Machine
	program *Program
	inputs  []Input
	numbers *Numbers
	visible visibleSet
	stepped bool // since the start
}

// NewHost prepares one run of p.
func NewHost(p Program) *Host { return newHost(&p) }

func newHost(p *Program) *Host {
	h := &Host{program: p}
	h.visible.machine = &h.Machine
	return h
}

// Another prepares one more run of the same program.
func (h *Host) Another() Engine { return newHost(h.program) }

// Outputs implements Emitter.
func (h *Host) Outputs() []Output { return h.program.Outputs }

// AppendEvents implements Emitter.
func (h *Host) AppendEvents(b []byte, output int) []byte { return h.program.Events(h, b, output) }

// Updated reports whether the latest step, which may be the start, gave a signal its value.
func (h *Host) Updated(s *rt.Source) bool { return h.Ticked(s) || !h.stepped }

// Traits implements Engine.
func (h *Host) Traits() Traits { return h.program.Traits }

// Start implements Engine.
func (h *Host) Start() ([]Input, error) {
	h.Machine.Start(h.program.State())
	h.program.Inputs(h)
	return h.inputs, nil
}

// Resume takes the place of Start, for a machine that package state has restored.
func (h *Host) Resume(numbers *Numbers, freshMain bool) []Input {
	h.numbers, h.stepped, h.visible.changed = numbers, true, freshMain
	h.program.Inputs(h)
	return h.inputs
}

// Fire implements Engine.
func (h *Host) Fire() error {
	h.stepped = true
	h.Machine.Fire()
	return nil
}

// Changed implements Engine.
func (h *Host) Changed() bool { return h.visible.changed }

// AppendValue implements Engine.
func (h *Host) AppendValue(b []byte, numbers *Numbers) []byte {
	if h.program.Traits.NoMain {
		return b
	}
	h.numbers, h.visible.changed = numbers, false
	return h.program.Append(h, b)
}

// See notes that a signal is part of the output.
func (h *Host) See(s *rt.Source) {
	if h.Hook(s) == nil {
		h.Attach(s, &h.visible)
		h.visible.signals = append(h.visible.signals, s)
	}
}

// A visibleSet is the hook of every signal in the latest output. Which signals are visible can only change when one of
// them updates, and then main is printed again, so a step that prints nothing never looks at main.
type visibleSet struct {
	machine *rt.Machine
	signals []*rt.Source
	changed bool
}

// Updated empties the set before anything is collected, so that the signals which have left the output can be reused.
func (v *visibleSet) Updated() {
	for i, s := range v.signals {
		v.machine.Detach(s)
		v.signals[i] = nil
	}
	v.signals, v.changed = v.signals[:0], true
}

func (v *visibleSet) Dropped() {}

// A Payload is a Type with its decoder.
type Payload[A any] struct {
	typ    Type
	decode func(*wire.Reader) A
}

// NewPayload describes what a channel carries. An Opaque type has no decoder.
func NewPayload[A any](name string, kind Kind, decode func(*wire.Reader) A) *Payload[A] {
	return &Payload[A]{Type{Name: name, Kind: kind, Check: func(r *wire.Reader) { decode(r) }}, decode}
}

// Shaped gives p the Shape of its type, and returns it.
func (p *Payload[A]) Shaped(shape *wire.Shape) *Payload[A] {
	p.typ.Shape = shape
	return p
}

// A channel is a Channel of a compiled program, and the hook that finds it from the program's own.
type channel[A any] struct {
	host    *Host
	target  *rt.Chan[A]
	payload *Payload[A]
	held    A
	name    string // of an input
	number  int64  // of any other
}

func (c *channel[A]) Type() *Type         { return &c.payload.typ }
func (c *channel[A]) Read(r *wire.Reader) { c.held = c.payload.decode(r) }
func (c *channel[A]) Updated()            {}
func (c *channel[A]) Dropped()            { c.host.numbers.Forget(c.number) }

// Number is for package state.
func (c *channel[A]) Number() int64 { return c.number }

// Prefetch is for package stream.
func (c *channel[A]) Prefetch() uint64 { return c.host.Prefetch(&c.target.Source) }

func (c *channel[A]) Send() error {
	var v A
	v, c.held, c.host.stepped = c.held, v, true
	rt.Send(&c.host.Machine, c.target, v)
	return nil
}

// Declare adds an input.
func Declare[A any](h *Host, name string, target *rt.Chan[A], payload *Payload[A]) {
	c := &channel[A]{host: h, target: target, payload: payload, name: name}
	h.Attach(&target.Source, c)
	h.inputs = append(h.inputs, Input{name, c})
}

// Renumber gives a restored channel the number that it had.
func Renumber[A any](h *Host, numbers *Numbers, target *rt.Chan[A], payload *Payload[A], number int64) {
	c := &channel[A]{host: h, target: target, payload: payload, number: number}
	h.numbers = numbers
	numbers.Put(number, c)
	h.Attach(&target.Source, c)
}

// AppendChan appends the JSON of a channel, and gives it a number if it has neither a number nor a name.
func AppendChan[A any](h *Host, b []byte, target *rt.Chan[A], payload *Payload[A]) []byte {
	c, known := h.Hook(&target.Source).(*channel[A])
	if !known {
		c = &channel[A]{host: h, target: target, payload: payload}
		c.number = h.numbers.Add(c)
		h.Attach(&target.Source, c)
	}
	b = append(b, `{"chan":`...)
	if c.number == 0 {
		return append(wire.AppendText(b, c.name), '}')
	}
	return append(wire.AppendInt(b, c.number), '}')
}

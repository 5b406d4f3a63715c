package jsonl

import (
	"rizzo2go/rt"
	"rizzo2go/rt/wire"
)

// An Engine is one run of a program. An error or a panic from it, or from one of its channels, ends the run.
type Engine interface {
	// Traits may be called before Start.
	Traits() Traits
	// Start runs the initialisation step, and gives every declared input.
	Start() ([]Input, error)
	// Changed reports whether a signal that was visible at the latest AppendValue has updated. It is asked after each
	// step, and if it is true, AppendValue comes next.
	Changed() bool
	// AppendValue appends the JSON of main. Each channel made with chan that it meets for the first time gets a number.
	AppendValue(b []byte, numbers *Numbers) []byte

	// Deadline gives the earliest pending deadline, in milliseconds since the start, if there is one.
	Deadline() (ms int64, ok bool)
	// Fire runs the step of the earliest deadline.
	Fire() error
	// SetTime gives the time of the next event. Every deadline up to ms has been fired.
	SetTime(ms int64)

	Stats() rt.Stats
}

// Traits are what a host needs to know of a program's text.
type Traits struct {
	Timed    bool // it may make a timer or read the time
	TextMain bool // main is a Sig String
	NoMain   bool // it has only outputs, so AppendValue appends nothing
	// Main describes main's value, if that is known.
	Main *wire.Shape
}

// An Emitter is an Engine whose program may declare outputs.
type Emitter interface {
	// Outputs lists them in order of declaration. It may be called before Start.
	Outputs() []Output
	// AppendEvents appends a line of JSON for each event that the start or the latest step gave on an output.
	AppendEvents(b []byte, output int) []byte
}

// An Output is a declared output.
type Output struct {
	Name  string
	Shape *wire.Shape // of one event
}

// An Input is a declared channel.
type Input struct {
	Name    string
	Channel Channel
}

// A Channel is somewhere to send events.
type Channel interface {
	Type() *Type
	// Read decodes a value and holds it. It has no other effect, since the line may yet be refused.
	Read(r *wire.Reader)
	// Send runs one step, in which the channel receives the value that it holds.
	Send() error
}

// A Type is what a channel carries. An engine must give the same pointer for equal types.
type Type struct {
	Name string // in source syntax
	Kind Kind
	// Check decodes a value and discards it, for a channel that has been forgotten. It is not used for an Opaque type.
	Check func(r *wire.Reader)
	// Shape is there for the type of an input.
	Shape *wire.Shape
}

// Kind picks out the types that the protocol treats specially.
type Kind uint8

// The kinds.
const (
	Data   Kind = iota // any other plain data
	Unit               // the value may be left out
	Text               // String
	Opaque             // not plain data, so it cannot be sent
)

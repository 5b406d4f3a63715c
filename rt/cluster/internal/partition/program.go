package partition

import (
	"errors"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A Program is what is known of one without a key.
type Program struct {
	Catalogue *state.Catalogue

	another func() state.Engine
	inputs  map[string]input
	names   []string // of the inputs
	outputs []jsonl.Output
	hasMain bool
}

type input struct {
	name  string
	index int
	*jsonl.Type
}

// Describe starts one instance, to learn the inputs.
func Describe(compiled jsonl.Program) (p *Program, err error) {
	another := state.Engines(compiled)
	if another == nil {
		return nil, errors.New("the program was not built to save its state")
	}
	first := another()
	p = &Program{Catalogue: first.Catalogue(), another: another, inputs: map[string]input{}, outputs: first.Outputs(), hasMain: !first.Traits().NoMain}
	return p, guard(func() error {
		inputs, err := first.Start()
		for i, in := range inputs {
			p.inputs[in.Name], p.names = input{in.Name, i, in.Channel.Type()}, append(p.names, in.Name)
		}
		return err
	})
}

// guard turns a panic of the program into an error.
func guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = emit.Stopped(cause)
		}
	}()
	return f()
}

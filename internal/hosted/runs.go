package hosted

import (
	"context"
	"io"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/shape"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/keep"
	"rizzo2go/rt/stream"
)

// Runs are the machines of one call of a program: one, or one for each key.
type Runs struct {
	// OnStep, if not nil, takes the place of the option of that name for the machine of a key.
	OnStep func(key string) func(interp.Step)

	first   described
	pattern *interp.Machine
	onStep  func(interp.Step)
}

// New is interp.New for a call that may have data files, event time or keys.
func New(p *typed.Program, opts interp.Options) (*Runs, error) {
	first, err := interp.New(p, opts)
	if err != nil {
		return nil, err
	}
	pattern, err := interp.New(p, opts)
	return &Runs{first: described{first, p}, pattern: pattern, onStep: opts.OnStep}, err
}

func (r *Runs) another(key string) jsonl.Engine {
	if r.OnStep != nil {
		return r.pattern.Another(r.OnStep(key))
	}
	return r.pattern.Another(r.onStep)
}

// described is a machine that tells the shapes of what goes in and out.
type described struct {
	*interp.Machine
	program *typed.Program
}

func (d described) Traits() jsonl.Traits {
	traits := d.Machine.Traits()
	if main := d.program.Main; main != nil {
		traits.Main = shape.Of(main.Type, d.program.Builtins)
	}
	return traits
}

func (d described) Start() ([]jsonl.Input, error) {
	inputs, err := d.Machine.Start()
	for i, input := range inputs {
		input.Channel.Type().Shape = shape.Of(d.program.Inputs[i].Type.Args[0], d.program.Builtins)
	}
	return inputs, err
}

func (d described) Outputs() []jsonl.Output {
	outputs := d.Machine.Outputs()
	for i, o := range d.program.Outputs {
		outputs[i].Shape = shape.Of(o.Item(), d.program.Builtins)
	}
	return outputs
}

// Serve is stream.Serve.
func (r *Runs) Serve(ctx context.Context, call stream.Call, in io.Reader, out, messages io.Writer) int {
	return stream.Serve(ctx, stream.Engines{First: r.first, Another: r.another}, r.complete(call), in, out, messages)
}

// Run is stream.Run.
func (r *Runs) Run(call stream.Call) int {
	return stream.Run(stream.Engines{First: r.first, Another: r.another}, r.complete(call))
}

func (r *Runs) complete(call stream.Call) stream.Call {
	if call.Serial = true; r.first.program.Stored != nil && call.Keeper == nil {
		call.Keeper = keep.New()
	}
	return call
}

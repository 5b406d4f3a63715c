package interp

import (
	"context"
	"io"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/stream"
)

// Runs are the machines of one call of a program: one, or one for each key.
type Runs struct {
	// OnStep, if not nil, takes the place of Options.OnStep for the machine of a key.
	OnStep func(key string) func(Step)

	first, pattern *Machine
}

// NewRuns is New for a call that may have data files, event time or keys.
func NewRuns(p *typed.Program, opts Options) (*Runs, error) {
	first, err := New(p, opts)
	if err != nil {
		return nil, err
	}
	pattern, err := New(p, opts)
	return &Runs{first: first, pattern: pattern}, err
}

// another shares what is known of the program's text between the keys, which is why they must not run in parallel.
func (r *Runs) another(key string) jsonl.Engine {
	m := *r.pattern
	if r.OnStep != nil {
		m.opts.OnStep = r.OnStep(key)
	}
	return &m
}

// Serve is stream.Serve.
func (r *Runs) Serve(ctx context.Context, call stream.Call, in io.Reader, out, messages io.Writer) int {
	call.Serial = true
	return stream.Serve(ctx, stream.Engines{First: r.first, Another: r.another}, call, in, out, messages)
}

// Run is stream.Run.
func (r *Runs) Run(call stream.Call) int {
	call.Serial = true
	return stream.Run(stream.Engines{First: r.first, Another: r.another}, call)
}

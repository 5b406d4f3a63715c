package state

import (
	"rizzo2go/rt/jsonl"
)

// An Engine is a run that can be saved, or that starts from what another saved.
type Engine interface {
	jsonl.Engine
	jsonl.Emitter
	// Catalogue may be called before Start.
	Catalogue() *Catalogue
	// AppendState appends the instance, between steps and after AppendValue has numbered their channels.
	AppendState(b []byte, numbers *jsonl.Numbers) []byte
	// Restore takes the place of Start, with numbers that have not been used. The clock is the later of the instance's
	// and that of SetTime. Changed and AppendEvents then tell of main and the outputs only if those started afresh.
	// AppendValue must come next, whatever Changed says.
	Restore(plan *Plan, instance []byte, numbers *jsonl.Numbers) ([]jsonl.Input, error)
}

// Engines gives the function that prepares runs of a compiled program, or nil if that was not built to save its state.
func Engines(p jsonl.Program) func() Engine {
	saving, ok := p.State().(Program)
	if !ok {
		return nil
	}
	shared := &compiledProgram{p, saving.Catalogue(), jsonl.NewHost(p)}
	return func() Engine { return compiled{shared.pattern.Another().(*jsonl.Host), shared} }
}

type compiledProgram struct {
	jsonl.Program
	catalogue *Catalogue
	pattern   *jsonl.Host
}

type compiled struct {
	*jsonl.Host
	program *compiledProgram
}

func (c compiled) Catalogue() *Catalogue { return c.program.catalogue }

func (c compiled) AppendState(b []byte, numbers *jsonl.Numbers) []byte {
	return Append(b, &c.Machine, numbers.Count())
}

func (c compiled) Restore(plan *Plan, instance []byte, numbers *jsonl.Numbers) ([]jsonl.Input, error) {
	restored, err := Restore(&c.Machine, c.program.State().(Program), plan, instance, func(form int, channel any, number int64) {
		c.program.Renumber(c.Host, numbers, form, channel, number)
	})
	if err != nil {
		return nil, err
	}
	numbers.Resume(restored.Numbers)
	return c.Resume(numbers, restored.FreshMain), nil
}

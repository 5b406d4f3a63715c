package interp

import (
	"rizzo2go/internal/shape"
	"rizzo2go/rt/jsonl"
)

// Outputs lists the declared outputs.
func (m *Machine) Outputs() (outputs []jsonl.Output) {
	for _, o := range m.program.Outputs {
		outputs = append(outputs, jsonl.Output{Name: o.Def.Name, Shape: shape.Of(o.Item(), m.types)})
	}
	return outputs
}

// AppendEvents is the rule for an output: it gives its value whenever its signal updates, and at the start if it has one
// then. If that stops the machine, it panics with Err.
func (m *Machine) AppendEvents(b []byte, output int) []byte {
	o, l, e := m.program.Outputs[output], m.outputs[output], encoder{m, b}
	if l.head == nil || !l.updated && m.step > 1 {
		return b
	}
	if err := m.guard(func() {
		events := []value{l.head}
		if o.Each {
			events = elements(l.head.(*compound))
		}
		for _, v := range events {
			e.value(v, o.Item())
			e.write("\n")
		}
	}); err != nil {
		panic(err)
	}
	return e.out
}

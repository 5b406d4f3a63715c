package interp

import (
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
)

// Outputs lists the declared outputs.
func (m *Machine) Outputs() (outputs []jsonl.Output) {
	for _, o := range m.program.Outputs {
		outputs = append(outputs, jsonl.Output{Name: o.Def.Name})
	}
	return outputs
}

// follow gives the signal with which a host watches an output: map id of it, which has no head until a Later has arrived.
func (m *Machine) follow(o *typed.Output, scope *env) *signal {
	if o.Follower != nil {
		return scope.lookup(name{def: o.Follower}).(*signal)
	}
	m.origin = o.Def.Span
	same, v := &mapSignal{identity{}}, scope.lookup(name{def: o.Def})
	if o.Initial() {
		return m.apply(same, v).(*signal)
	}
	return m.allocate(nil, &laterApply{f: &delayedValue{same}, arg: v})
}

// AppendEvents is the rule for an output: it gives its value whenever its signal updates, and at the start if it has one
// then. If that stops the machine, it panics with Err.
func (m *Machine) AppendEvents(b []byte, output int) []byte {
	o, l, e := m.program.Outputs[output], m.outputs[output], encoder{m, b}
	head := l.head
	if o.Follower != nil {
		if head = nil; len(l.head.(*compound).fields) > 0 {
			head = l.head.(*compound).fields[0]
		}
	}
	if head == nil || !l.updated && (m.step > 1 || l.restored) {
		return b
	}
	if err := m.guard(func() {
		events := []value{head}
		if o.Each {
			events = elements(head.(*compound))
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

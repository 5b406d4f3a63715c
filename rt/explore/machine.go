package explore

import (
	"bytes"
	"strconv"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/wire"
)

// A machine takes single steps from saved instances.
type machine struct {
	engines   func() state.Engine
	catalogue *state.Catalogue
	plan      *state.Plan
	output    int // of the verdict

	engine  state.Engine
	inputs  []jsonl.Input
	numbers *jsonl.Numbers
	saved   []byte // the instance after the latest step
	text    []byte
	reader  wire.Reader
}

// start gives the verdict at the start of the program.
func (m *machine) start(property int) (_ Verdict, err error) {
	m.engine, m.numbers = m.engines(), new(jsonl.Numbers)
	m.catalogue, m.output = m.engine.Catalogue(), len(m.engine.Outputs())-1
	m.plan = state.Compare(m.catalogue, m.catalogue)
	if m.inputs, err = m.engine.Start(); err != nil {
		return 0, err
	}
	m.text = m.engine.AppendValue(m.text[:0], m.numbers)
	err = Send(m.inputs[len(m.inputs)-1].Channel, []byte(strconv.Itoa(property)))
	return m.save(Untried), err
}

func (m *machine) restore(instance []byte) (err error) {
	m.engine, m.numbers = m.engines(), new(jsonl.Numbers)
	if m.inputs, err = m.engine.Restore(m.plan, instance, m.numbers); err == nil {
		m.text = m.engine.AppendValue(m.text[:0], m.numbers)
	}
	return err
}

// save ends a step, and gives the verdict after it.
func (m *machine) save(v Verdict) Verdict {
	if m.engine.Changed() {
		m.text = m.engine.AppendValue(m.text[:0], m.numbers)
	}
	if m.text = m.engine.AppendEvents(m.text[:0], m.output); len(m.text) > 0 {
		m.reader.Reset(bytes.TrimSpace(m.text))
		v = ReadVerdict(&m.reader)
	}
	m.saved = m.engine.AppendState(m.saved[:0], m.numbers)
	return v
}

// An event is a value for an input, or else for a numbered channel.
type event struct {
	input  int
	number int64
	value  string
}

func (m *machine) send(e event) error {
	if e.number == 0 {
		return Send(m.inputs[e.input].Channel, []byte(e.value))
	}
	return Send(m.numbers.Live(e.number), []byte(e.value))
}

// address gives the JSON that names an event's channel.
func (m *machine) address(e event) string {
	if e.number == 0 {
		return string(wire.AppendText(nil, m.inputs[e.input].Name))
	}
	return strconv.FormatInt(e.number, 10)
}

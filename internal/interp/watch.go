package interp

import (
	"cmp"
	"fmt"

	"rizzo2go/internal/ir/typed"
)

// observe gives a signal that updates whenever v does. Its head is nil until a Later has arrived.
func (m *Machine) observe(t *typed.Type, v value) *signal {
	switch {
	case t.Kind == typed.KindSig:
		return v.(*signal)
	case t.Kind != typed.KindLater:
		return m.allocate(v, never{})
	case t.Args[0].Kind == typed.KindSig:
		return m.allocate(nil, v)
	}
	return m.allocate(nil, &laterApply{f: &delayedValue{&mkSig{v}}, arg: v})
}

// A Step is what Options.OnStep learns. Values are in source syntax.
type Step struct {
	Time    int64
	Channel string // an input's name or a channel's number, and "" at the start and for a deadline
	Value   string
	// Watched has the value of each definition in Options.Watch, or "" if the step updated no signal visible in it. At the
	// start, everything but a Later has a value.
	Watched []string
}

// report tells of the latest step. It comes after main is printed, which gives channels their numbers.
func (m *Machine) report() {
	if m.opts.OnStep == nil {
		return
	}
	step := Step{Time: m.now, Watched: make([]string, len(m.watched))}
	if c := m.event.channel; c != nil {
		step.Channel, step.Value = cmp.Or(c.input, fmt.Sprint(c.number)), m.show(m.event.value)
	}
	for i, l := range m.watched {
		if l.head != nil && (m.step == 1 || m.visiblyUpdated(l)) {
			step.Watched[i] = m.show(l.head)
		}
	}
	m.opts.OnStep(step)
}

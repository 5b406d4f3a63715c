package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// A Port is a channel that the outside can send on: an input, or one that has appeared in the output. It is a
// jsonl.Channel.
type Port struct {
	machine *Machine
	channel *channel
	typ     portType
	held    value
}

type portType struct {
	carries *typed.Type
	host    *jsonl.Type
}

func (m *Machine) open(c *channel, carries *typed.Type) *Port {
	at := slices.IndexFunc(m.portTypes, func(t portType) bool { return sameType(t.carries, carries) })
	if at < 0 {
		host := &jsonl.Type{Name: carries.String(), Check: func(r *wire.Reader) { m.decode(r, carries) }}
		switch {
		case !sendable(carries, new([]*typed.Type)):
			host.Kind = jsonl.Opaque
		case carries.Kind == typed.KindUnit:
			host.Kind = jsonl.Unit
		case carries.Kind == typed.KindString:
			host.Kind = jsonl.Text
		}
		at, m.portTypes = len(m.portTypes), append(m.portTypes, portType{carries, host})
	}
	p := &Port{machine: m, channel: c, typ: m.portTypes[at]}
	m.ports = append(m.ports, p)
	return p
}

// closePorts lets go of the numbered channels that the latest collection did not reach. OnStep must hear of events on
// them too, so then they stay.
func (m *Machine) closePorts() {
	m.ports = slices.DeleteFunc(m.ports, func(p *Port) bool {
		dead := p.channel.input == "" && p.channel.pass != m.pass
		if dead && m.opts.OnStep == nil {
			m.numbers.Forget(p.channel.number)
		}
		return dead
	})
}

// Ports gives the inputs, and then the numbered channels that the program can still reach.
func (m *Machine) Ports() []*Port { return slices.Clone(m.ports) }

// Address gives the input's name, or "" and the channel's number.
func (p *Port) Address() (input string, number int64) { return p.channel.input, p.channel.number }

// Carries gives the type of the channel's values.
func (p *Port) Carries() *typed.Type { return p.typ.carries }

// Type is Carries in the protocol's terms.
func (p *Port) Type() *jsonl.Type { return p.typ.host }

// Read decodes the value for the next Send.
func (p *Port) Read(r *wire.Reader) { p.held = p.machine.decode(r, p.typ.carries) }

// Send takes the step for an event on the channel.
func (p *Port) Send() error {
	e := event{p.channel, p.held}
	p.held = nil
	return p.machine.take(e)
}

// decode reads a value of type t. Once r has failed, the result is of no use. The reader limits the depth.
func (m *Machine) decode(r *wire.Reader, t *typed.Type) value {
	switch t.Kind {
	case typed.KindUnit:
		r.Unit()
		return unit{}
	case typed.KindInt:
		return r.Int()
	case typed.KindNat:
		return nat(r.Nat())
	case typed.KindFloat:
		return r.Float()
	case typed.KindChar:
		return r.Char()
	case typed.KindString:
		return r.Text()
	case typed.KindTuple:
		return tuple(m.decodeArray(r, t.Args)...)
	}
	if r.Failed() {
		return nil
	}
	switch ctors := t.Data.Ctors; {
	case t.Data.Collection != nil:
		return m.decodeCollection(r, t)
	case t.Data == m.types.Bool:
		return m.boolean(r.Bool())
	case t.Data == m.types.List:
		var items []value
		for more := r.Array(); more; more = r.NextItem() {
			items = append(items, m.decode(r, t.Args[0]))
		}
		return m.list(items)
	case t.Data == m.types.Maybe && r.Null():
		return m.nothing()
	case t.Data == m.types.Maybe && !Nullable(t.Args[0], m.types):
		return m.just(m.decode(r, t.Args[0]))
	case t.Data == m.types.Maybe:
		return m.decodeTagged(r, t, ctors[1:])
	case len(ctors) == 1 && ctors[0].Record:
		return m.decodeRecord(r, t, ctors[0])
	}
	return m.decodeTagged(r, t, t.Data.Ctors)
}

func (m *Machine) decodeTagged(r *wire.Reader, t *typed.Type, ctors []*typed.Ctor) value {
	choices := make([]wire.Ctor, len(ctors))
	for i, c := range ctors {
		choices[i] = wire.Ctor{Name: c.Name, HasFields: len(c.Fields) > 0}
	}
	i := r.Ctor(choices)
	if i < 0 {
		return nil
	}
	c := ctors[i]
	if len(c.Fields) == 0 {
		return construct(c)
	}
	defer r.EndCtor()
	if c.Record {
		return m.decodeRecord(r, t, c)
	}
	return construct(c, m.decodeArray(r, FieldTypes(t, c))...)
}

func (m *Machine) decodeArray(r *wire.Reader, types []*typed.Type) []value {
	array := r.Tuple(len(types))
	items := make([]value, len(types))
	for i, t := range types {
		if i > 0 {
			r.Comma(array)
		}
		items[i] = m.decode(r, t)
	}
	r.EndTuple(array)
	return items
}

func (m *Machine) decodeRecord(r *wire.Reader, t *typed.Type, c *typed.Ctor) value {
	types := FieldTypes(t, c)
	fields, values := make([]wire.Field, len(types)), make([]value, len(types))
	for i, f := range c.Fields {
		fields[i] = wire.Field{Name: f.Name, Optional: types[i].Data == m.types.Maybe}
		if fields[i].Optional {
			values[i] = m.nothing()
		}
	}
	for record := r.Record(fields); r.NextField(&record); {
		values[record.Index] = m.decode(r, types[record.Index])
	}
	return construct(c, values...)
}

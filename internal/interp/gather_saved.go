package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A port and a collection are each saved as one form, since their tails belong to them alone.

// takeApartKeyed gives nil for any other signal.
func (m *Machine) takeApartKeyed(l *signal, t *typed.Type) (*typed.Form, []value) {
	form := func(kind typed.FormKind, types ...*typed.Type) *typed.Form {
		return m.saving.find(t, func(f *typed.Form) bool { return f.Kind == kind && slices.Equal(f.Fields[:len(types)], types) })
	}
	switch p := l.tail.(type) {
	case *keyOf:
		return form(typed.FormPort, p.sourceType), []value{p.source, p.key, l.head}
	case *gathering:
		var members []value
		for _, b := range p.members {
			members = append(members, tuple(b.port, b.signal))
		}
		return form(typed.FormCollection, p.types...), []value{m.boolean(p.seeFirst), p.start, p.stays, p.tells, p.source, m.list(members), l.head}
	}
	return nil, nil
}

func (m *Machine) buildPort(f *typed.Form, fields []value) *signal {
	return m.allocate(fields[2], &keyOf{fields[0].(*signal), fields[1], f.Fields[0]})
}

func (m *Machine) buildCollection(f *typed.Form, fields []value) *signal {
	l := m.gather(f.Fields[:5], fields)
	g := l.tail.(*gathering)
	for _, pair := range elements(fields[5]) {
		parts := pair.(*compound).fields
		g.members = append(g.members, member{parts[0].(*signal), parts[1].(*signal)})
	}
	l.head = fields[6]
	return l
}

package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A keyed collection adds two kinds of Later. Each is only ever the tail of the one signal that it was made for, and each
// reads a source, which is a Sig (Maybe (K * A)).
type (
	// keyOf is the tail of a port, the signal of one key's values. It ticks when the source updates to an event with that
	// key, and the port takes the event's value.
	keyOf struct {
		source     *signal
		key        value
		sourceType *typed.Type // for saving
	}

	// gathering is the tail of the collection, a Sig (Maybe (List (K * B))). It ticks when a member updates, or when the source updates
	// to an event whose key has no member.
	gathering struct {
		seeFirst            bool
		start, stays, tells value // K -> Sig A -> Sig M, M -> Bool and M -> Maybe B
		source              *signal
		members             []member      // in the order of their keys
		types               []*typed.Type // of the first five, for saving
	}
)

type member struct{ port, signal *signal }

func (b member) key() value { return b.port.tail.(*keyOf).key }

func gathers(d *typed.Def) bool {
	return d.Extern != nil && *d.Extern == typed.Extern{Path: typed.BuiltinPath, Name: "Gather"}
}

// gather is the rule that makes a collection.
func (m *Machine) gather(types []*typed.Type, args []value) *signal {
	seeFirst := args[0].(*compound).ctor == m.types.Bool.Ctors[1]
	return m.allocate(m.nothing(), &gathering{seeFirst, args[1], args[2], args[3], args[4].(*signal), nil, types})
}

// eventOf gives the key and the value that a source has updated to in this step, if it has.
func (m *Machine) eventOf(source *signal) (key, v value, ok bool) {
	if !m.ticked(&watchOf{source}) {
		return nil, nil, false
	}
	pair := source.head.(*compound).fields[0].(*compound)
	return pair.fields[0], pair.fields[1], true
}

func (m *Machine) keyTicked(p *keyOf) bool {
	key, _, ok := m.eventOf(p.source)
	return ok && m.compareBy(totalOrder, key, p.key) == same
}

func (m *Machine) advanceKey(p *keyOf) value {
	_, v, _ := m.eventOf(p.source)
	return m.allocate(v, p)
}

// vacancy gives the place among the members for the key of this step's event, if there is an event and it has no member.
func (m *Machine) vacancy(g *gathering) (at int, ok bool) {
	key, _, ok := m.eventOf(g.source)
	for ; ok && at < len(g.members); at++ {
		if order := m.compareBy(totalOrder, g.members[at].key(), key); order != less {
			return at, order != same
		}
	}
	return at, ok
}

func (m *Machine) gatheringTicked(g *gathering) bool {
	_, vacant := m.vacancy(g)
	return vacant || slices.ContainsFunc(g.members, func(b member) bool { return m.read(b.signal).updated })
}

// advanceGathering first starts a member if there is a vacancy. It joins if it stays, and then counts as updated. The
// new head lists what each member that has updated tells, in the order of their keys, and is nothing if none tells anything.
// Those of them that do not stay then leave.
func (m *Machine) advanceGathering(g *gathering) value {
	stays := func(b member) bool { return m.apply(g.stays, b.signal.head).(*compound).ctor == m.types.Bool.Ctors[1] }
	next, joined := *g, member{}
	next.members = slices.Clone(g.members)
	if at, vacant := m.vacancy(g); vacant {
		key, v, _ := m.eventOf(g.source)
		port := m.allocate(v, &keyOf{g.source, key, g.types[4]})
		made := len(m.heap)
		if b := (member{port, m.apply(m.apply(g.start, key), port).(*signal)}); stays(b) {
			if g.seeFirst && m.inner < maxInnerSteps {
				m.innerStep(port, made)
			}
			next.members, joined = slices.Insert(next.members, at, b), b
		}
	}
	var told []value
	next.members = slices.DeleteFunc(next.members, func(b member) bool {
		if b != joined && !m.read(b.signal).updated {
			return false
		}
		if news := m.apply(g.tells, b.signal.head).(*compound); len(news.fields) > 0 {
			told = append(told, tuple(b.key(), news.fields[0]))
		}
		return !stays(b)
	})
	if told == nil {
		return m.allocate(m.nothing(), &next)
	}
	return m.allocate(construct(m.types.Maybe.Ctors[1], m.list(told)), &next)
}

// maxInnerSteps is how deeply inner steps may nest. Guarded recursion can go round once in each, so a step would otherwise
// be able to go on for ever.
const maxInnerSteps = 100

// innerStep takes a step within a step. The signals that have just been made, from m.heap[made] on, are its earlier heap.
// Of the others, only port has updated, and no channel or timer ticks.
func (m *Machine) innerStep(port *signal, made int) {
	earlier := slices.Clone(m.heap[made:])
	m.heap = m.heap[:made]
	var updated []*signal
	for _, l := range m.heap {
		if l.updated {
			updated, l.updated = append(updated, l), false
		}
	}
	event, turn, origin := m.event, m.turn, m.origin
	m.event.channel, port.updated = &channel{}, true
	m.nextTurn()
	m.spend(len(m.heap))
	for _, l := range earlier {
		l.step = m.step - 1
	}
	m.inner++
	for _, l := range earlier {
		m.update(l)
	}
	m.inner--
	m.event, m.turn, m.origin = event, turn, origin
	for _, l := range updated {
		l.updated = true
	}
}

// nextTurn gives a step, inner or not, a number that no other has.
func (m *Machine) nextTurn() {
	m.turns++
	m.turn = m.turns
}

func (g *gathering) appendParts(parts []value) []value {
	for _, b := range g.members {
		parts = append(parts, b.port, b.signal)
	}
	return append(parts, g.start, g.stays, g.tells, g.source)
}

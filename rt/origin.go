package rt

// An Origin is the line of the user's source that made a signal or a timer. The zero Origin is not known.
type Origin struct {
	File string
	Line int
}

type origins struct {
	find func() Origin
	of   map[*Source]Origin
}

// FindOrigins makes the machine call find whenever it makes a signal or a timer. Where that gives the zero Origin, only
// library code is running, on behalf of the updating signal, so the new one shares its origin. It must come before Start.
func (m *Machine) FindOrigins(find func() Origin) { m.origins = &origins{find, map[*Source]Origin{}} }

func (o *origins) note(s *Source, running *Node) {
	at := o.find()
	if at == (Origin{}) {
		at = o.of[&running.Source]
	}
	o.of[s] = at
}

// Origins visits the origin of each live signal and each pending timer, if FindOrigins has been called.
func (m *Machine) Origins(visit func(at Origin, timer bool)) {
	if m.origins == nil {
		return
	}
	for n := m.end.next; n != nil && n != &m.end; n = n.next {
		if _, hidden := n.Tail.(interface{ notASignal() }); !hidden {
			visit(m.origins.of[&n.Source], false)
		}
	}
	for _, p := range m.timers.pending {
		visit(m.origins.of[&p.timer.Source], true)
	}
}

package state

// A Summary tells of one stored instance.
type Summary struct {
	Time            int64
	Signals, Timers int
	Deadline        int64 // the earliest, if there are Timers
	Values          []Value
}

// A Value is a stored top-level value.
type Value struct {
	Name, Type string
	// JSON is its current value, or for an output the latest event. It is nil if there is none, or if it is very long.
	JSON []byte
}

// maxShown bounds the work on one Value.JSON.
const maxShown = 1 << 20

// Inspect checks and describes an instance that was stored with this catalogue.
func (c *Catalogue) Inspect(instance []byte) (Summary, error) {
	g, err := c.parse(instance)
	if err != nil {
		return Summary{}, err
	}
	s, definitions := Summary{Time: g.now}, map[int]uint64{}
	for i, n := range g.nodes {
		switch f := &g.forms[n.form]; {
		case f.role == defines:
			definitions[int(n.form)] = uint64(i)
		case f.Kind == "signal", f.Kind == "port", f.Kind == "collection":
			s.Signals++
		case f.Kind == "timer":
			if deadline := g.now + int64(g.words[n.first]); s.Timers == 0 || deadline < s.Deadline {
				s.Deadline = deadline
			}
			s.Timers++
		}
	}
	for _, value := range c.values {
		if node, stored := definitions[value]; stored {
			s.Values = append(s.Values, g.describe(node))
		}
	}
	return s, nil
}

func (g *graph) describe(definition uint64) Value {
	f := g.formOf(definition)
	v := Value{Name: f.label(), Type: g.types[f.Type].Name}
	t, word, ok := g.current(definition)
	if f.Kind == "output" {
		if args := g.types[t].Args; !ok && len(args) == 1 {
			t = args[0]
		}
		v.Type = g.types[t].Name
	}
	if ok || f.Kind != "output" {
		v.JSON, _ = g.json(t, word, maxShown) // the only error is that it is too long
	}
	return v
}

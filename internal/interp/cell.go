package interp

// A cell is a channel that Signal.loop never sends on, and keeps a value in instead.
type cell struct {
	latest, earlier value  // the last value noted, and the last that was noted before that step
	notedAt         uint64 // the turn of latest
}

// note is the rule that stores a value in a cell.
func (m *Machine) note(c *channel, v value) value {
	if c.notedAt != m.turn {
		c.earlier, c.notedAt = c.latest, m.turn
	}
	c.latest = v
	return c
}

// recall is the rule that reads a cell as it was at the end of the previous step.
func (m *Machine) recall(c *channel) value {
	v := c.latest
	if c.notedAt == m.turn {
		v = c.earlier
	}
	if v == nil {
		panic(faultf("a cell was recalled in the step that made it"))
	}
	return v
}

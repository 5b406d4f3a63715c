package interp

// slide is the rule for the primitive under Signal.window. A queue is the room that is left, and a list.
func (m *Machine) slide(item value, queue *compound) value {
	room, items := queue.fields[0].(nat), append(elements(queue.fields[1].(*compound)), item)
	if room == 0 {
		return construct(queue.ctor, room, m.list(items[1:]))
	}
	return construct(queue.ctor, room-1, m.list(items))
}

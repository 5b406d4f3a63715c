package interp

import "slices"

// slide is the rule for the primitive under Signal.window. A queue is the room that is left, and a list.
func (m *Machine) slide(item value, queue *compound) value {
	room, items := queue.fields[0].(nat), append(elements(queue.fields[1].(*compound)), item)
	if room == 0 {
		return construct(queue.ctor, room, m.list(items[1:]))
	}
	return construct(queue.ctor, room-1, m.list(items))
}

// The fields of a branch of a Map, after its size.
const (
	smallerField = 1 + iota
	keyField
	valueField
	largerField
)

// side gives the field of a branch that a key belongs in, which is keyField if it is the branch's own.
func (m *Machine) side(key value, branch *compound) int {
	switch m.compareBy(totalOrder, key, branch.fields[keyField]) {
	case same:
		return keyField
	case less:
		return smallerField
	}
	return largerField
}

// find is the rule for Map.get.
func (m *Machine) find(key value, tree *compound) value {
	if len(tree.fields) == 0 {
		return construct(m.types.Maybe.Ctors[0])
	}
	if side := m.side(key, tree); side != keyField {
		return m.find(key, tree.fields[side].(*compound))
	}
	return construct(m.types.Maybe.Ctors[1], tree.fields[valueField])
}

// replace is the rule for the primitive under Map.insert. It gives whether the key is there, and the tree with that entry
// replaced.
func (m *Machine) replace(key, item value, tree *compound) *compound {
	if len(tree.fields) == 0 {
		return tuple(m.boolean(false), tree)
	}
	found, fields := m.boolean(true), slices.Clone(tree.fields)
	if side := m.side(key, tree); side == keyField {
		fields[keyField], fields[valueField] = key, item
	} else {
		inner := m.replace(key, item, fields[side].(*compound))
		found, fields[side] = inner.fields[0], inner.fields[1]
	}
	return tuple(found, construct(tree.ctor, fields...))
}

package interp

import "slices"

// The fields of a branch of a Map.
const (
	sizeField = iota
	smallerField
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

// insert is the rule for Map.insert.
func (m *Machine) insert(key, item value, tree *compound) *compound {
	if len(tree.fields) == 0 {
		return construct(tree.ctor.Data.Ctors[1], nat(1), tree, key, item, tree)
	}
	side := m.side(key, tree)
	if side == keyField {
		return tree.with(keyField, key).with(valueField, item)
	}
	return balanced(tree.with(side, m.insert(key, item, tree.child(side))))
}

// remove is the rule for Map.remove. The next key takes the place of the one that goes.
func (m *Machine) remove(key value, tree *compound) *compound {
	if len(tree.fields) == 0 {
		return tree
	}
	if side := m.side(key, tree); side != keyField {
		return balanced(tree.with(side, m.remove(key, tree.child(side))))
	}
	next := tree.child(largerField)
	if weight(next) == 1 {
		return tree.child(smallerField)
	}
	if weight(tree.child(smallerField)) == 1 {
		return next
	}
	for weight(next.child(smallerField)) > 1 {
		next = next.child(smallerField)
	}
	rest := m.remove(next.fields[keyField], tree.child(largerField))
	return balanced(next.with(smallerField, tree.child(smallerField)).with(largerField, rest))
}

func (c *compound) child(side int) *compound { return c.fields[side].(*compound) }

// with gives a branch with one field changed, and its size put right.
func (c *compound) with(field int, v value) *compound {
	fields := slices.Clone(c.fields)
	fields[field] = v
	fields[sizeField] = weight(fields[smallerField].(*compound)) + weight(fields[largerField].(*compound)) - 1
	return construct(c.ctor, fields...)
}

func weight(tree *compound) nat {
	if len(tree.fields) == 0 {
		return 1
	}
	return tree.fields[sizeField].(nat) + 1
}

// balanced restores the rule that no side weighs over 3 times the other, after one insertion or removal.
func balanced(branch *compound) *compound {
	heavy, light := smallerField, largerField
	if weight(branch.child(heavy)) < weight(branch.child(light)) {
		heavy, light = light, heavy
	}
	child := branch.child(heavy)
	if weight(child) <= 3*weight(branch.child(light)) {
		return branch
	}
	if inner := child.child(light); weight(inner) >= 2*weight(child.child(heavy)) {
		child = inner.with(heavy, child.with(light, inner.child(heavy)))
	}
	return child.with(light, branch.with(heavy, child.child(light)))
}

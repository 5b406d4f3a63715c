package rt

// Notes holds what this step has noted in the cells of one type. A cell is a channel that is never sent on or waited
// for. Its Value is the last that was noted in an earlier step, so the order within a step does not matter.
type Notes[A any] struct{ pending []note[A] }

type note[A any] struct {
	cell  *Chan[A]
	value A
}

// Note makes v the value of a cell once this step ends, and gives the cell. The value must be plain data.
func (n *Notes[A]) Note(m *Machine, cell *Chan[A], v A) *Chan[A] {
	if m.beforeInner { // the cell is new, and the inner step may recall it
		cell.Value, cell.stamp = v, noted
		return cell
	}
	if len(n.pending) == 0 {
		m.undos = append(m.undos, n)
	}
	n.pending = append(n.pending, note[A]{cell, v})
	return cell
}

func (n *Notes[A]) settle(aborted bool) {
	if !aborted {
		for _, p := range n.pending {
			p.cell.Value, p.cell.stamp = p.value, noted
		}
	}
	clear(n.pending)
	n.pending = n.pending[:0]
}

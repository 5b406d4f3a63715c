package rt

// An Undo remembers the heads of one type that this step has overwritten. Only programs that call Go functions use it,
// since nothing else can panic in the middle of a step.
type Undo[A any] struct{ saved []savedHead[A] }

type savedHead[A any] struct {
	signal *Sig[A]
	head   A
}

type undoer interface{ settle(restore bool) }

// Save notes the head of s, which is about to change.
func (u *Undo[A]) Save(m *Machine, s *Sig[A]) {
	if len(u.saved) == 0 {
		m.undos = append(m.undos, u)
	}
	u.saved = append(u.saved, savedHead[A]{s, s.Head})
}

func (u *Undo[A]) settle(restore bool) {
	if restore {
		for _, s := range u.saved {
			s.signal.Head = s.head
		}
	}
	clear(u.saved)
	u.saved = u.saved[:0]
}

// Abort gives every signal the head that it had before the step that panicked. Heads can be read afterwards, but the
// machine cannot take another step.
func (m *Machine) Abort() {
	m.settle(true)
	m.latest -= stepSize
}

func (m *Machine) settle(restore bool) {
	for _, u := range m.undos {
		u.settle(restore)
	}
	m.undos = m.undos[:0]
}

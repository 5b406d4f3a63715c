package rt

// This file has what a generated tail does with each signal or channel in its clock: it both listens to it and counts a
// reference to it. Most of the methods are kept out of line, since Go would otherwise compile them again for every tail.

// Follow makes owner listen to the signal s, and hold it. The edge must be unused.
func (e *Edge) Follow(s, owner *Node) {
	s.refs++
	e.Listen(&s.Source, owner)
}

// Unfollow undoes Follow.
func (e *Edge) Unfollow(m *Machine, s *Node) {
	e.Clear()
	if s.refs--; s.refs == 0 { // as Trace, but with no call, since a graph that is often rebuilt spends its time here
		m.unheld = append(m.unheld, s)
	}
}

// Hold is Follow out of line, for a tail that is seldom made.
//
//go:noinline
func (e *Edge) Hold(s, owner *Node) { e.Follow(s, owner) }

// Unhold is the same for Unfollow.
//
//go:noinline
func (e *Edge) Unhold(m *Machine, s *Node) { e.Unfollow(m, s) }

// Refollow moves an edge from the signal that it follows to another, or leaves it in its place if that is the same.
func (e *Edge) Refollow(m *Machine, from, to *Node) {
	if from != to {
		e.refollow(m, from, to)
	}
}

func (e *Edge) refollow(m *Machine, from, to *Node) {
	owner := e.owner
	to.refs++
	e.Clear()
	e.Listen(&to.Source, owner)
	from.Trace(m, Drop)
}

// Wait is Follow for a channel or a timer.
//
//go:noinline
func (e *Edge) Wait(s *Source, owner *Node) {
	s.refs++
	e.Listen(s, owner)
}

// Unwait undoes Wait.
//
//go:noinline
func (e *Edge) Unwait(m *Machine, s *Source) {
	e.Clear()
	s.Trace(m, Drop)
}

// Rewait is Refollow for a channel or a timer.
func (e *Edge) Rewait(m *Machine, from, to *Source) {
	if from != to {
		e.rewait(m, from, to)
	}
}

func (e *Edge) rewait(m *Machine, from, to *Source) {
	owner := e.owner
	to.refs++
	e.Clear()
	e.Listen(to, owner)
	from.Trace(m, Drop)
}

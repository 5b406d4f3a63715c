package rt

// This file has what a generated tail does with each signal or channel in its clock: it both listens to it and counts a
// reference to it. The methods are kept out of line, since Go would otherwise compile them again for every tail.

// Follow makes owner listen to the signal s, and hold it. The edge must be unused.
//
//go:noinline
func (e *Edge) Follow(s, owner *Node) {
	s.refs++
	e.Listen(&s.Source, owner)
}

// Unfollow undoes Follow.
//
//go:noinline
func (e *Edge) Unfollow(m *Machine, s *Node) {
	e.Clear()
	s.Trace(m, Drop)
}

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

package rt

// A Splitter is a Tail that has other signals fused into it.
type Splitter interface {
	// Split stores those as signals of their own, and gives its signal a tail that refers to them.
	Split(m *Machine) bool
}

// Unfuse prepares the updating signal to take a copy of t, the tail of src. If src will live on, the two must share the
// signals that are fused into t, so t is split and Unfuse reports true. Otherwise those signals just change owner.
//
// The copy is the last act of an update, so only counted references can still lead to src. And src has had its turn in
// this step, so the signals that are put before it miss the step, as they should.
func (m *Machine) Unfuse(src *Node, t Splitter) bool {
	dst := m.running
	dst.SetTail(m, nil) // which often held the last reference
	if src.refs == 0 {
		return false
	}
	m.running = src
	t.Split(m)
	m.running = dst
	return true
}

package rt

import "slices"

// A Delta says whether a reference is being made or ended.
type Delta int32

// The two deltas. Code that replaces one value with another keeps the new before it drops the old, so that what they
// share is not visited.
const (
	Keep Delta = 1
	Drop Delta = -1
)

// A Ref counts the references to a shared value that can hold signals or channels. The value counts as a reference to
// each of its parts only while its own count is above zero, so values that live and die on the Go stack cost nothing.
type Ref int32

// Flip applies d, and reports whether the value has just gained its first reference or lost its last.
func (r *Ref) Flip(d Delta) bool {
	before := *r
	*r += Ref(d)
	return before == 0 || *r == 0
}

// An Object is a value with a Ref.
type Object interface {
	// TraceParts applies d to all that the value holds.
	TraceParts(m *Machine, d Delta)
}

// Spread calls o.TraceParts, without recursion however deep the value is.
func (m *Machine) Spread(o Object, d Delta) {
	if len(m.spreading) != 0 {
		m.spreading = append(m.spreading, o)
		return
	}
	m.spreading = append(m.spreading, nil) // tells nested calls that a loop is running
	for o != nil {
		o.TraceParts(m, d)
		top := len(m.spreading) - 1
		o, m.spreading[top] = m.spreading[top], nil
		m.spreading = m.spreading[:top]
	}
}

// Trace counts a reference to a signal. A host keeps a live signal alive with Keep, and lets it go with Drop, which
// takes effect at the end of the next step.
func (n *Node) Trace(m *Machine, d Delta) {
	n.refs += int32(d)
	if n.refs == 0 {
		m.letGo(n)
	}
}

// letGo is out of line, since Go compiles Trace again for every type of Sig and wherever generated code calls it.
//
//go:noinline
func (m *Machine) letGo(n *Node) { m.unheld = append(m.unheld, n) }

//go:noinline
func (m *Machine) letGoOfSource(s *Source) { m.unheldAny = append(m.unheldAny, s) }

// Trace counts a reference to a channel or timer. Go reclaims these; the count only tells their hooks when to let go.
func (s *Source) Trace(m *Machine, d Delta) {
	s.refs += int32(d)
	if s.refs == 0 && s.hook != 0 {
		m.letGoOfSource(s)
	}
}

// NeverCollect makes every signal and timer that outlives the step that made it run for ever. It is for testing the
// collector. The others still go, since they include the duplicate that the paper's update rule leaves behind, which
// would double the heap at each step.
func (m *Machine) NeverCollect() { m.keepDead = true }

// collectNewborn collects, and then gives each new source that is left a reference that is never dropped.
func (m *Machine) collectNewborn() {
	newborn := slices.Clone(m.unheldAny)
	for _, n := range m.unheld {
		newborn = append(newborn, &n.Source)
	}
	m.collect()
	for _, s := range newborn {
		if s.Live() {
			s.refs++
		}
	}
}

// maxIdleBuffer is the largest work list that is kept between steps.
const maxIdleBuffer = 1 << 14

// collect removes each source that nothing refers to. Removing one may add others to the lists.
func (m *Machine) collect() {
	removed := 0
	for top := len(m.unheld) - 1; top >= 0; top = len(m.unheld) - 1 {
		n := m.unheld[top]
		m.unheld[top] = nil
		m.unheld = m.unheld[:top]
		if n.refs != 0 {
			continue
		}
		m.kill(&n.Source)
		unlink(n)
		tail := n.Tail
		n.Tail = nil
		tail.Free(m)
		removed++
	}
	for i, s := range m.unheldAny {
		m.unheldAny[i] = nil
		if s.refs == 0 {
			m.kill(s)
		}
	}
	m.unheldAny = m.unheldAny[:0]
	if cap(m.unheld) > maxIdleBuffer {
		m.unheld = nil
	}
	if removed > 0 {
		m.stats.Signals -= removed
		m.stats.Collected += uint64(removed)
		m.stats.Collections++
	}
}

func (m *Machine) kill(s *Source) {
	s.refs = dead
	if s.stamp&planned|uint64(s.hook) != 0 || m.origins != nil {
		m.forget(s)
	}
}

// forget ends all that points to a dead source without holding it.
func (m *Machine) forget(s *Source) {
	if s.stamp&planned != 0 {
		s.stamp &^= planned
		m.planner.dropAllBut(nil)
	}
	if m.origins != nil {
		delete(m.origins.of, s)
	}
	if s.hook != 0 {
		m.dropHook(s)
	}
}

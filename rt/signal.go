package rt

// A Source is what a clock is made of: a channel, a timer or a signal.
type Source struct {
	listeners *Edge
	stamp     uint64 // the step in which it last ticked, with its flags
	refs      int32  // counted references, or dead
	hook      int32  // 1 + its index in Machine.hooks, or 0
}

// Steps are numbered in thirty-twos, to leave room in a stamp for five flags.
const (
	unordered = 1  // it is set unless the source's listeners are all different and in heap order
	pinned    = 2  // see Machine.Pin
	relinked  = 4  // its listeners have changed since a plan was made of them
	planned   = 8  // a plan may point to it
	muted     = 16 // see Machine.Mute
	stepSize  = 32
)

// dead is the count of a source that has been collected.
const dead = -1

// Live reports whether the source has not been collected.
func (s *Source) Live() bool { return s.refs != dead }

// A Node is the part of a stored signal that does not depend on its type. It has few methods, since Go compiles each
// again for every type of Sig.
type Node struct {
	Source
	Tail Tail

	label      uint64 // increases along the heap order
	prev, next *Node
	queued     *Node // non-nil while it waits to run in this step
}

// SetTail gives the signal a tail, and leaves the one that it had.
func (n *Node) SetTail(m *Machine, t Tail) {
	if n.Tail != nil {
		n.Tail.Leave(m)
	}
	n.Tail = t
}

// A Sig is a stored signal.
type Sig[A any] struct {
	Node
	Head A
}

// A Chan is a channel. Its zero value is ready to use.
type Chan[A any] struct {
	Source
	Value A // set only during a step on this channel, unless it is a cell: see Notes
}

// A Tail is the future of one signal: a delayed computation, its captured variables and its subscriptions.
type Tail interface {
	// Update advances the tail into its signal if its clock has ticked, and reports whether it had.
	Update(m *Machine) bool
	// Leave ends the tail's subscriptions and drops its references, since the signal has another tail now.
	Leave(m *Machine)
	// Free leaves, and drops the head of the signal too, which is dead.
	Free(m *Machine)
}

// A Copier is the Tail of a Sig[A].
type Copier[A any] interface {
	// CopyTo gives dst a tail of its own that is equal to this one.
	CopyTo(m *Machine, dst *Sig[A])
}

// A Later is an immutable value that arrives when its clock ticks. Two that are == are the same.
type Later[A any] interface {
	// Ticked reports whether the clock has ticked in this step.
	Ticked(m *Machine) bool
	// Advance computes the value. The clock must have ticked.
	Advance(m *Machine) A
	// Listen adds the clock's sources after c, and returns the last cell in use.
	Listen(c *Clock, owner *Node) *Clock
	// Trace counts a reference to the value.
	Trace(m *Machine, d Delta)
}

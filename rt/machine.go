package rt

// A Machine is the heap and the step loop of one program instance. It must not be copied.
type Machine struct {
	// State belongs to the generated code: top-level values, inputs and pools.
	State State

	step    uint64 // the stamp of the present step
	latest  uint64 // the greatest stamp so far, which may be an inner step's
	running *Node  // new signals go just before this one
	thrift  uint8  // halves the share of the labels that they take, this many times
	end     Node   // closes the heap order into a ring
	queue
	planner  *planner // nil until a step has been large
	sweeping bool     // runInOrder is running, and may know of signals that wait outside the queue

	depth       int    // of inner steps that are running
	innerSteps  uint64 // taken so far
	beforeInner bool   // signals are being made that will take one

	unheld    []*Node   // signals that have had a count of zero since the last collection
	unheldAny []*Source // the same for hooked channels and timers
	spreading []Object
	keepDead  bool

	hooks     []Hook
	freeHooks []int32
	touched   []*Node // hooked signals that updated in this step
	undos     []undoer

	now    int64
	timers timers
	stats  Stats

	origins *origins // nil unless a host has asked for them
}

// State is implemented by the generated struct that holds an instance's variables.
type State interface {
	// Init evaluates the program's top-level values and counts a reference to main.
	Init(m *Machine)
}

// Stats counts an instance's work. Every figure is deterministic.
type Stats struct {
	Steps       uint64 // events and deadlines answered
	Visits      uint64 // times that a signal was woken
	Signals     int    // live signals
	Timers      int    // pending timers
	Collections uint64 // steps that ended by removing signals
	Collected   uint64 // signals removed
}

// Stats gives the counts so far.
func (m *Machine) Stats() Stats {
	s := m.stats
	s.Steps, s.Timers = m.Step(), len(m.timers.pending)
	return s
}

// Step gives the number of the present or latest step, where the start is 0.
func (m *Machine) Step() uint64 { return m.latest/stepSize - 1 - m.innerSteps }

// Start runs the initialisation step of a program on a zero Machine.
func (m *Machine) Start(s State) {
	m.State = s
	m.begin()
	m.end.label, m.end.prev, m.end.next = labelEnd, &m.end, &m.end
	m.running = &m.end
	s.Init(m)
	m.finish()
	m.unheld = nil // most programs make far fewer signals in a step than at the start
}

package rt

// A Machine is the heap and the step loop of one program instance. It must not be copied.
type Machine struct {
	// State belongs to the generated code: top-level values, inputs and pools.
	State State

	step    uint64 // the stamp of the present step; the program starts in 1
	running *Node  // new signals go just before this one
	end     Node   // closes the heap order into a ring
	queue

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
	s.Steps, s.Timers = m.step-1, len(m.timers)
	return s
}

// Start runs the initialisation step of a program on a zero Machine.
func (m *Machine) Start(s State) {
	m.State, m.step = s, 1
	m.end.label, m.end.prev, m.end.next = labelEnd, &m.end, &m.end
	m.running = &m.end
	s.Init(m)
	m.finish()
	m.unheld = nil // most programs make far fewer signals in a step than at the start
}

// Ticked reports whether s has ticked in this step.
func (m *Machine) Ticked(s *Source) bool { return s.stamp == m.step }

// Send runs one step for the event that c receives v.
func Send[A any](m *Machine, c *Chan[A], v A) {
	c.Value = v
	m.answer(&c.Source)
	var zero A
	c.Value = zero
}

func (m *Machine) answer(s *Source) {
	m.step++
	m.tick(s)
	m.run()
}

// tick stamps a source and wakes its listeners.
func (m *Machine) tick(s *Source) {
	s.stamp = m.step
	for e := s.listeners; e != nil; e = e.next {
		if n := e.owner; n.queued == nil {
			if last := m.last; m.first != nil && n.label > last.label {
				n.queued, last.queued, m.last = n, n, n
			} else {
				m.insert(n)
			}
		}
	}
}

// run updates the woken signals in heap order, and ends the step.
func (m *Machine) run() {
	visits := uint64(0)
	for n := m.pop(); n != nil; {
		visits++
		m.running = n
		if n.Tail.Update(m) {
			if n.hook != 0 {
				m.touched = append(m.touched, n)
			}
			n.stamp = m.step
			if e := n.listeners; e != nil {
				// A lone listener that is next in order need not pass through the queue.
				if next := e.owner; e.next == nil && m.precedesAll(next) {
					n = next
					continue
				}
				m.tick(&n.Source)
			}
		}
		if n = m.first; n != nil && len(m.heap) == 0 {
			m.shift(n)
		} else {
			n = m.pop()
		}
	}
	m.stats.Visits += visits
	if len(m.touched)|len(m.unheld)|len(m.unheldAny)|len(m.undos) != 0 {
		m.finish()
	}
}

// finish commits the step, tells the host what updated while all of it is still alive, and then collects.
func (m *Machine) finish() {
	if len(m.undos) != 0 {
		m.settle(false)
	}
	for i, n := range m.touched {
		m.touched[i] = nil
		if n.hook != 0 {
			m.hooks[n.hook-1].Updated()
		}
	}
	m.touched = m.touched[:0]
	if m.keepDead {
		m.collectNewborn()
	} else if len(m.unheld)|len(m.unheldAny) != 0 {
		m.collect()
	}
}

package rt

import "slices"

// Rules holds the functions of a keyed collection whose members are signals of M, and whose own head is an R.
type Rules[K, A, M, R any] interface {
	// Start makes the member for a key from the signal of its values.
	Start(m *Machine, key K, values *Sig[A]) *Sig[M]
	// Stays reports whether a member with this head goes on.
	Stays(m *Machine, head M) bool
	// Add adds the head of a member that has updated to the result for the greater keys, which starts as the zero R. It gives
	// what Stays would too.
	Add(m *Machine, key K, head M, result R) (R, bool)
	// Counted reports whether results need to be traced.
	Counted() bool
	// TraceResult counts a reference to a result.
	TraceResult(m *Machine, result R, d Delta)
	// Trace counts a reference to the functions.
	Trace(m *Machine, d Delta)
}

// A collection is a signal and its own tail. It is never copied, since the library only watches it.
type collection[K, A, M, R any] struct {
	Sig[R]
	router   *router[K, A]
	rules    Rules[K, A, M, R]
	seeFirst bool
	counted  bool
}

// Gather stores a keyed collection without members. It updates when an event has a key without a member, which starts
// one, and when members update. If seeFirst is set, a member then takes a step of its own for the event that started it.
func Gather[K, A, M, R any](m *Machine, seeFirst bool, rules Rules[K, A, M, R], keys Keys[K, A]) *Sig[R] {
	c := &collection[K, A, M, R]{router: useRouter(m, keys), rules: rules, seeFirst: seeFirst, counted: rules.Counted()}
	c.Tail, c.router.collection = c, &c.Node
	rules.Trace(m, Keep)
	m.Place(&c.Node)
	return &c.Sig
}

func (c *collection[K, A, M, R]) Update(m *Machine) bool {
	r := c.router
	if r.unclaimed {
		r.unclaimed = false
		c.start(m)
	}
	if len(r.news) > 1 {
		slices.SortFunc(r.news, r.descending)
	}
	var result R
	for i, p := range r.news {
		r.news[i] = nil
		var stays bool
		if result, stays = c.rules.Add(m, p.key, p.member.(*Sig[M]).Head, result); !stays {
			c.dismiss(m, p)
		}
	}
	r.news = r.news[:0]
	if c.counted {
		c.rules.TraceResult(m, result, Keep)
		c.rules.TraceResult(m, c.Head, Drop)
	}
	c.Head = result
	return true
}

// start starts a member for this step's event. One that does not stay even then is never part of the collection.
func (c *collection[K, A, M, R]) start(m *Machine) {
	r := c.router
	key, value, hash, _ := r.keys.Event()
	m.beforeInner, m.thrift = c.seeFirst, memberThrift
	p := r.open(m, key, value, hash)
	member := c.rules.Start(m, key, &p.Sig)
	m.beforeInner, m.thrift = false, 0
	if !c.rules.Stays(m, member.Head) {
		return
	}
	c.admit(m, p, member, c.seeFirst && m.depth < maxDepth)
	r.news = append(r.news, p)
}

func (c *collection[K, A, M, R]) admit(m *Machine, p *port[K, A], member *Sig[M], seeFirst bool) {
	p.Trace(m, Keep)
	member.Trace(m, Keep)
	if seeFirst {
		m.innerStep(&p.Source)
	}
	p.member = member
	p.edge.Listen(&member.Source, &p.Node)
}

func (c *collection[K, A, M, R]) dismiss(m *Machine, p *port[K, A]) {
	p.edge.Clear()
	p.member.(*Sig[M]).Trace(m, Drop)
	p.member = nil
	p.Trace(m, Drop)
}

// eachMember visits the ports that feed a member, in no order.
func (c *collection[K, A, M, R]) eachMember(visit func(*port[K, A])) {
	for _, s := range c.router.ports.slots {
		for p := s.item; p != nil; p = p.after {
			if p.member != nil {
				visit(p)
			}
		}
	}
}

func (c *collection[K, A, M, R]) Leave(m *Machine) {
	c.eachMember(func(p *port[K, A]) { c.dismiss(m, p) })
	c.rules.Trace(m, Drop)
	c.router.collection = nil
	c.router.release(m)
}

func (c *collection[K, A, M, R]) Free(m *Machine) {
	c.rules.TraceResult(m, c.Head, Drop)
	c.Leave(m)
}

// maxDepth bounds the nesting of inner steps. Each lets guarded recursion go round once, so without it a step might not end.
const maxDepth = 100

// innerStep runs a step within a step, in which nothing ticks but s and what that wakes. All of that was made by the
// running signal in this update, so it would otherwise miss the step. What it updates has ticked in the outer step too.
func (m *Machine) innerStep(s *Source) {
	step, running, waiting := m.step, m.running, m.queue
	m.queue = queue{heap: waiting.heap[len(waiting.heap):], loose: waiting.loose[len(waiting.loose):]}
	m.begin()
	m.innerSteps++
	m.depth++
	m.stamp(s)
	m.run(s)
	m.depth--
	m.step, m.running, m.queue = step, running, waiting
}

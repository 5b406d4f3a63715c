package rt

import "sort"

// Rules holds the functions of a keyed collection whose members are signals of M, and whose own head is an R.
type Rules[K, A, M, R any] interface {
	// Start makes the member for a key from the signal of its values.
	Start(m *Machine, key K, values *Sig[A]) *Sig[M]
	// Stays reports whether a member with this head goes on.
	Stays(m *Machine, head M) bool
	// Add adds what a member that has updated tells to the result for the greater keys, which starts as the zero R. It may
	// reuse the memory of the old result. It also reports whether the sum holds anything, and what Stays would.
	Add(m *Machine, key K, member *Sig[M], result, old R) (sum R, told, stays bool)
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
		sort.Sort(r)
	}
	var result R
	var told, stays bool
	for i, p := range r.news {
		r.news[i] = nil
		if result, told, stays = c.rules.Add(m, p.key, p.member.(*Sig[M]), result, c.Head); !stays {
			c.dismiss(m, p)
		}
	}
	r.news = r.news[:0]
	if c.counted {
		c.rules.TraceResult(m, result, Keep)
		c.rules.TraceResult(m, c.Head, Drop)
	}
	c.Head = result
	return told // its one reader waits for nothing else
}

// start starts a member for this step's event. One that does not stay even then is never part of the collection.
func (c *collection[K, A, M, R]) start(m *Machine) {
	r := c.router
	key, hash, _ := r.keys.Key()
	m.beforeInner, m.thrift = c.seeFirst, memberThrift
	p := r.open(m, key, hash)
	if r.keys.Value(&p.Head); r.counted {
		r.keys.Trace(m, p.Head, Keep)
	}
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
	c.router.settle()
	for _, s := range c.router.ports.Slots {
		for p, _ := s.Item.(*port[K, A]); p != nil; p = p.after {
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
	if m.first != nil || len(m.heap)+len(m.loose) != 0 {
		waiting := m.queue
		m.queue = queue{heap: waiting.heap[len(waiting.heap):], loose: waiting.loose[len(waiting.loose):]}
		m.innerStep(s)
		m.queue = waiting
		return
	}
	step, running := m.step, m.running
	m.innerSteps++
	m.depth++
	m.send(s)
	m.depth--
	m.step, m.running = step, running
}

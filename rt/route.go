package rt

import "rizzo2go/rt/internal/table"

// Keys reads a signal of events, each a key with a value. Generated code has one for each pair of types.
type Keys[K, A any] interface {
	// Source gives the signal.
	Source() *Node
	// Key gives the key in the signal's head, with its hash, unless the head is nothing.
	Key() (key K, hash uint64, ok bool)
	// Value stores the value in the head.
	Value(to *A)
	// Hash gives the same for keys that compare as equal.
	Hash(key K) uint64
	// Compare orders keys totally.
	Compare(a, b K) int
	// Counted reports whether values need to be traced.
	Counted() bool
	// Trace counts a reference to a value.
	Trace(m *Machine, value A, d Delta)
}

// A port is the signal of one key's values. In the paper's terms it waits for each event and takes those with its key.
// Here it waits for nothing, and the router updates it, earlier than its turn, which nothing before it can tell.
//
// That leaves its node free to listen to the member that it feeds, so that the collection learns which have updated.
type port[K, A any] struct {
	Sig[A]
	key    K
	router *router[K, A]
	member any  // a *Sig, or nil if it feeds none
	edge   Edge // to the member

	// A key has several ports if something still listens to that of a member that has left.
	before, after *port[K, A]
}

// A router hands each event to the ports of its key. It has a place in the heap order, after its source and before the
// ports, but is not a signal.
type router[K, A any] struct {
	node    Node
	edge    Edge
	keys    Keys[K, A]
	counted bool
	ports   table.Table[hint]
	spare   Pool[port[K, A]]
	fetched bool // means nothing, but keeps the reads of a hint
	users   int  // the ports and the collection

	// The latest port joins the table only when that is next read, since many die in the step that opens them.
	latest     *port[K, A]
	latestHash uint64

	collection *Node         // nil if it has died
	unclaimed  bool          // this step's event has a key without a member
	news       []*port[K, A] // those whose members have updated in this step
}

// useRouter adds a user to the router of a source, which it makes if there is none.
func useRouter[K, A any](m *Machine, keys Keys[K, A]) *router[K, A] {
	source := keys.Source()
	for e := source.listeners; e != nil; e = e.next {
		if r, ok := e.owner.Tail.(*router[K, A]); ok {
			r.users++
			return r
		}
	}
	r := &router[K, A]{keys: keys, counted: keys.Counted(), users: 1}
	m.Place(&r.node)
	m.stats.Signals--
	r.node.Tail, r.node.refs = r, 1 // so that only release removes it
	r.edge.Listen(&source.Source, &r.node)
	source.Trace(m, Keep)
	return r
}

func (r *router[K, A]) release(m *Machine) {
	if r.users--; r.users == 0 {
		r.Free(m)
	}
}

func (r *router[K, A]) notASignal() {}
func (r *router[K, A]) dispatches() {}
func (p *port[K, A]) dispatches()   {}

func (r *router[K, A]) Update(m *Machine) bool {
	key, hash, ok := r.keys.Key()
	if !ok {
		return false
	}
	r.settle()
	claimed := false
	for p := r.visit(key, hash); p != nil; p = p.after {
		if r.counted {
			r.replaceCounted(m, p)
		} else {
			r.keys.Value(&p.Head)
		}
		m.stamp(&p.Source)
		if e := p.listeners; e != nil && e.next == nil && p.after == nil && p.member != nil && m.idle() {
			// Nothing can come before the port's one reader, so that need not wait in the queue.
			n := e.owner
			m.stats.Visits++
			m.running = n
			if n.Tail.Update(m) {
				r.follow(m, p, n)
			}
			return false
		}
		m.wake(&p.Source)
		claimed = claimed || p.member != nil
	}
	if !claimed && r.collection != nil {
		r.unclaimed = true
		m.enqueue(r.collection)
	}
	return false
}

// follow goes on from n, which has updated. If it is just the member of p, then p has its turn at once.
func (r *router[K, A]) follow(m *Machine, p *port[K, A], n *Node) {
	if m.updated(n); n.listeners != &p.edge || p.edge.next != nil {
		m.wake(&n.Source)
		return
	}
	m.stats.Visits++
	p.Update(m)
}

func (r *router[K, A]) replaceCounted(m *Machine, p *port[K, A]) {
	old := p.Head
	r.keys.Value(&p.Head)
	r.keys.Trace(m, p.Head, Keep)
	r.keys.Trace(m, old, Drop)
}

func (r *router[K, A]) Leave(m *Machine) {
	r.edge.Clear()
	r.keys.Source().Trace(m, Drop)
}

func (r *router[K, A]) Free(m *Machine) {
	r.Leave(m)
	m.kill(&r.node.Source)
	unlink(&r.node)
}

// A router sorts its news, greatest key first, with package sort. Package slices would be compiled for each type of port.
func (r *router[K, A]) Len() int           { return len(r.news) }
func (r *router[K, A]) Less(i, j int) bool { return r.keys.Compare(r.news[j].key, r.news[i].key) < 0 }
func (r *router[K, A]) Swap(i, j int)      { r.news[i], r.news[j] = r.news[j], r.news[i] }

// find gives the first port of a key, or nil.
func (r *router[K, A]) find(key K, hash uint64) *port[K, A] {
	for i := hash; len(r.ports.Slots) != 0; i++ {
		s := r.ports.At(i)
		if p, _ := s.Item.(*port[K, A]); p == nil || s.Hash == hash && r.keys.Compare(p.key, key) == 0 {
			return p
		}
	}
	return nil
}

// A hint is the first listener that a port had at its latest event.
type hint struct {
	edge  *Edge
	owner *Node
}

// minHinted is the size of table below which the members are likely to be in the cache.
const minHinted = 1 << 10

// visit is find, for a port that is about to update. The members of a large collection are not in the processor's cache,
// and following pointers from the port would wait for one piece after another. So it reads both ends of each at once, by
// the hint.
func (r *router[K, A]) visit(key K, hash uint64) *port[K, A] {
	for i := hash; len(r.ports.Slots) != 0; i++ {
		s := r.ports.At(i)
		p, _ := s.Item.(*port[K, A])
		if p == nil {
			break
		}
		if s.Hash != hash {
			continue
		}
		if h := s.Extra; h.edge != nil {
			edge, owner := h.edge.prev == h.edge.next, h.edge.owner == h.owner.queued
			r.fetched = edge != owner != (h.owner.listeners == p.edge.next) != (p.after == nil)
		}
		if r.keys.Compare(p.key, key) == 0 {
			if e := p.listeners; e != s.Extra.edge && len(r.ports.Slots) >= minHinted {
				if s.Extra = (hint{}); e != nil {
					s.Extra = hint{e, e.owner}
				}
			}
			return p
		}
	}
	return nil
}

// open stores a new port, which has no head yet.
func (r *router[K, A]) open(m *Machine, key K, hash uint64) *port[K, A] {
	p := r.spare.Get()
	p.key, p.router, p.Tail = key, r, p
	r.users++
	m.Place(&p.Node)
	r.settle()
	r.latest, r.latestHash = p, hash
	return p
}

// settle comes before each read of the table.
func (r *router[K, A]) settle() {
	if r.latest != nil {
		r.enter()
	}
}

// enter puts the latest port in the table.
func (r *router[K, A]) enter() {
	p := r.latest
	r.latest = nil
	first := r.find(p.key, r.latestHash)
	if first == nil {
		r.ports.Add(r.latestHash, p)
		return
	}
	p.before, p.after, first.after = first, first.after, p
	if p.after != nil {
		p.after.before = p
	}
}

// Update runs when the member has updated.
func (p *port[K, A]) Update(m *Machine) bool {
	r := p.router
	r.news = append(r.news, p)
	m.enqueue(r.collection)
	return false
}

func (p *port[K, A]) Leave(m *Machine) {
	r := p.router
	if p.after != nil {
		p.after.before = p.before
	}
	switch {
	case p == r.latest:
		r.latest = nil
	case p.before != nil:
		p.before.after = p.after
	case p.after != nil:
		r.ports.Replace(r.keys.Hash(p.key), p, p.after)
	default:
		r.ports.Replace(r.keys.Hash(p.key), p, nil)
	}
	r.release(m)
}

func (p *port[K, A]) Free(m *Machine) {
	r := p.router
	if r.counted {
		r.keys.Trace(m, p.Head, Drop)
	}
	p.Leave(m)
	if p.stamp&pinned == 0 {
		*p = port[K, A]{}
		p.refs = dead
		r.spare.Put(p)
	}
}

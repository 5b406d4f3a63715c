package rt

import "sort"

// This file takes keyed collections and their ports apart for a build that can save, and puts them together again.

// Glue gives the generated Keys of a port or the Rules of a collection, or nil for any other signal.
func Glue(n *Node) any {
	if t, ok := n.Tail.(interface{ glue() any }); ok {
		return t.glue()
	}
	return nil
}

func (p *port[K, A]) glue() any             { return p.router.keys }
func (c *collection[K, A, M, R]) glue() any { return c.rules }

// PortParts gives the key and the head of a port.
func PortParts[K, A any](n *Node) (key K, head A) {
	p := n.Tail.(*port[K, A])
	return p.key, p.Head
}

// ResumePort stores a port that feeds no member yet.
func ResumePort[K, A any](m *Machine, keys Keys[K, A], key K, head A) *Sig[A] {
	r := useRouter(m, keys)
	defer r.release(m)
	p := r.open(m, key, keys.Hash(key))
	p.Head = head
	keys.Trace(m, head, Keep)
	return &p.Sig
}

// CollectionParts gives what Gather was given and the head of a collection. It visits its members, greatest key first.
func CollectionParts[K, A, M, R any](n *Node, visit func(port *Sig[A], member *Sig[M])) (seeFirst bool, keys Keys[K, A], head R) {
	c := n.Tail.(*collection[K, A, M, R])
	all := &router[K, A]{keys: c.router.keys}
	c.eachMember(func(p *port[K, A]) { all.news = append(all.news, p) })
	sort.Sort(all)
	for _, p := range all.news {
		visit(&p.Sig, p.member.(*Sig[M]))
	}
	return c.seeFirst, c.router.keys, c.Head
}

// ResumeCollection gives a head to the result of Gather, and gives a function that adds a member with a port of the same
// source.
func ResumeCollection[K, A, M, R any](m *Machine, s *Sig[R], head R) (add func(port *Sig[A], member *Sig[M])) {
	c := s.Tail.(*collection[K, A, M, R])
	c.rules.TraceResult(m, head, Keep)
	c.Head = head
	return func(p *Sig[A], member *Sig[M]) { c.admit(m, p.Tail.(*port[K, A]), member, false) }
}

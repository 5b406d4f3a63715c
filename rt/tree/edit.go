package tree

// Insert gives the tree with an entry added or replaced. The node found must be what Seek gives for the key. If mark is
// set, the nodes that it makes are owned.
//
//go:noinline
func Insert[K, V any](keys *Keys[K], key K, value V, root, found *Node[K, V], mark bool) *Node[K, V] {
	if found != nil && found.Owned { // so the path to it is too, and can stay as it is
		found.Key, found.Value = key, value
		return root
	}
	return apply(keys, key, root, &Node[K, V]{Key: key, Value: value, Size: 1, Owned: mark}, found == nil, mark)
}

// Remove gives the tree without a key. The other arguments are as for Insert.
func Remove[K, V any](keys *Keys[K], key K, root, found *Node[K, V], mark bool) *Node[K, V] {
	if found == nil {
		return root
	}
	return apply(keys, key, root, nil, false, mark)
}

// An edit is one change to a tree. It has no methods, since Go would compile a wrapper for each.
type edit[K any] struct {
	_     [0]func()
	keys  *Keys[K]
	key   K
	mark  bool
	index *index // may be nil
}

// apply makes entry the node of a key, or removes the key if that is nil. If grows is set, the key is new.
//
//go:noinline
func apply[K, V any](keys *Keys[K], key K, root, entry *Node[K, V], grows, mark bool) *Node[K, V] {
	e := edit[K]{keys: keys, key: key, mark: mark}
	if root != nil && root.Owned && root.index != nil {
		e.index, root.index = root.index, nil
	}
	// Most of the owned nodes above a new entry stay in balance, and only count it.
	link := &root
	for n := root; grows && n != nil && n.Owned; n = *link {
		next := &n.Sides[sideOf(keys.Compare(key, n.Key))]
		if below := size(*next); below+2 > 3*(n.Size-below) {
			break
		}
		n.Size++
		link = next
	}
	if *link = put(&e, *link, entry); e.index != nil && root != nil && root.Owned && root.Size >= minIndexed/2 {
		root.index = e.index
	}
	return root
}

func put[K, V any](e *edit[K], n, entry *Node[K, V]) *Node[K, V] {
	if n == nil {
		if entry != nil && e.index.complete() {
			e.index.add(e.keys.Hash(0, e.key), entry)
		}
		return entry
	}
	if order := e.keys.Compare(e.key, n.Key); order != 0 {
		if !n.Owned {
			n = own(e, n)
		}
		side := sideOf(order)
		others := n.Size - size(n.Sides[side])
		return attach(e, n, side, put(e, n.Sides[side], entry), others)
	}
	if entry != nil {
		entry.Sides, entry.Size = n.Sides, n.Size
		reindex(e, n.Key, n, entry)
		return entry
	}
	if reindex(e, n.Key, n, nil); n.Sides[1] == nil {
		return n.Sides[0]
	} else if n.Sides[0] == nil {
		return n.Sides[1]
	}
	next, rest := removeFirst(e, n.Sides[1])
	next.Sides[0] = n.Sides[0]
	return attach(e, next, 1, rest, size(n.Sides[0])+1)
}

// removeFirst gives the node of the least key, which may be overwritten, and the tree without it.
func removeFirst[K, V any](e *edit[K], n *Node[K, V]) (first, rest *Node[K, V]) {
	if n = own(e, n); n.Sides[0] == nil {
		return n, n.Sides[1]
	}
	first, rest = removeFirst(e, n.Sides[0])
	return first, attach(e, n, 0, rest, size(n.Sides[1])+1)
}

// own gives n if that may be overwritten, or else a copy.
//
//go:noinline
func own[K, V any](e *edit[K], n *Node[K, V]) *Node[K, V] {
	copied := Own(n, e.mark)
	if copied != n && e.index != nil {
		reindex(e, n.Key, n, copied)
	}
	return copied
}

//go:noinline
func reindex[K any](e *edit[K], key K, node, next any) {
	if e.index.complete() {
		e.index.replace(e.keys.Hash(0, key), node, next)
	}
}

// attach gives n a side that differs from the old by at most one entry, and balances it. The other side has the given weight.
// A rotation takes two turns if the heavy side's inner tree weighs at least twice its outer tree.
func attach[K, V any](e *edit[K], n *Node[K, V], side int, child *Node[K, V], other int64) *Node[K, V] {
	weight := size(child) + 1
	if n.Sides[side], n.Size = child, weight+other-1; other > 3*weight {
		side = 1 - side
	} else if weight <= 3*other {
		return n
	}
	if n.Sides[side] == nil { // only the sizes of a forged tree can say so
		return n
	}
	child = own(e, n.Sides[side])
	if inner := child.Sides[1-side]; inner != nil && inner.Size+1 >= 2*(size(child.Sides[side])+1) {
		child = lift(child, own(e, inner), 1-side)
	}
	return lift(n, child, side)
}

// lift puts the child on one side of n in the place of n.
//
//go:noinline
func lift[K, V any](n, child *Node[K, V], side int) *Node[K, V] {
	n.Sides[side], child.Sides[1-side], child.Size = child.Sides[1-side], n, n.Size
	n.Size = size(n.Sides[0]) + size(n.Sides[1]) + 1
	return child
}

package tree

import "rizzo2go/rt/internal/table"

// An index has all the nodes of a tree, or else none yet. Its methods are kept out of line, and so out of generic code.
type index struct {
	table    table.Table[struct{}]
	searches int64
}

const (
	// minIndexed is the size below which a search is as quick as a hash.
	minIndexed = 32
	// nodesPerSearch is how many nodes can be indexed in about the time of one search.
	nodesPerSearch = 2
)

// complete takes nil for an index that is not.
func (x *index) complete() bool { return x != nil && x.table.Slots != nil }

//go:noinline
func (x *index) add(hash uint64, node any) { x.table.Add(hash, node) }

//go:noinline
func (x *index) replace(hash uint64, node, next any) { x.table.Replace(hash, node, next) }

// searched counts a search of an owned tree, and reports whether such searches have now cost as much as indexing it will. So
// a tree that is shared again at once has lost only a constant factor.
//
//go:noinline
func searched(x **index, size int64) bool {
	if *x == nil {
		*x = new(index)
	}
	(*x).searches++
	return (*x).searches*nodesPerSearch >= size
}

func addAll[K, V any](keys *Keys[K], x *index, n *Node[K, V]) {
	for ; n != nil; n = n.Sides[1] {
		x.add(keys.Hash(0, n.Key), n)
		addAll(keys, x, n.Sides[0])
	}
}

// Package tree stores the library's Map and Set. Generated code calls it; people need not.
//
// A tree is weight-balanced: where its weight is its size plus one, no side weighs over 3 times the other. A nil *Node is
// the empty tree.
//
// A tree is persistent, except that an edit overwrites the nodes that are Owned, which nothing else can see. All that a node
// without that mark reaches is without it too, and is never written to.
//
// An owned tree that is searched often gets an index, a hash table of its nodes, which its root holds. Edits keep that in
// step and hand it to the new root. A root that is copied leaves it behind, since the old version may still use it.
package tree

import "rizzo2go/rt"

// A Node is an entry, and the root of a tree.
type Node[K, V any] struct {
	_     [0]func() // spares Go the compiling of an equality function
	Key   K
	Value V
	Sides [2]*Node[K, V] // the smaller keys, and the larger
	Size  int64
	index *index
	Refs  rt.Ref // if a V can hold a signal or a channel
	Owned bool
}

// Branch makes a node.
func Branch[K, V any](size int64, smaller *Node[K, V], key K, value V, larger *Node[K, V], owned bool) *Node[K, V] {
	return &Node[K, V]{Key: key, Value: value, Sides: [2]*Node[K, V]{smaller, larger}, Size: size, Owned: owned}
}

// Own gives a node that may be overwritten in any way: n if that is owned, or else a copy, which is owned if mark is set.
func Own[K, V any](n *Node[K, V], mark bool) *Node[K, V] {
	if n.Owned {
		n.index = nil
		return n
	}
	return &Node[K, V]{Key: n.Key, Value: n.Value, Sides: n.Sides, Size: n.Size, Owned: mark}
}

// Seek gives the node of a key, or nil.
func Seek[K, V any](keys *Keys[K], key K, root *Node[K, V]) *Node[K, V] {
	if root != nil && root.Size >= minIndexed {
		if x := root.index; x.complete() {
			hash := keys.Hash(0, key)
			for i := hash; ; i++ {
				s := x.table.At(i)
				if n, _ := s.Item.(*Node[K, V]); n == nil || s.Hash == hash && keys.Compare(key, n.Key) == 0 {
					return n
				}
			}
		}
		if root.Owned && searched(&root.index, root.Size) {
			addAll(keys, root.index, root)
		}
	}
	for n := root; n != nil; {
		order := keys.Compare(key, n.Key)
		if order == 0 {
			return n
		}
		n = n.Sides[sideOf(order)]
	}
	return nil
}

// SeekInt is Seek for the commonest type of key, without its calls.
func SeekInt[V any](key int64, root *Node[int64, V]) *Node[int64, V] {
	if root != nil && root.Size >= minIndexed {
		x := root.index
		if !x.complete() {
			return Seek(Ints, key, root)
		}
		hash := rt.HashInt(0, key)
		for i := hash; ; i++ {
			s := x.table.At(i)
			if n, _ := s.Item.(*Node[int64, V]); n == nil || s.Hash == hash && n.Key == key {
				return n
			}
		}
	}
	n := root
	for n != nil && n.Key != key {
		n = n.Sides[rt.BoolTag(key > n.Key)&1]
	}
	return n
}

// sideOf takes no jump, since a processor would guess half the turns of a search wrongly.
func sideOf(order int) int { return (-order >> 1) & 1 }

func size[K, V any](n *Node[K, V]) int64 {
	if n == nil {
		return 0
	}
	return n.Size
}

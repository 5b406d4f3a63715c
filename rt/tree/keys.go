package tree

import (
	"cmp"
	"strings"

	"rizzo2go/rt"
)

// Keys holds the functions of one type of key.
type Keys[K any] struct {
	// Compare gives -1, 0 or 1 for a total order.
	Compare func(a, b K) int
	// Hash adds a key to a hash, and gives the same for keys that compare as equal.
	Hash func(hash uint64, key K) uint64
}

// The Keys of the commonest types.
var (
	Ints    = &Keys[int64]{compareInts, rt.HashInt}
	Floats  = &Keys[float64]{cmp.Compare[float64], rt.HashFloat}
	Strings = &Keys[string]{strings.Compare, rt.HashString}
)

// compareInts takes no jump, unlike cmp.Compare.
func compareInts(a, b int64) int { return int(rt.BoolTag(a > b) - rt.BoolTag(a < b)) }

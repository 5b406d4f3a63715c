package tree

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

type node = Node[int64, int]

func insert(root *node, key int64, value int, mark bool) *node {
	return Insert(Ints, key, value, root, Seek(Ints, key, root), mark)
}

func share(n *node) {
	if n != nil && n.Owned {
		n.Owned = false
		share(n.Sides[0])
		share(n.Sides[1])
	}
}

// check holds a tree to its invariants, and to the entries that it should have.
func check(t *testing.T, root *node, want map[int64]int) {
	t.Helper()
	var keys []int64
	var visit func(n *node, mayOwn bool)
	visit = func(n *node, mayOwn bool) {
		if n == nil {
			return
		}
		left, right := size(n.Sides[0])+1, size(n.Sides[1])+1
		if n.Size != left+right-1 || left > 3*right || right > 3*left || n.Owned && !mayOwn || n.Value != want[n.Key] {
			t.Fatalf("the node %+v, with sides of weight %d and %d, is unsound", n, left, right)
		}
		if found, inLine := Seek(Ints, n.Key, root), SeekInt(n.Key, root); found != n || inLine != n {
			t.Fatalf("the key %d leads to %p and %p, but is in %p", n.Key, found, inLine, n)
		}
		visit(n.Sides[0], n.Owned)
		keys = append(keys, n.Key)
		visit(n.Sides[1], n.Owned)
	}
	visit(root, true)
	if wanted := slices.Sorted(maps.Keys(want)); !slices.Equal(keys, wanted) {
		t.Fatalf("the keys are %v, want %v", keys, wanted)
	}
}

func TestEditsKeepTheTreeItsIndexAndOldVersions(t *testing.T) {
	type version struct {
		root    *node
		entries map[int64]int
	}
	indexed := 0
	for seed := range uint64(12) {
		random, mark := rand.New(rand.NewPCG(seed, 1)), seed%4 != 0
		now, old := version{entries: map[int64]int{}}, []version(nil)
		for i := range 2000 {
			key := []int64{random.Int64N(200), int64(i % 170), int64(-i % 170)}[seed%3]
			_, has := now.entries[key]
			if found := SeekInt(key, now.root); has != (found != nil) || found != Seek(Ints, key, now.root) {
				t.Fatalf("seed %d: the key %d leads to %v", seed, key, found)
			} else if shrinks := i/400%2 == 1; random.IntN(8) != 0 == shrinks {
				now.root = Remove(Ints, key, now.root, found, mark)
				delete(now.entries, key)
			} else {
				now.root, now.entries[key] = Insert(Ints, key, i, now.root, found, mark), i
			}
			if check(t, now.root, now.entries); now.root != nil && now.root.index.complete() {
				indexed++
			}
			if random.IntN(40) == 0 {
				share(now.root)
				old = append(old, version{now.root, maps.Clone(now.entries)})
			}
		}
		for _, v := range old {
			check(t, v.root, v.entries)
		}
	}
	if indexed < 5000 {
		t.Errorf("only %d edits left an index", indexed)
	}
}

func TestAnOwnedTreeIsSearchedAndChangedInConstantTime(t *testing.T) {
	const entries = 10_000
	var root *node
	for key := range int64(entries) {
		root = insert(root, key, 0, true)
	}
	compared := 0
	counting := &Keys[int64]{func(a, b int64) int { compared++; return Ints.Compare(a, b) }, Ints.Hash}
	allocations := testing.AllocsPerRun(1, func() {
		compared = 0
		for key := range int64(entries) {
			root = Insert(counting, key, 1, root, Seek(counting, key, root), true)
		}
	})
	if compared != entries || allocations != 0 {
		t.Errorf("%d changes took %d comparisons and %v allocations", entries, compared, allocations)
	}
}

func TestATreeThatIsOftenSharedIsNotIndexed(t *testing.T) {
	var root *node
	for key := range int64(1000) {
		if root = insert(root, key, 0, true); root.index.complete() {
			t.Fatalf("it has an index at %d entries", root.Size)
		}
		if key%10 == 0 {
			share(root)
		}
	}
}

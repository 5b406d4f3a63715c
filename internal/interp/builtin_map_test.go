package interp

import (
	"math/rand/v2"
	"testing"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/tree"
)

func sameTree(rule *compound, n *tree.Node[int64, int64]) bool {
	if n == nil || len(rule.fields) == 0 {
		return n == nil && len(rule.fields) == 0
	}
	return rule.fields[sizeField] == nat(n.Size) && rule.fields[keyField] == n.Key && rule.fields[valueField] == n.Value &&
		sameTree(rule.child(smallerField), n.Sides[0]) && sameTree(rule.child(largerField), n.Sides[1])
}

// Either engine may go on from the other's saved trees, and the runtime's own test holds those to the rules of balance.
func TestBothEnginesBuildTheSameTrees(t *testing.T) {
	data := &typed.Data{}
	data.Ctors = []*typed.Ctor{{Data: data}, {Data: data, Index: 1}}
	m, random := new(Machine), rand.New(rand.NewPCG(1, 2))
	rule, root := construct(data.Ctors[0]), (*tree.Node[int64, int64])(nil)
	for i := range int64(3000) {
		key := []int64{i % 100, -i % 100, random.Int64N(200) - 100}[i/1000]
		if found := tree.Seek(tree.Ints, key, root); random.IntN(3) == 0 {
			rule, root = m.remove(key, rule), tree.Remove(tree.Ints, key, root, found, true)
		} else {
			rule, root = m.insert(key, i, rule), tree.Insert(tree.Ints, key, i, root, found, true)
		}
		if !sameTree(rule, root) {
			t.Fatalf("the trees differ after edit %d, of the key %d", i, key)
		}
	}
}

package web

import (
	"hash/maphash"
	"sort"

	"rizzo2go/rt"
)

const unmatched = -1

// A matching pairs the nodes of a list with the drafts of its next value. Only those of one shape are ever paired, so
// a control keeps its channel for life.
type matching struct {
	nodes, drafts []*node
	from          []int // for each draft, the index of its node, or unmatched
	taken         []bool
	left          int // how many more pairs there is room for
}

// match gives the index of the node that each draft continues, or unmatched. Widgets have no keys, so it goes by the
// best evidence that there is: the same widget, then a channel or signal in common, the same content, and the order.
// A mistake in the last two costs only a longer patch.
func match(nodes, drafts []*node) []int {
	if len(drafts) == 0 {
		return nil
	}
	m := &matching{nodes, drafts, make([]int, len(drafts)), make([]bool, len(nodes)), min(len(nodes), len(drafts))}
	for j := range m.from {
		m.from[j] = unmatched
	}
	if len(nodes) == 1 && len(drafts) == 1 {
		m.pair(0, 0)
		return m.from
	}
	m.pairEnds()
	pairBy(m, (*node).identity)
	m.pairBySource(func(n *node) [maxProps]*rt.Source { return [maxProps]*rt.Source{n.channel} })
	m.pairBySource((*node).signals)
	pairBy(m, (*node).content)
	pairBy(m, func(n *node) shape { return n.shape })
	return m.from
}

func (m *matching) pair(i, j int) {
	if !m.taken[i] && m.from[j] == unmatched && m.nodes[i].shape == m.drafts[j].shape {
		m.taken[i], m.from[j] = true, i
		m.left--
	}
}

// An identity is equal for two descriptions of the same widget. It looks through wrappers, which may have no source.
type identity struct {
	shape
	signals [maxProps]*rt.Source
}

func (n *node) identity() identity {
	w := &n.Widget
	for w.inner != nil {
		w = w.inner
	}
	return identity{w.shape, w.signals()}
}

// pairEnds settles the usual case, a change in one place, without a table.
func (m *matching) pairEnds() {
	for i := 0; m.left > 0 && i < min(len(m.nodes), len(m.drafts)) && m.nodes[i].identity() == m.drafts[i].identity(); i++ {
		m.pair(i, i)
	}
	i, j := len(m.nodes)-1, len(m.drafts)-1
	for ; m.left > 0 && min(i, j) >= 0 && m.nodes[i].identity() == m.drafts[j].identity(); i, j = i-1, j-1 {
		m.pair(i, j)
	}
}

// pairBy pairs what is left and has equal keys, in order.
func pairBy[K comparable](m *matching, key func(*node) K) {
	if m.left == 0 {
		return
	}
	waiting := map[K][]int{}
	for i, n := range m.nodes {
		if !m.taken[i] {
			k := key(n)
			waiting[k] = append(waiting[k], i)
		}
	}
	for j, draft := range m.drafts {
		if m.from[j] != unmatched {
			continue
		}
		if k := key(draft); len(waiting[k]) > 0 {
			m.pair(waiting[k][0], j)
			waiting[k] = waiting[k][1:]
		}
	}
}

// pairBySource pairs a node and a draft that have a source somewhere inside them which none of the others has.
func (m *matching) pairBySource(sources func(*node) [maxProps]*rt.Source) {
	if m.left == 0 {
		return
	}
	var order []*rt.Source
	owners := func(all []*node, free func(int) bool) map[*rt.Source]int {
		owner := map[*rt.Source]int{}
		for i, top := range all {
			if !free(i) {
				continue
			}
			top.walk(func(n *node) {
				for _, s := range sources(n) {
					if other, seen := owner[s]; !seen && s != nil {
						owner[s], order = i, append(order, s)
					} else if seen && other != i {
						owner[s] = unmatched
					}
				}
			})
		}
		return owner
	}
	inNodes := owners(m.nodes, func(i int) bool { return !m.taken[i] })
	old := order
	inDrafts := owners(m.drafts, func(j int) bool { return m.from[j] == unmatched })
	for _, s := range old {
		if j, found := inDrafts[s]; found && j != unmatched && inNodes[s] != unmatched {
			m.pair(inNodes[s], j)
		}
	}
}

var contentSeed = maphash.MakeSeed()

// content gives a hash of all that the node shows.
func (n *node) content() uint64 {
	var h maphash.Hash
	h.SetSeed(contentSeed)
	n.walk(func(n *node) {
		maphash.WriteComparable(&h, n.shape)
		for _, value := range n.values {
			parts, many := value.(list)
			if !many {
				parts = list{value}
			}
			for _, part := range parts {
				maphash.WriteComparable(&h, part)
			}
		}
	})
	return h.Sum64()
}

// longestRise picks as many matched drafts as possible whose nodes are already in order. Only the others must move.
func longestRise(from []int) []bool {
	before := make([]int, len(from))
	var ends []int // ends[k] is the draft that ends the best rise of length k+1
	for j, i := range from {
		if i == unmatched {
			continue
		}
		k := sort.Search(len(ends), func(k int) bool { return from[ends[k]] > i })
		if k > 0 {
			before[j] = ends[k-1]
		}
		if k == len(ends) {
			ends = append(ends, j)
		}
		ends[k] = j
	}
	stays := make([]bool, len(from))
	for k := len(ends) - 1; k >= 0; k-- {
		stays[ends[k]] = true
		if k > 0 {
			ends[k-1] = before[ends[k]]
		}
	}
	return stays
}

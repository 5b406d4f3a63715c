package web

import (
	"cmp"
	"slices"

	"rizzo2go/rt"
)

// maxUnsent is the size in bytes past which changes that a tab has not taken are dropped, in favour of a whole page.
const maxUnsent = 256 << 10

// maxIdleBuffer is the largest buffer that is kept between patches.
const maxIdleBuffer = 1 << 10

// A view is what one tab shows once it has taken the unsent changes. Its methods need the instance's lock.
type view struct {
	machine *rt.Machine
	root    *node
	nodes   map[int64]*node // those that are mounted
	lastID  int64           // ids are never used again, so a late event cannot reach another widget
	marked  []*node
	ack     int64 // the latest event

	unsent patch
	whole  bool          // the tab needs the whole page, so changes are not written down
	wake   chan struct{} // holds a token if there may be something to send
}

func newView(m *rt.Machine, main Widget) *view {
	v := &view{machine: m, root: &node{Widget: main}, nodes: map[int64]*node{}, whole: true, wake: make(chan struct{}, 1)}
	v.mount(v.root, nil)
	return v
}

func (v *view) mark(n *node) {
	if !n.marked {
		n.marked = true
		v.marked = append(v.marked, n)
		v.notify()
	}
}

func (v *view) notify() {
	select {
	case v.wake <- struct{}{}:
	default:
	}
}

// restart makes the next patch the whole page.
func (v *view) restart() { v.whole, v.unsent = true, patch{} }

// take gives the operations that bring the tab up to date, and whether they are the whole page. They are valid only
// while the lock is held.
func (v *view) take() (ops []byte, whole bool) {
	select {
	case <-v.wake: // what it stood for goes out now
	default:
	}
	v.sync()
	if whole, v.whole = v.whole, false; whole {
		v.writeAdd(v.root, 0)
	}
	ops = v.unsent.Bytes()
	if v.unsent.Reset(); v.unsent.Cap() > maxIdleBuffer {
		v.unsent = patch{}
	}
	return ops, whole
}

// receive runs the step for an event. It ignores one that it has had before, or whose control is now gone or disabled.
func (v *view) receive(e *event) error {
	if e.Seq <= v.ack {
		return nil
	}
	v.ack = e.Seq
	v.notify()
	if v.unsent.Len() > maxUnsent {
		v.restart()
	}
	v.sync()
	target := v.nodes[e.Node]
	if target == nil || target.receive == nil {
		return nil
	}
	for n := target; n != nil; n = n.parent {
		if n.kind == kindEnabled && n.values[0] == false {
			return nil
		}
	}
	return target.receive(v.machine, e)
}

// sync brings the marked nodes up to date. Outer ones go first, since the signals of those that they remove may be dead.
func (v *view) sync() {
	slices.SortStableFunc(v.marked, func(a, b *node) int { return cmp.Compare(a.depth, b.depth) })
	for _, n := range v.marked {
		if n.marked {
			v.update(n, &node{Widget: n.Widget})
		}
	}
	clear(v.marked)
	v.marked = v.marked[:0]
}

// update makes a mounted node show a draft of the same shape.
func (v *view) update(n, draft *node) {
	n.Widget, n.marked = draft.Widget, false
	v.follow(n, n.signals())
	if n.items != nil && n.items.list() == n.list {
		return
	}
	draft.load()
	changed := make([]change, 0, maxProps)
	for i, p := range n.props {
		if value, differs := difference(n.values[i], draft.values[i]); differs {
			changed = append(changed, change{p.name, value})
		}
	}
	if len(changed) > 0 {
		v.write("set", changed, n.id)
	}
	n.values, n.list = draft.values, draft.list
	v.arrange(n, draft.kids)
}

// arrange makes the drafts the kids of n, in the nodes that it has wherever they match.
func (v *view) arrange(n *node, drafts []*node) {
	from := match(n.kids, drafts)
	kept := make([]bool, len(n.kids))
	for _, i := range from {
		if i != unmatched {
			kept[i] = true
		}
	}
	for i, kid := range n.kids {
		if !kept[i] {
			v.write("remove", nil, kid.id)
			kid.walk(v.unmount)
		}
	}
	stays := longestRise(from)
	after := int64(0)
	for j, draft := range drafts {
		if from[j] == unmatched {
			v.mount(draft, n)
			v.writeAdd(draft, after)
		} else {
			drafts[j] = n.kids[from[j]]
			if !stays[j] {
				v.write("move", nil, drafts[j].id, after)
			}
			v.update(drafts[j], draft)
		}
		after = drafts[j].id
	}
	n.kids = drafts
}

func (v *view) mount(n, parent *node) {
	n.load()
	v.lastID++
	n.id, n.parent = v.lastID, parent
	if parent != nil {
		n.depth = parent.depth + 1
	}
	v.nodes[n.id] = n
	v.follow(n, n.signals())
	for _, kid := range n.kids {
		v.mount(kid, n)
	}
}

func (v *view) unmount(n *node) {
	n.marked = false
	delete(v.nodes, n.id)
	v.follow(n, [maxProps]*rt.Source{})
}

func (v *view) write(op string, changes []change, nodes ...int64) {
	if !v.whole {
		v.unsent.write(op, changes, nodes...)
	}
}

// writeAdd adds a node to the page with all that is under it.
func (v *view) writeAdd(n *node, after int64) {
	if v.whole {
		return
	}
	all := []change{{"kind", n.kind}}
	if n.title != "" {
		all = append(all, change{"title", n.title})
	}
	if n.low != 0 || n.high != 0 {
		all = append(all, change{"range", [2]int64{n.low, n.high}})
	}
	for i, p := range n.props {
		value, _ := difference(nil, n.values[i])
		all = append(all, change{p.name, value})
	}
	parent := int64(0)
	if n.parent != nil {
		parent = n.parent.id
	}
	v.write("add", all, n.id, parent, after)
	after = 0
	for _, kid := range n.kids {
		v.writeAdd(kid, after)
		after = kid.id
	}
}

package web

import "rizzo2go/rt"

// A node is a widget with the values that it had when it was last read. It is a draft until a view mounts it.
type node struct {
	Widget
	loaded bool
	values [maxProps]any
	list   any // the private list that kids were made from
	kids   []*node

	id       int64
	parent   *node
	depth    int
	marked   bool
	bindings [maxProps]binding
}

// load reads the node's signals, unless it has done so.
func (n *node) load() {
	if n.loaded {
		return
	}
	n.loaded = true
	for i, p := range n.props {
		n.values[i] = p.read()
	}
	switch {
	case n.inner != nil:
		n.kids = []*node{{Widget: *n.inner}}
	case n.items != nil:
		n.list = n.items.list()
		widgets := n.items.head()
		n.kids = make([]*node, len(widgets))
		for i, w := range widgets {
			n.kids[i] = &node{Widget: w}
		}
	}
}

// walk visits the node and then all that is under it.
func (n *node) walk(visit func(*node)) {
	n.load()
	visit(n)
	for _, kid := range n.kids {
		kid.walk(visit)
	}
}

// signals gives the signals that the widget itself shows, and then nils.
func (w *Widget) signals() (signals [maxProps]*rt.Source) {
	if w.items != nil {
		signals[0] = w.items.source
	}
	for i, p := range w.props {
		signals[i] = p.signal
	}
	return signals
}

// A follower is the hook of one signal. It marks every node that shows the signal.
type follower struct {
	view     *view
	signal   *rt.Source
	bindings []*binding
}

// A binding is one node's place in a follower.
type binding struct {
	node     *node
	follower *follower
	index    int
}

func (f *follower) Updated() {
	for _, b := range f.bindings {
		f.view.mark(b.node)
	}
}

// Dropped has nothing to do. Main reaches every signal on the page, so a stack above these nodes is marked, and will
// let go of them before they are read again.
func (f *follower) Dropped() {}

// follow makes a mounted node follow these signals instead of those that it did.
func (v *view) follow(n *node, signals [maxProps]*rt.Source) {
	for i, signal := range signals {
		b := &n.bindings[i]
		if b.follower != nil {
			if b.follower.signal == signal {
				continue
			}
			b.leave()
		}
		if signal == nil {
			continue
		}
		f, ok := v.machine.Hook(signal).(*follower)
		if !ok {
			f = &follower{view: v, signal: signal}
			v.machine.Attach(signal, f)
		}
		*b = binding{n, f, len(f.bindings)}
		f.bindings = append(f.bindings, b)
	}
}

func (b *binding) leave() {
	f := b.follower
	last := len(f.bindings) - 1
	moved := f.bindings[last]
	moved.index, f.bindings[b.index] = b.index, moved
	f.bindings[last] = nil
	f.bindings = f.bindings[:last]
	if last == 0 {
		f.view.machine.Detach(f.signal)
	}
	*b = binding{}
}

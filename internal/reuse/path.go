package reuse

import (
	"maps"
	"slices"

	"rizzo2go/internal/ir/core"
)

// A path is a value that may hold owned nodes: a root, which is a parameter or the result of an operation, or a field of
// another path. Variables that read the same field have the same path. One that is sure to be shared has none.
type path struct {
	typ    *core.Type
	parent *path
	ctor   *core.Ctor // with index, which field of parent it is
	index  int
	depth  int
	parts  []*path
	*root
}

// A root is owned, or else borrowed. If it is open, it is borrowed until the function is found to have a use for owning it.
type root struct {
	owned, open bool
	// sources are what a constructor or a branch made it from. While it is borrowed, to use it is to use them.
	sources []*path
}

func (p *path) part(c *core.Ctor, index int) *path {
	if i := slices.IndexFunc(p.parts, func(q *path) bool { return q.ctor == c && q.index == index }); i >= 0 {
		return p.parts[i]
	}
	q := &path{typ: c.Fields[index], parent: p, ctor: c, index: index, depth: p.depth + 1, root: p.root}
	p.parts = append(p.parts, q)
	return q
}

// within reports whether p is whole or a part of it. Either may be nil.
func (p *path) within(whole *path) bool {
	for p != nil && p != whole {
		p = p.parent
	}
	return p != nil
}

// A reach is how much of a value is used.
type reach uint8

const (
	node reach = 1 + iota // only its own fields, or which constructor it is
	whole
)

// A future is what a function may still do after some point.
type future struct {
	uses    map[*path]reach
	changes bool // it may overwrite a node
}

func (f *future) clone() *future { return &future{maps.Clone(f.uses), f.changes} }

func (f *future) merge(other *future) {
	for p, r := range other.uses {
		f.uses[p] = max(f.uses[p], r)
	}
	f.changes = f.changes || other.changes
}

func (f *future) use(p *path, r reach) {
	if p == nil || f.uses[p] >= r {
		return
	}
	f.uses[p] = r
	if !p.owned {
		for _, source := range p.sources {
			f.use(source, whole)
		}
	}
}

// needsNode reports whether the outermost node of p is still to be used.
func (f *future) needsNode(p *path) bool {
	for outer := p.parent; outer != nil; outer = outer.parent {
		if f.uses[outer] == whole {
			return true
		}
	}
	return f.uses[p] != 0
}

// needs reports whether any node of p is.
func (f *future) needs(p *path) bool { return f.needsNode(p) || f.needsPart(p) }

func (f *future) needsPart(p *path) bool {
	return slices.ContainsFunc(p.parts, func(q *path) bool { return f.uses[q] != 0 || f.needsPart(q) })
}

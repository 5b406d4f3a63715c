package optimize

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/ir/core"
)

// A shape takes in the Laters that were made in the same function, up to these sizes. Without the shapes pass it takes
// in nothing, and every Later is a value of its own.
const (
	maxShapeNodes  = 12
	maxSelectDepth = 2 // each level doubles the code
)

func makesLater(op core.Op) bool { return op >= core.OpNever && op <= core.OpThen }

// A term is a Later as far as it is known.
type term struct {
	op     core.Op // a Later primitive, or OpLater for one that is not known
	typ    *core.Type
	from   *core.Bind // the primitive that it stands for, if any
	f      *core.Func
	values []*core.Var // the source of a leaf, or what f captures
	parts  []*term
}

// assignShapes gives a copy of body in which shapes stand for the signal primitives.
func (o *optimizer) assignShapes(body *core.Block) *core.Block {
	index := indexBody(body)
	return o.prune(body, func(b *core.Bind) {
		nodes := 0
		if o.on(shapes) && o.budget > 0 {
			nodes = maxShapeNodes
		}
		switch last := len(b.Args) - 1; {
		case b.Op == core.OpCons || b.Op == core.OpSkip:
			shape, fields := o.tailShape(index, b, termOf(b.Args[last], index.made, &nodes, 0))
			b.Shape, b.Args = shape, slices.Concat(b.Args[:last], fields)
			if b.Op == core.OpCons {
				b.Op = core.OpSignal
			}
		case makesLater(b.Op):
			nodes = max(nodes, 1)
			p := newPlan(termOf(b.Var, index.made, &nodes, 0), nil)
			b.Op, b.Func, b.Shape, b.Args = core.OpLater, nil, o.shape(p), p.fields
		}
	})
}

func termOf(v *core.Var, made map[*core.Var]*core.Bind, nodes *int, selects int) *term {
	b := made[v]
	if b == nil || !makesLater(b.Op) || *nodes == 0 || b.Op == core.OpSelect && selects == maxSelectDepth {
		return &term{op: core.OpLater, typ: v.Type, values: []*core.Var{v}}
	}
	*nodes--
	t := &term{op: b.Op, typ: v.Type, from: b, f: b.Func, values: b.Args}
	switch last := len(b.Args) - 1; b.Op {
	case core.OpThen:
		t.values, t.parts = b.Args[:last], []*term{termOf(b.Args[last], made, nodes, selects)}
	case core.OpSelect:
		t.values, t.parts = nil, []*term{termOf(b.Args[0], made, nodes, selects+1), termOf(b.Args[1], made, nodes, selects+1)}
	}
	if t.parts != nil && !slices.ContainsFunc(t.parts, (*term).canTick) {
		return &term{op: core.OpNever, typ: v.Type}
	}
	return t
}

func (t *term) canTick() bool { return t.op != core.OpNever }

func (t *term) isLeaf() bool { return t.parts == nil && t.canTick() }

func (t *term) walk(visit func(*term)) {
	visit(t)
	for _, part := range t.parts {
		part.walk(visit)
	}
}

// A plan divides a Later into a shape and the values of its fields.
type plan struct {
	root    *term
	members []*member // signals that are fused into it, in heap order

	key      string
	fields   []*core.Var
	leaves   []core.Leaf
	fieldsOf map[*term][]int // for each of the term's values, a field or else ^i for member i
	selects  int
}

// newPlan puts the clock's sources first. A captured variable that is one of them shares its field.
func newPlan(root *term, members []*member) *plan {
	p := &plan{root: root, members: members, fieldsOf: map[*term][]int{}}
	memberOf := func(v *core.Var) int { return slices.IndexFunc(members, func(m *member) bool { return m.signal == v }) }
	p.walk(func(t *term) {
		if !t.isLeaf() || memberOf(t.values[0]) >= 0 {
			return
		}
		if !slices.Contains(p.fields, t.values[0]) {
			p.fields = append(p.fields, t.values[0])
		}
		if leaf := (core.Leaf{Op: t.op, Field: slices.Index(p.fields, t.values[0])}); !slices.Contains(p.leaves, leaf) {
			p.leaves = append(p.leaves, leaf)
		}
	})
	var key strings.Builder
	sources := len(p.fields)
	p.walk(func(t *term) {
		for _, v := range t.values {
			i := slices.Index(p.fields[:sources], v)
			if m := memberOf(v); m >= 0 {
				i = ^m
			} else if i < 0 {
				i, p.fields = len(p.fields), append(p.fields, v)
			}
			p.fieldsOf[t] = append(p.fieldsOf[t], i)
		}
		fmt.Fprintf(&key, "%d %d %p %d", t.op, t.typ.ID, t.f, p.fieldsOf[t])
		if t.op == core.OpSelect {
			p.selects++
		}
	})
	for _, m := range members {
		p.fields = append(p.fields, m.head)
	}
	p.key = key.String()
	return p
}

func (p *plan) walk(visit func(*term)) {
	for _, m := range p.members {
		m.tail.walk(visit)
	}
	p.root.walk(visit)
}

// shape interns the shape of a plan without members.
func (o *optimizer) shape(p *plan) *core.Shape {
	if o.shapeOf[p.key] == nil {
		shape := &core.Shape{Type: p.root.typ, Leaves: p.leaves}
		o.budget -= len(p.fieldsOf)
		if p.root.canTick() {
			a := o.newAdvancer(p)
			shape.Advance = a.function(func(bd *core.Builder) *core.Var { return a.advance(bd, p.root, yield(p.root.typ.Elem())) })
		}
		if o.prog.Stored != nil {
			p.describeShape(shape)
		} else if p.root.canTick() {
			shape = o.firstAlike(shape)
		}
		o.shapeOf[p.key] = shape
	}
	return o.shapeOf[p.key]
}

// firstAlike gives an earlier shape that does the same as this one, if there is one. The way into a loop, such as
// "map f |> xs", often turns out to be the loop itself.
func (o *optimizer) firstAlike(shape *core.Shape) *core.Shape {
	key := o.behaviour(shape)
	if o.shapeOf[key] == nil {
		o.shapeOf[key] = shape
	}
	return o.shapeOf[key]
}

// behaviour simplifies a shape's Advance, and gives a key that is equal for shapes that do the same.
func (o *optimizer) behaviour(shape *core.Shape) string {
	o.simplify(shape.Advance)
	return fmt.Sprint(shape.Leaves, fingerprint(shape.Advance.Params, shape.Advance.Body))
}

package optimize

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/core"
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
	f      *core.Func
	values []*core.Var // the source of a leaf, or what f captures
	parts  []*term
}

// assignShapes gives a copy of body in which OpLater and OpSignal stand for the signal primitives.
func (o *optimizer) assignShapes(body *core.Block) *core.Block {
	made := map[*core.Var]*core.Bind{}
	body.Walk(func(b *core.Bind) { made[b.Var] = b })
	return o.prune(body, func(b *core.Bind) {
		nodes := 0
		if o.on(shapes) && o.budget > 0 {
			nodes = maxShapeNodes
		}
		switch {
		case b.Op == core.OpCons:
			shape, fields := o.shape(termOf(b.Args[1], made, &nodes, 0))
			b.Op, b.Shape, b.Args = core.OpSignal, shape, append([]*core.Var{b.Args[0]}, fields...)
		case makesLater(b.Op):
			nodes = max(nodes, 1)
			b.Shape, b.Args = o.shape(termOf(b.Var, made, &nodes, 0))
			b.Op, b.Func = core.OpLater, nil
		}
	})
}

func termOf(v *core.Var, made map[*core.Var]*core.Bind, nodes *int, selects int) *term {
	b := made[v]
	if b == nil || !makesLater(b.Op) || *nodes == 0 || b.Op == core.OpSelect && selects == maxSelectDepth {
		return &term{op: core.OpLater, typ: v.Type, values: []*core.Var{v}}
	}
	*nodes--
	t := &term{op: b.Op, typ: v.Type, f: b.Func, values: b.Args}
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

func (t *term) walk(visit func(*term)) {
	visit(t)
	for _, part := range t.parts {
		part.walk(visit)
	}
}

// shape interns the shape of t, and gives the values of its fields. The clock's sources come first, and a captured
// variable that is one of them shares its field.
func (o *optimizer) shape(root *term) (*core.Shape, []*core.Var) {
	var fields []*core.Var
	var leaves []core.Leaf
	root.walk(func(t *term) {
		if t.parts != nil || !t.canTick() {
			return
		}
		if !slices.Contains(fields, t.values[0]) {
			fields = append(fields, t.values[0])
		}
		if leaf := (core.Leaf{Op: t.op, Field: slices.Index(fields, t.values[0])}); !slices.Contains(leaves, leaf) {
			leaves = append(leaves, leaf)
		}
	})
	var key strings.Builder
	sources, fieldsOf, selects := len(fields), map[*term][]int{}, 0
	root.walk(func(t *term) {
		for _, v := range t.values {
			i := slices.Index(fields[:sources], v)
			if i < 0 {
				i, fields = len(fields), append(fields, v)
			}
			fieldsOf[t] = append(fieldsOf[t], i)
		}
		fmt.Fprint(&key, t.op, t.typ.ID, fieldsOf[t])
		if t.f != nil {
			fmt.Fprint(&key, o.infoOf(t.f).id)
		}
		if t.op == core.OpSelect {
			selects++
		}
	})
	if known := o.shapeOf[key.String()]; known != nil {
		return known, fields
	}
	shape := &core.Shape{Type: root.typ, Leaves: leaves}
	o.budget -= len(fieldsOf)
	if root.canTick() {
		shape.Advance = o.advanceFunc(root, fields, fieldsOf, selects == 1)
		shape = o.firstAlike(shape)
	}
	o.shapeOf[key.String()] = shape
	return shape, fields
}

// firstAlike gives an earlier shape that does the same as this one, if there is one. The way into a loop, such as
// "map f |> xs", often turns out to be the loop itself.
func (o *optimizer) firstAlike(shape *core.Shape) *core.Shape {
	o.simplify(shape.Advance)
	key := fmt.Sprint(shape.Leaves, fingerprint(shape.Advance.Params, shape.Advance.Body))
	if o.shapeOf[key] == nil {
		o.shapeOf[key] = shape
	}
	return o.shapeOf[key]
}

package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// Fusion moves a signal into the tail of its only reader. The tail holds the member's head and fields, listens to the
// member's clock in place of the member, and runs both updates as one piece of straight code. A fixed pipeline becomes
// a single signal.
//
// The fused Advance yields the members as ordinary new signals, in their new states. That is exact, since a signal made
// in a step misses that step, as one that has just updated does. Where they are still private they are fused again,
// which is what closes the loop; where not, they go on as signals of their own. The shapes that are reached in this way
// are a family, which is kept only if the whole of it is small.
//
// A member is never copied. Where the paper would let two tails share it, the shape's Split makes it a signal first.
const (
	maxMembers    = 8
	maxFusedPaths = 8 // through one Advance, before its members' own branches
	maxFamily     = 6 // shapes
	maxFamilySize = 400
)

type fusion struct {
	makesChannels bool
	// effort is how many more bindings may be written in attempts, kept or not.
	effort int
	shapes map[string]*core.Shape // by the key of a plan, or by behaviour; nil for a plan that was given up
	family *family                // the one that is being explored
}

type family struct {
	scope  string // goes before the keys of the shapes that others may not share
	keys   []string
	shapes []*core.Shape
	size   int
	failed bool
}

func (o *optimizer) startFusion() {
	o.fusion = fusion{effort: 3 * o.budget, shapes: map[string]*core.Shape{}}
	for _, f := range o.prog.Funcs {
		f.Body.Walk(func(b *core.Bind) { o.fusion.makesChannels = o.fusion.makesChannels || b.Op == core.OpChan })
	}
	if o.prog.Stored == nil { // saved state knows top-level values by name
		o.localise()
	}
}

// tailShape gives the shape and the fields for the tail of b, with as many members as it can take.
func (o *optimizer) tailShape(index *bodyIndex, b *core.Bind, root *term) (*core.Shape, []*core.Var) {
	if o.on(fuse) && o.fusion.effort > 0 {
		for members := o.membersOf(index, b.Var, root); len(members) > 0; members = members[:len(members)/2] {
			inOrder := slices.Clone(members)
			slices.Reverse(inOrder)
			p := newPlan(root, inOrder)
			if len(p.leaves) == 0 {
				root = &term{op: core.OpNever, typ: root.typ}
				break
			}
			if shape := o.fusedShape(p); shape != nil {
				return shape, p.fields
			}
		}
	}
	p := newPlan(root, nil)
	return o.shape(p), p.fields
}

// fusedShape interns the shape of a plan with members, or gives nil if its family is too large.
func (o *optimizer) fusedShape(p *plan) *core.Shape {
	if shape, tried := o.fusion.shapes[p.key]; tried {
		return shape
	}
	if fam := o.fusion.family; fam != nil {
		if shape := o.fusion.shapes[fam.scope+p.key]; shape != nil {
			return shape
		}
		return o.join(fam, p)
	}
	fam := &family{}
	if o.prog.Stored != nil {
		fam.scope = p.key + ":"
	}
	o.fusion.family = fam
	shape := o.join(fam, p)
	for i := 0; i < len(fam.shapes) && !fam.failed; i++ {
		o.finalBody(fam.shapes[i].Advance)
	}
	o.fusion.family = nil
	if fam.failed {
		for _, key := range fam.keys {
			delete(o.fusion.shapes, key)
		}
		shape = nil
	}
	o.fusion.shapes[p.key] = shape
	return shape
}

// join adds the shape of a plan to a family.
func (o *optimizer) join(fam *family, p *plan) *core.Shape {
	if fam.failed {
		return nil
	}
	f := &fuser{advancer: o.newAdvancer(p), facts: map[core.Leaf]bool{}, updated: make([]bool, len(p.members))}
	f.known = f.hasTicked
	shape := &core.Shape{Type: p.root.typ, Leaves: p.leaves, Advance: f.function(func(bd *core.Builder) *core.Var { return f.from(bd, 0) })}
	info := o.infoOf(shape.Advance)
	info.fused = true
	o.fusion.effort -= info.size
	if fam.failed = f.paths > maxFusedPaths; fam.failed {
		return nil
	}
	shape.Split = o.split(p)
	o.final[shape.Split] = shape.Split.Body
	behaviour, key := o.behaviour(shape), fam.scope+p.key
	if o.prog.Stored == nil {
		behaviour += fingerprint(shape.Split.Params, shape.Split.Body)
	} else {
		p.describeShape(shape)
		behaviour += o.storedBehaviour(fam, shape)
	}
	o.fusion.effort -= info.size
	if o.fusion.shapes[behaviour] == nil {
		o.fusion.shapes[behaviour] = shape
		fam.keys, fam.shapes, fam.size = append(fam.keys, behaviour), append(fam.shapes, shape), fam.size+info.size
		fam.failed = len(fam.shapes) > maxFamily || fam.size > maxFamilySize
	}
	o.fusion.shapes[key], fam.keys = o.fusion.shapes[behaviour], append(fam.keys, key)
	return o.fusion.shapes[key]
}

// A fuser writes the Advance of a plan with members. It branches on each leaf when it first matters, so that on every
// path it is known which members update.
type fuser struct {
	*advancer
	facts   map[core.Leaf]bool // whether a leaf has ticked; Field is as in plan.fieldsOf
	updated []bool
	paths   int
}

func (f *fuser) leafOf(t *term) core.Leaf { return core.Leaf{Op: t.op, Field: f.fieldsOf[t][0]} }

func (f *fuser) hasTicked(t *term) bool {
	if t.isLeaf() {
		return f.facts[f.leafOf(t)]
	}
	return slices.ContainsFunc(t.parts, f.hasTicked)
}

// from updates member i and those after it, and then the signal itself.
func (f *fuser) from(bd *core.Builder, i int) *core.Var {
	t, result := f.root, f.root.typ.Elem()
	if i < len(f.members) {
		t = f.members[i].tail
	}
	var open *term
	t.walk(func(leaf *term) {
		if leaf.isLeaf() && open == nil {
			if _, decided := f.facts[f.leafOf(leaf)]; !decided {
				open = leaf
			}
		}
	})
	switch {
	case f.paths > maxFusedPaths:
		return bd.Op(result, core.OpFail) // the attempt is about to be given up
	case open != nil:
		return f.decide(bd, open, i)
	case i == len(f.members):
		if f.paths++; f.hasTicked(t) {
			return f.advance(bd, t, yield(result))
		}
		return bd.Op(result, core.OpSkip, f.rebuild(bd, t))
	}
	if f.updated[i] = f.hasTicked(t); f.updated[i] {
		f.signals[i] = f.advance(bd, t, yield(t.typ.Elem()))
	} else {
		f.signals[i] = bd.Op(t.typ.Elem(), core.OpCons, f.head(i), f.rebuild(bd, t))
	}
	return f.from(bd, i+1)
}

// decide goes on from member i, once for each thing that a leaf can have done.
func (f *fuser) decide(bd *core.Builder, t *term, i int) *core.Var {
	leaf, result := f.leafOf(t), f.root.typ.Elem()
	given := func(ticked bool) func(*core.Builder) *core.Var {
		return func(in *core.Builder) *core.Var {
			f.facts[leaf] = ticked
			defer delete(f.facts, leaf)
			return f.from(in, i)
		}
	}
	if leaf.Field >= 0 {
		// The clock has ticked, so if no other source has, this one must have.
		if !slices.ContainsFunc(f.leaves, func(other core.Leaf) bool {
			ticked, decided := f.facts[other]
			return other != leaf && (ticked || !decided)
		}) {
			return given(true)(bd)
		}
		return bd.If(result, f.ticked(bd, t), given(true), given(false))
	}
	if updated := f.updated[^leaf.Field]; !updated || leaf.Op == core.OpTail {
		return given(updated)(bd)
	}
	signal := f.signals[^leaf.Field]
	return bd.Match(result, bd.Op(signal.Type.Elem(), core.OpHead, signal), func(in *core.Builder, c *core.Ctor) *core.Var {
		return given(c.Index == core.CtorJust)(in)
	})
}

// rebuild makes a term that has not ticked again.
func (f *fuser) rebuild(bd *core.Builder, t *term) *core.Var {
	args := f.values(t)
	if t.op == core.OpLater {
		return args[0]
	}
	for _, part := range t.parts {
		args = append(args, f.rebuild(bd, part))
	}
	return bd.Add(t.typ, core.Bind{Op: t.op, Func: t.f, Args: args})
}

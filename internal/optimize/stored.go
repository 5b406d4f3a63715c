package optimize

import (
	"fmt"
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// Saved state holds what the source made, and not our versions and shapes. So in a frozen program each of those records what
// it was made from, and keeps alive the top-level values that all of that mentions.

// describeShape sets the Term and the Members of a plan's shape.
func (p *plan) describeShape(shape *core.Shape) {
	field := func(i int) *core.Term {
		if i < 0 {
			return &core.Term{Op: core.OpSignal, Type: p.members[^i].signal.Type, Index: ^i}
		}
		return &core.Term{Op: core.OpField, Type: p.fields[i].Type, Index: i}
	}
	var convert func(*term) *core.Term
	convert = func(t *term) *core.Term {
		var args []*core.Term
		for _, i := range p.fieldsOf[t] {
			args = append(args, field(i))
		}
		for _, part := range t.parts {
			args = append(args, convert(part))
		}
		switch t.op {
		case core.OpLater:
			return args[0]
		case core.OpThen:
			reach(shape.Advance, t.f)
			return core.Holding(t.op, t.typ, t.f, args)
		}
		return &core.Term{Op: t.op, Type: t.typ, Args: args}
	}
	for i, m := range p.members {
		head := field(len(p.fields) - len(p.members) + i)
		shape.Members = append(shape.Members, &core.Term{Op: core.OpCons, Type: m.signal.Type, Args: []*core.Term{head, convert(m.tail)}})
	}
	shape.Term = convert(p.root)
}

// describeVersion records that f is base with some first arguments of these patterns. One without a value is ignored.
func describeVersion(f, base *core.Func, patterns []pattern) {
	v := &core.Version{Base: base}
	var convert func([]pattern) []*core.Term
	convert = func(patterns []pattern) (terms []*core.Term) {
		for _, p := range patterns {
			var t *core.Term
			switch {
			case p.value == nil:
				t = &core.Term{Op: core.OpUnset}
			case p.made == nil:
				t = &core.Term{Op: core.OpField, Type: p.value.Type, Index: v.Params}
				v.Params++
			case p.made.Func != nil:
				reach(f, p.made.Func)
				t = core.Holding(p.made.Op, p.value.Type, p.made.Func, convert(p.parts))
			default:
				t = &core.Term{Op: p.made.Op, Type: p.value.Type, Ctor: p.made.Ctor, Args: convert(p.parts)}
			}
			terms = append(terms, t)
		}
		return terms
	}
	reach(f, base)
	f.Version, v.Args = v, convert(patterns)
}

func reach(f, part *core.Func) {
	for _, g := range part.Reaches {
		if !slices.Contains(f.Reaches, g) {
			f.Reaches = append(f.Reaches, g)
		}
	}
}

// storedBehaviour is what else must be equal for one fused shape to be saved in place of another. They must be of one family,
// since an upgrade that keeps a value keeps only the code that the value can reach.
func (o *optimizer) storedBehaviour(fam *family, shape *core.Shape) string {
	var reaches []string
	for _, g := range shape.Advance.Reaches {
		reaches = append(reaches, fmt.Sprintf("%p", g))
	}
	slices.Sort(reaches)
	return fmt.Sprint(fam.scope, reaches, describeCode(shape.Split.Params, shape.Split.Body, func(b *core.Bind) string {
		if b.Code() == nil {
			return ""
		}
		return o.behaviour(b.Shape)
	}))
}

// savedHeadWouldShare reports whether a signal is better left unfused. A frozen program keeps each member's head as a field, which
// would be a second owner of any list or tree that it has in common with the member's state, and so have that copied.
func (o *optimizer) savedHeadWouldShare(signal *core.Type) bool {
	if o.prog.Stored == nil {
		return false
	}
	parts := func(t *core.Type) []*core.Type {
		if t.Ctors == nil {
			return nil
		}
		return t.Parts()
	}
	return slices.ContainsFunc(graph.ComponentsFrom([]*core.Type{signal.Elem()}, parts), func(group []*core.Type) bool {
		return len(group) > 1 || slices.Contains(parts(group[0]), group[0])
	})
}

// moveFields makes the terms of a shape follow its fields, each of which is now at the place that to gives.
func moveFields(shape *core.Shape, to func(int) int) {
	if shape.Term == nil {
		return
	}
	moved := map[*core.Term]bool{}
	for _, root := range append(slices.Clone(shape.Members), shape.Term) {
		root.Walk(func(t *core.Term) {
			if t.Op == core.OpField && !moved[t] {
				t.Index, moved[t] = to(t.Index), true
			}
		})
	}
}

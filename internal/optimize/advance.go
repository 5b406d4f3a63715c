package optimize

import "rizzo2go/internal/ir/core"

// An advancer writes the paper's advance rules for one shape, unrolled.
type advancer struct {
	*plan
	boolean *core.Type
	params  []*core.Var
	signals []*core.Var // the present state of each member
	// known, if it is set, says whether a term has ticked on the path that is being written.
	known func(*term) bool
}

// A continuation takes the value of a Later to a result of the given type.
type continuation struct {
	result *core.Type
	apply  func(*core.Builder, *core.Var) *core.Var
}

func yield(t *core.Type) continuation {
	return continuation{t, func(_ *core.Builder, v *core.Var) *core.Var { return v }}
}

func (o *optimizer) newAdvancer(p *plan) *advancer {
	a := &advancer{plan: p, boolean: o.prog.Types.Of(core.Bool), signals: make([]*core.Var, len(p.members))}
	for _, field := range p.fields {
		a.params = append(a.params, &core.Var{Name: field.Name, Type: field.Type})
	}
	return a
}

func (a *advancer) function(body func(*core.Builder) *core.Var) *core.Func {
	f := &core.Func{Name: a.root.op.String(), Params: a.params, Result: a.root.typ.Elem()}
	if a.root.f != nil {
		f.Name, f.Span = a.root.f.Name, a.root.f.Span
	}
	f.Body = (&core.Builder{Span: f.Span}).Block(body)
	return f
}

func (a *advancer) values(t *term) []*core.Var {
	var values []*core.Var
	for _, i := range a.fieldsOf[t] {
		if i < 0 {
			values = append(values, a.signals[^i])
		} else {
			values = append(values, a.params[i])
		}
	}
	return values
}

// head gives the field that holds the head of member i.
func (a *advancer) head(i int) *core.Var { return a.params[len(a.params)-len(a.members)+i] }

func (a *advancer) ticked(bd *core.Builder, t *term) *core.Var {
	var result *core.Var
	t.walk(func(leaf *term) {
		if !leaf.isLeaf() {
			return
		}
		ticked := bd.Add(a.boolean, core.Bind{Op: core.OpTicked, Leaf: leaf.op, Args: a.values(leaf)})
		if result != nil {
			ticked = bd.Op(a.boolean, core.OpEither, result, ticked)
		}
		result = ticked
	})
	return result
}

func (a *advancer) advance(bd *core.Builder, t *term, k continuation) *core.Var {
	values, result := a.values(t), t.typ.Elem()
	switch t.op {
	case core.OpTail:
		return k.apply(bd, values[0])
	case core.OpWatch:
		maybe := values[0].Type.Elem()
		return k.apply(bd, bd.Field(bd.Op(maybe, core.OpHead, values[0]), maybe.Ctors[core.CtorJust], 0))
	case core.OpThen:
		return a.advance(bd, t.parts[0], continuation{k.result, func(in *core.Builder, arrived *core.Var) *core.Var {
			return k.apply(in, in.Call(t.f, append(a.values(t), arrived)...))
		}})
	case core.OpSelect:
		// What follows a lone select is repeated for each outcome, so that the Select is never built.
		if a.selects > 1 {
			return k.apply(bd, a.choose(bd, t, yield(result)))
		}
		return a.choose(bd, t, k)
	}
	return k.apply(bd, bd.Op(result, core.OpAdvance, values[0]))
}

// choose advances the sides of a select that have ticked.
func (a *advancer) choose(bd *core.Builder, t *term, k continuation) *core.Var {
	outcome := func(ctor int, sides ...*term) func(*core.Builder) *core.Var {
		return func(in *core.Builder) *core.Var {
			var arrived []*core.Var
			for _, side := range sides {
				arrived = append(arrived, a.advance(in, side, yield(side.typ.Elem())))
			}
			return k.apply(in, in.Construct(t.typ.Elem().Ctors[ctor], arrived...))
		}
	}
	left, right := t.parts[0], t.parts[1]
	mayTick := (*term).canTick
	if a.known != nil {
		mayTick = a.known
	}
	switch {
	case !mayTick(left):
		return outcome(core.CtorRight, right)(bd)
	case !mayTick(right):
		return outcome(core.CtorLeft, left)(bd)
	case a.known != nil:
		return outcome(core.CtorBoth, left, right)(bd)
	}
	return bd.If(k.result, a.ticked(bd, left), func(in *core.Builder) *core.Var {
		return in.If(k.result, a.ticked(in, right), outcome(core.CtorBoth, left, right), outcome(core.CtorLeft, left))
	}, outcome(core.CtorRight, right))
}

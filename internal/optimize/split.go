package optimize

import "rizzo2go/internal/ir/core"

// split writes the Split of a plan with members, in its final form. It makes the very signals that the paper's machine
// has in their place.
func (o *optimizer) split(p *plan) *core.Func {
	a := o.newAdvancer(p)
	unfused := func(tail *term) (*core.Shape, []*core.Var) {
		own := newPlan(tail, nil)
		fields := make([]*core.Var, len(own.fields))
		tail.walk(func(t *term) {
			for i, v := range a.values(t) {
				fields[own.fieldsOf[t][i]] = v
			}
		})
		return o.shape(own), fields
	}
	return a.function(func(bd *core.Builder) *core.Var {
		for i, m := range p.members {
			shape, fields := unfused(m.tail)
			a.signals[i] = bd.Add(m.signal.Type, core.Bind{Op: core.OpSignal, Shape: shape, Args: append([]*core.Var{a.head(i)}, fields...)})
		}
		shape, fields := unfused(p.root)
		return bd.Add(p.root.typ.Elem(), core.Bind{Op: core.OpSkip, Shape: shape, Args: fields})
	})
}

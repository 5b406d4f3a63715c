package optimize

import "rizzo2go/internal/ir/core"

// describe records what a shape was made from, since saved state holds that and not the shape.
func (p *plan) describe(shape *core.Shape) {
	var convert func(*term) *core.Term
	convert = func(t *term) *core.Term {
		described := &core.Term{Op: t.op, Type: t.typ, Func: t.f, Fields: p.fieldsOf[t]}
		if t.f != nil {
			shape.Advance.Reaches = append(shape.Advance.Reaches, t.f.Reaches...)
		}
		for _, part := range t.parts {
			described.Parts = append(described.Parts, convert(part))
		}
		return described
	}
	shape.Term = convert(p.root)
}

// unsetIgnored does the work of narrow where a closure must keep its function: it replaces the arguments that are ignored.
func (s *simplifier) unsetIgnored(bd *core.Builder, b core.Bind) {
	for i, param := range b.Func.Params[:len(b.Args)] {
		if param.Ignored {
			b.Args[i] = s.emit(bd, core.Bind{Var: param, Op: core.OpUnset})
		}
	}
}

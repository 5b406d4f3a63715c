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

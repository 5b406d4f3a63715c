package lower

import (
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// let defines defs, and evaluates those that are values. One that starts itself afresh has a function for that, which
// serves for the first evaluation too: translating the body twice would double the code at each level of nesting.
func (s *scope) let(bd *core.Builder, defs []*typed.Def) {
	s.define(defs)
	afresh := map[*typed.Def]bool{}
	for _, def := range defs {
		typed.Walk(def.Body, func(e typed.Expr) {
			if v, ok := e.(*typed.Var); ok && v.Afresh {
				afresh[v.Def] = true
			}
		})
	}
	for _, def := range defs {
		switch {
		case def.IsConstant():
			s.reserve(bd, def)
		case !isValue(def):
		case afresh[def]:
			s.bind(def, bd.Call(s.instance(def, nil, def.Span)))
		default:
			s.bind(def, s.expr(bd, def.Body))
		}
	}
}

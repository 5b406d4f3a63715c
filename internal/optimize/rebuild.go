package optimize

import "rizzo2go/internal/ir/core"

// rebuilt gives the value whose own fields b puts together again, if there is one. A clause that matches a value and
// gives it back then makes no copy.
func (s *simplifier) rebuilt(b core.Bind) (whole *core.Var) {
	for i, arg := range b.Args {
		field := s.madeBy(arg, core.OpField)
		if field == nil || field.Ctor != b.Ctor || field.Index != i || i > 0 && field.Args[0] != whole || !s.on(cases) {
			return nil
		}
		whole = field.Args[0]
	}
	return whole
}

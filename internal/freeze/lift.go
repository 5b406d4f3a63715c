package freeze

import (
	"cmp"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A function is a Lambda on its way to the top level.
type function struct {
	def        *typed.Def
	mentions   []*typed.Def // the locals in its own body, wherever they are bound
	mentioners []*function
	captured   []*typed.Def
}

func (s *scope) newFunction(source *typed.Lambda) *function {
	at := cmp.Or(source.Span, s.within.Span)
	f := &function{def: &typed.Def{Name: s.within.Name, Module: s.within.Module, Span: at, Type: s.typeOf(source.Type)}}
	s.functions, s.functionOf[f.def] = append(s.functions, f), f
	s.checkLimits(at)
	return f
}

func (s *scope) write(f *function, source *typed.Lambda) {
	f.def.Body = &typed.Lambda{Node: s.node(source.Node), Clauses: s.newScope(s, f).clauses(source.Clauses, true)}
}

// lambda gives a mention of a new function.
func (s *scope) lambda(source *typed.Lambda) typed.Expr {
	f := s.newFunction(source)
	s.write(f, source)
	return s.mentionFunction(f, source.Span)
}

// mentionFunction marks the mention as Afresh, so that the interpreter's closures hold the top-level values that their
// code reaches, and no other closure.
func (s *scope) mentionFunction(f *function, at diag.Span) *typed.Var {
	if s.owner != nil {
		f.mentioners = append(f.mentioners, s.owner)
	}
	return &typed.Var{Node: typed.Node{Span: at, Type: f.def.Type}, Def: f.def, Afresh: true}
}

// lift gives each function what it captures as leading parameters, passes those at each mention, and gives the functions.
func (z *freezer) lift(values []*typed.Def) (functions []*typed.Def) {
	z.findCaptured()
	for _, f := range z.functions {
		body := f.def.Body.(*typed.Lambda)
		var params []typed.Pattern
		for _, v := range slices.Backward(f.captured) {
			f.def.Type, params = z.arrows(f.def.Type, v.Type), slices.Insert(params, 0, typed.Pattern(binding(v)))
		}
		for i, c := range body.Clauses {
			body.Clauses[i].Patterns = slices.Concat(params, c.Patterns)
		}
		body.Type, functions = f.def.Type, append(functions, f.def)
	}
	for _, def := range slices.Concat(values, functions) {
		z.supply(&def.Body)
	}
	return functions
}

// findCaptured includes what the functions that each mentions capture. The order is that in which variables are bound.
func (z *freezer) findCaptured() {
	type use struct {
		by       *function
		variable *typed.Def
	}
	var uses []use
	for _, f := range z.functions {
		for _, v := range f.mentions {
			uses = append(uses, use{f, v})
		}
	}
	for seen := map[use]bool{}; len(uses) > 0; uses = uses[1:] {
		if u := uses[0]; z.locals[u.variable].owner != u.by && !seen[u] {
			seen[u], u.by.captured = true, append(u.by.captured, u.variable)
			for _, f := range u.by.mentioners {
				uses = append(uses, use{f, u.variable})
			}
		}
	}
	for _, f := range z.functions {
		slices.SortFunc(f.captured, func(a, b *typed.Def) int { return cmp.Compare(z.locals[a].order, z.locals[b].order) })
	}
}

// supply rewrites an expression so that each function in it is given what it captures, in the same call as its arguments.
func (z *freezer) supply(at *typed.Expr) {
	typed.Parts(*at, z.supply)
	switch e := (*at).(type) {
	case *typed.Var:
		if f := z.functionOf[e.Def]; f != nil && len(f.captured) > 0 {
			var args []typed.Expr
			for _, v := range f.captured {
				args = append(args, &typed.Var{Node: typed.Node{Span: e.Span, Type: v.Type}, Def: v})
			}
			e.Type = f.def.Type
			*at = call(e, args...)
		}
	case *typed.Apply:
		if inner, ok := e.Func.(*typed.Apply); ok {
			e.Func, e.Args = inner.Func, slices.Concat(inner.Args, e.Args)
		}
	}
}

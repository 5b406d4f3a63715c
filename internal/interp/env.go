package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A name is a variable or a type variable. A type variable is bound to its typed.Kind, which is all that an integer
// literal needs to know.
type name struct {
	def     *typed.Def
	typeVar *typed.TypeVar
}

// An env stands for the substitutions that the paper would have made. The nil env is empty.
type env struct {
	name  name
	value value
	next  *env
}

func (e *env) bind(d *typed.Def, v value) *env { return &env{name{def: d}, v, e} }

func (e *env) lookup(n name) value {
	for ; e != nil; e = e.next {
		if e.name == n {
			return e.value
		}
	}
	if n.def != nil {
		panic(faultf("%s: `%s` has no value", n.def.Span, n.def.Name))
	}
	panic(faultf("the type variable %s has no type", n.typeVar.Name))
}

// kind gives KindFunc for a tuple or a data type that is not plain data, since only that matters of it.
func (e *env) kind(t *typed.Type) typed.Kind {
	if t.Kind == typed.KindVar {
		return e.lookup(name{typeVar: t.Var}).(typed.Kind)
	}
	if (t.Kind == typed.KindTuple || t.Kind == typed.KindData) && !e.isPlainType(t) {
		return typed.KindFunc
	}
	return t.Kind
}

// capture gives the part of scope that e can use. If e is the body of a definition, params are its type parameters.
func (m *Machine) capture(e typed.Expr, scope *env, params ...*typed.TypeVar) *env {
	names := m.free.of(e, params)
	if len(names) == 0 {
		return nil
	}
	cells := make([]env, len(names))
	for i, n := range names {
		cells[i].name, cells[i].value = n, scope.lookup(n)
		if i > 0 {
			cells[i-1].next = &cells[i]
		}
	}
	return &cells[0]
}

// unfolds reports whether a mention stands for its definition's body rather than for a shared value.
func unfolds(v *typed.Var) bool {
	return v.Def.Body != nil && (v.Afresh || len(v.Def.TypeParams) > 0 && !v.Def.IsConstant())
}

// freeNames finds and remembers the free names of expressions. A mention that unfolds has the free names of the body
// that it stands for, and an expression that is skipped has none.
type freeNames struct {
	usage
	exprs map[typed.Expr][]name
	defs  map[*typed.Def]mentions
}

// mentions is what an expression takes from outside itself, before any definition is unfolded.
type mentions struct {
	names    []name
	unfolded []*typed.Def
}

func (f *freeNames) of(e typed.Expr, params []*typed.TypeVar) []name {
	names, ok := f.exprs[e]
	if !ok {
		names = f.close(f.scan(e, params))
		f.exprs[e] = names
	}
	return names
}

// close adds the names that the unfolded definitions need. Those definitions lie outside the expression, so nothing
// inside it binds their names.
func (f *freeNames) close(start mentions) []name {
	var names []name
	seen := map[name]bool{}
	entered := map[*typed.Def]bool{}
	for todo := []mentions{start}; len(todo) > 0; todo = todo[1:] {
		for _, n := range todo[0].names {
			if !seen[n] {
				seen[n] = true
				names = append(names, n)
			}
		}
		for _, d := range todo[0].unfolded {
			if entered[d] {
				continue
			}
			entered[d] = true
			if _, ok := f.defs[d]; !ok {
				f.defs[d] = f.scan(d.Body, d.TypeParams)
			}
			todo = append(todo, f.defs[d])
		}
	}
	return names
}

// A scanner walks one expression. Names are identified by address, so a name is free exactly if the expression uses it
// and binds it nowhere.
type scanner struct {
	mentions
	bound   map[name]bool
	skipped map[typed.Expr]bool
}

func (f *freeNames) scan(e typed.Expr, params []*typed.TypeVar) mentions {
	s := scanner{bound: map[name]bool{}, skipped: f.skipped}
	s.bindTypes(params)
	s.exprs(e)
	return mentions{
		names:    slices.DeleteFunc(s.names, func(n name) bool { return s.bound[n] }),
		unfolded: slices.DeleteFunc(s.unfolded, func(d *typed.Def) bool { return s.bound[name{def: d}] }),
	}
}

func (s *scanner) bindTypes(params []*typed.TypeVar) {
	for _, p := range params {
		s.bound[name{typeVar: p}] = true
	}
}

func (s *scanner) types(types ...*typed.Type) {
	for _, t := range types {
		for _, part := range appendWritten(nil, t) {
			if part.Kind == typed.KindVar {
				s.names = append(s.names, name{typeVar: part.Var})
			}
		}
	}
}

func (s *scanner) exprs(exprs ...typed.Expr) {
	for _, e := range exprs {
		if s.skipped[e] {
			continue
		}
		switch e := e.(type) {
		case *typed.Literal:
			s.types(e.Type)
		case *typed.Var:
			if e.Def.Body != nil {
				s.types(e.TypeArgs...)
			}
			if unfolds(e) {
				s.unfolded = append(s.unfolded, e.Def)
			} else {
				s.names = append(s.names, name{def: e.Def})
			}
			if asksIfPlain(e) {
				s.types(e.TypeArgs...)
			}
		case *typed.Lambda:
			s.clauses(e.Clauses)
		case *typed.Apply:
			s.exprs(e.Func)
			s.exprs(e.Args...)
		case *typed.Let:
			for _, d := range e.Defs {
				s.bound[name{def: d}] = true
				s.bindTypes(d.TypeParams)
				s.exprs(d.Body)
			}
			s.exprs(e.Body)
		case *typed.Case:
			s.exprs(e.Subject)
			s.clauses(e.Clauses)
		case *typed.Rec:
			s.exprs(e.Subject)
			s.clauses(e.Clauses)
		case *typed.Fix:
			s.bound[name{def: e.Self}] = true
			s.exprs(e.Body)
		case *typed.Delay:
			s.exprs(e.Body)
		case *typed.Construct:
			s.exprs(e.Args...)
		case *typed.Tuple:
			s.exprs(e.Items...)
		case *typed.List:
			s.exprs(e.Items...)
		case *typed.Prim:
			s.exprs(e.Args...)
		}
	}
}

func (s *scanner) clauses(clauses []typed.Clause) {
	for _, c := range clauses {
		s.patterns(c.Patterns...)
		s.exprs(c.Body)
	}
}

func (s *scanner) patterns(patterns ...typed.Pattern) {
	for _, p := range patterns {
		switch p := p.(type) {
		case *typed.PatAny:
			s.bound[name{def: p.Def}] = true
		case *typed.PatSuc:
			s.patterns(p.Pred)
		case *typed.PatTuple:
			s.patterns(p.Items...)
		case *typed.PatCtor:
			s.patterns(p.Args...)
		case *typed.PatSignal:
			s.patterns(p.Head, p.Tail)
		}
	}
}

package recursion

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A use is a polymorphic function with arguments. The function cannot make a value of a type that it does not know, so
// each one that it returns or passes to a function among the arguments is one that the arguments hold or give.
type use struct {
	*Graph
	vars   []*typed.TypeVar
	args   []*source
	params []*typed.Type // as declared, for as many of args as the type has arrows
	rest   *typed.Type
	known  map[*typed.TypeVar]size
}

// useOf gives nil if def is not polymorphic.
func (g *Graph) useOf(def *typed.Def, args []*source) *use {
	if len(def.TypeParams) == 0 || def.Body == nil {
		return nil
	}
	u := &use{Graph: g, vars: def.TypeParams, args: args, rest: def.Type}
	for ; u.rest.Kind == typed.KindFunc && len(u.params) < len(args); u.rest = u.rest.Args[1] {
		u.params = append(u.params, u.rest.Args[0])
	}
	return u
}

// useOfCtor treats a constructor as the polymorphic function that it is.
func (g *Graph) useOfCtor(ctor *typed.Ctor, args []*source) *use {
	u := &use{Graph: g, vars: ctor.Data.Params, args: args, rest: &typed.Type{Kind: typed.KindData, Data: ctor.Data}}
	for _, v := range u.vars {
		u.rest.Args = append(u.rest.Args, &typed.Type{Kind: typed.KindVar, Var: v})
	}
	for _, field := range ctor.Fields {
		u.params = append(u.params, field.Type)
	}
	return u
}

func (u *use) result() size {
	s := u.spread(u.rest, u.sizeOfAll)
	if len(u.args) > len(u.params) { // the result is a function, which gets the other arguments
		return size{bounds: s.bounds}
	}
	return s
}

// passedTo gives the arguments with which the i-th argument is called, if it is a function.
func (u *use) passedTo(i int) (args []*source) {
	if u == nil || i >= len(u.params) {
		return nil
	}
	for t := u.params[i]; t.Kind == typed.KindFunc; t = t.Args[1] {
		args = append(args, lazily(func() size { return u.spread(t.Args[0], u.sizeOfAll) }))
	}
	return args
}

// sizeOfAll gives what holds for every value of the type v that the function can come by in this step.
func (u *use) sizeOfAll(v *typed.TypeVar) size {
	s, ok := u.known[v]
	if !ok {
		if u.known == nil {
			u.known = map[*typed.TypeVar]size{}
		}
		u.known[v] = size{} // for a callback that gets its own results, as in a fold
		s = u.anyOf(u.supply(v))
		u.known[v] = s
	}
	return s
}

// supply gives the sizes of the values of the type v in the arguments, or nil if there may be others.
func (u *use) supply(v *typed.TypeVar) (sizes []size) {
	stores := func(t *typed.Type) bool { return u.stores(t, func(other *typed.TypeVar) bool { return other == v }) }
	if u.budget < 0 || !slices.Contains(u.vars, v) || u.Constrained[v] || !stores(u.rest) {
		return nil
	}
	var gather func(t *typed.Type, s size)
	gather = func(t *typed.Type, s size) {
		if t.Var == v {
			sizes = append(sizes, s)
		}
		for i, arg := range t.Args {
			if t.Kind == typed.KindTuple {
				gather(arg, u.component(s, i))
			} else {
				gather(arg, u.element(s, i))
			}
		}
	}
	for i, t := range u.params {
		isCallback := t.Kind == typed.KindFunc
		for ; t.Kind == typed.KindFunc; t = t.Args[1] {
			if !stores(t.Args[0]) {
				return nil
			}
		}
		switch {
		case !hasVar(t, func(other *typed.TypeVar) bool { return other == v }):
		case !stores(t):
			return nil
		case isCallback:
			gather(t, u.sizeOfResult(u.args[i], u.passedTo(i)))
		default:
			gather(t, u.args[i].get())
		}
	}
	return sizes
}

// spread gives the size of a value of the type t, from those of the values that stand for its type variables.
func (g *Graph) spread(t *typed.Type, of func(*typed.TypeVar) size) (s size) {
	g.budget--
	switch t.Kind {
	case typed.KindVar:
		return of(t.Var)
	case typed.KindTuple:
		for _, arg := range t.Args {
			s.parts = append(s.parts, g.spread(arg, of))
		}
	case typed.KindData, typed.KindSig:
		for _, arg := range t.Args {
			s.elements = append(s.elements, g.spread(arg, of))
		}
	}
	return s
}

func hasVar(t *typed.Type, wanted func(*typed.TypeVar) bool) (found bool) {
	eachVar(t, func(v *typed.TypeVar) { found = found || wanted(v) })
	return found
}

// stores reports whether the wanted variables occur in t only as what a value holds: under tuples, signals and data
// types that do no more with their parameters.
func (g *Graph) stores(t *typed.Type, wanted func(*typed.TypeVar) bool) bool {
	seen := map[*typed.Data]bool{}
	var check func(t *typed.Type, wanted func(*typed.TypeVar) bool) bool
	check = func(t *typed.Type, wanted func(*typed.TypeVar) bool) bool {
		if g.budget--; t.Kind == typed.KindVar || !hasVar(t, wanted) {
			return true
		}
		if t.Kind != typed.KindTuple && t.Kind != typed.KindSig && t.Kind != typed.KindData {
			return false
		}
		if t.Kind == typed.KindData && !seen[t.Data] {
			seen[t.Data] = true
			for _, ctor := range t.Data.Ctors {
				if slices.ContainsFunc(ctor.Fields, func(f typed.Field) bool { return !check(f.Type, func(*typed.TypeVar) bool { return true }) }) {
					return false
				}
			}
		}
		return !slices.ContainsFunc(t.Args, func(arg *typed.Type) bool { return !check(arg, wanted) })
	}
	return check(t, wanted)
}

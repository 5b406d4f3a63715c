package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A usage says which arguments and local definitions can have no part in a result. The machine does not evaluate them,
// and no closure holds what only they mention. Compiled code finds the same by itself, and must drop at least as much.
type usage struct {
	skipped map[typed.Expr]bool
	trims   map[parameter]*trim // for each argument that a partial application need not hold all of
}

type parameter struct {
	of    *typed.Lambda
	index int
}

// dropped stands for a value that is unused. It binds no variable, so a mistake here leaves the machine stuck.
type dropped struct{}

// A usageSearch starts with nothing used, so an argument that a function only passes on to itself stays unused.
type usageSearch struct {
	usage
	partial bool // the program has a call that may hang or panic
	// restarted holds the bodies of recursive values. Compiled code evaluates each by a call.
	restarted map[typed.Expr]bool
	needed    map[typed.Expr]bool
	used      map[any]bool // each key is a *typed.Def or a parameter
	waiting   map[any][]func()
}

func findUsage(defs []*typed.Def) usage { return searchUsage(defs, false) }

// Unused gives the arguments, subjects and bodies of local definitions that the machine never evaluates, whatever else a
// program has beside these definitions. So it takes any call to be one that may not return.
func Unused(defs []*typed.Def) map[typed.Expr]bool { return searchUsage(defs, true).skipped }

func searchUsage(defs []*typed.Def, partial bool) usage {
	s := usageSearch{
		usage:     usage{map[typed.Expr]bool{}, map[parameter]*trim{}},
		restarted: map[typed.Expr]bool{}, needed: map[typed.Expr]bool{}, used: map[any]bool{}, waiting: map[any][]func(){},
	}
	risky := func(d *typed.Def) bool { return d.Partial || d.CallsGo() }
	defs, s.partial = slices.DeleteFunc(slices.Clone(defs), func(d *typed.Def) bool { return d.Body == nil }), partial || slices.ContainsFunc(defs, risky)
	for _, d := range defs {
		typed.Walk(d.Body, func(e typed.Expr) {
			switch e := e.(type) {
			case *typed.Let:
				s.partial = s.partial || slices.ContainsFunc(e.Defs, risky)
			case *typed.Var:
				if e.Afresh && knownFunction(e) == nil {
					s.restarted[e.Def.Body] = true
				}
			}
		})
	}
	for _, d := range defs {
		s.need(d.Body)
	}
	for e := range s.needed {
		if f, ok := e.(*typed.Lambda); ok {
			s.findTrims(f)
		}
	}
	return s.usage
}

func (s *usageSearch) use(name any) {
	if !s.used[name] {
		s.used[name] = true
		for _, f := range s.waiting[name] {
			f()
		}
	}
}

func (s *usageSearch) onUse(name any, f func()) {
	if s.used[name] {
		f()
	} else {
		s.waiting[name] = append(s.waiting[name], f)
	}
}

// onMatch calls f once p turns out to need the value that it matches: to test it, or for a variable that is used.
func (s *usageSearch) onMatch(p typed.Pattern, f func()) {
	var parts []typed.Pattern
	switch p := p.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			s.onUse(p.Def, f)
		}
	case *typed.PatTuple:
		parts = p.Items
	case *typed.PatSignal:
		parts = []typed.Pattern{p.Head, p.Tail}
	case *typed.PatCtor:
		if parts = p.Args; len(p.Ctor.Data.Ctors) > 1 {
			f()
		}
	default:
		f()
	}
	for _, part := range parts {
		s.onMatch(part, f)
	}
}

// offer skips e until the function that it gives is called.
func (s *usageSearch) offer(e typed.Expr) func() {
	if s.partial && (s.restarted[e] || !isInert(e)) || isNote(e) {
		s.need(e)
	} else if !s.needed[e] {
		s.skipped[e] = true
	}
	return func() { s.need(e) }
}

// isNote reports whether e notes a value in a cell. That has an effect, though a loop only passes the result on.
func isNote(e typed.Expr) bool {
	if call, ok := e.(*typed.Apply); ok {
		f, named := call.Func.(*typed.Var)
		return named && f.Def.Extern != nil && *f.Def.Extern == typed.Extern{Path: typed.BuiltinPath, Name: "Note"}
	}
	return false
}

// isInert reports whether evaluating e calls nothing.
func isInert(e typed.Expr) bool {
	all := func(parts []typed.Expr) bool {
		return !slices.ContainsFunc(parts, func(part typed.Expr) bool { return !isInert(part) })
	}
	switch e := e.(type) {
	case *typed.Literal, *typed.Lambda, *typed.Delay:
		return true
	case *typed.Var:
		return !unfolds(e) || knownFunction(e) != nil
	case *typed.Tuple:
		return all(e.Items)
	case *typed.List:
		return all(e.Items)
	case *typed.Construct:
		return all(e.Args)
	case *typed.Prim: // comparing and appending call functions in compiled code
		return (e.Op < typed.OpAppend || e.Op > typed.OpGe) && all(e.Args)
	case *typed.Apply:
		f := knownFunction(e.Func)
		return f != nil && len(e.Args) < len(f.Clauses[0].Patterns) && all(e.Args)
	}
	return false
}

// knownFunction gives the λ that e is or names, or nil.
func knownFunction(e typed.Expr) *typed.Lambda {
	if v, ok := e.(*typed.Var); ok {
		e = v.Def.Body
	}
	f, _ := e.(*typed.Lambda)
	return f
}

func (s *usageSearch) need(exprs ...typed.Expr) {
	for _, e := range exprs {
		if !s.needed[e] {
			s.needed[e] = true
			delete(s.skipped, e)
			s.needParts(e)
		}
	}
}

func (s *usageSearch) needParts(e typed.Expr) {
	var clauses []typed.Clause
	switch e := e.(type) {
	case *typed.Var:
		s.use(e.Def)
	case *typed.Lambda:
		clauses = e.Clauses
		for i := range clauses[0].Patterns {
			for _, c := range clauses {
				s.onMatch(c.Patterns[i], func() { s.use(parameter{e, i}) })
			}
		}
	case *typed.Apply:
		s.needApplied(e, nil)
	case *typed.Let:
		for _, d := range e.Defs {
			s.onUse(d, s.offer(d.Body))
		}
		s.need(e.Body)
	case *typed.Case:
		clauses = e.Clauses
		needSubject := s.offer(e.Subject)
		for _, c := range clauses {
			s.onMatch(c.Patterns[0], needSubject)
		}
	case *typed.Rec:
		clauses = e.Clauses
		s.need(e.Subject)
	case *typed.Fix:
		s.need(e.Body)
	case *typed.Delay:
		s.need(e.Body)
	case *typed.Construct:
		s.need(e.Args...)
	case *typed.Tuple:
		s.need(e.Items...)
	case *typed.List:
		s.need(e.Items...)
	case *typed.Prim:
		s.need(e.Args...)
	}
	for _, c := range clauses {
		s.need(c.Body)
	}
}

func (s *usageSearch) needApplied(e typed.Expr, args []typed.Expr) {
	if inner, ok := e.(*typed.Apply); ok {
		s.needApplied(inner.Func, slices.Concat(inner.Args, args))
		return
	}
	s.need(e)
	f := knownFunction(e)
	for i, arg := range args {
		if f != nil && i < len(f.Clauses[0].Patterns) {
			s.onUse(parameter{f, i}, s.offer(arg))
		} else {
			s.need(arg)
		}
	}
}

package freeze

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A scope is one copy of a piece of the source, at one choice of types.
type scope struct {
	*freezer
	parent *scope
	owner  *function  // whose body this is; nil in a top-level value
	within *typed.Def // the enclosing definition, which lends its name to what is lifted out

	typeArgs  map[*typed.TypeVar]*typed.Type
	seenTypes map[*typed.Type]*typed.Type
	vars      map[*typed.Def]*typed.Def
	declared  map[*typed.Def]*instances
}

// instances are the copies of one definition, by the key of their type arguments.
type instances struct {
	functions, values map[string]*typed.Def
	inOrder           []*typed.Def // the values
}

// A local is a variable of the frozen program that is not at the top level.
type local struct {
	owner     *function
	order     int
	mentioned bool
}

func (z *freezer) newScope(parent *scope, owner *function) *scope {
	s := &scope{
		freezer: z, parent: parent, owner: owner, within: &typed.Def{Name: "main"},
		typeArgs: map[*typed.TypeVar]*typed.Type{}, seenTypes: map[*typed.Type]*typed.Type{},
		vars: map[*typed.Def]*typed.Def{}, declared: map[*typed.Def]*instances{},
	}
	if parent != nil {
		s.within = parent.within
	}
	return s
}

func (s *scope) typeOf(t *typed.Type) *typed.Type {
	return s.substitute(t, func(part *typed.Type) *typed.Type {
		if s.interned[part] {
			return part
		}
		for home := s; home != nil && part.Kind == typed.KindVar; home = home.parent {
			if arg := home.typeArgs[part.Var]; arg != nil {
				return arg
			}
		}
		return nil
	}, s.seenTypes)
}

func (s *scope) node(n typed.Node) typed.Node {
	return typed.Node{Span: n.Span, Type: s.typeOf(n.Type)}
}

func (s *scope) declare(defs []*typed.Def) {
	for _, def := range defs {
		s.declared[def] = &instances{functions: map[string]*typed.Def{}, values: map[string]*typed.Def{}}
	}
}

// like gives a monomorphic definition with the name and the type of def, and no body yet.
func (s *scope) like(def *typed.Def) *typed.Def {
	return &typed.Def{Name: def.Name, Module: def.Module, Doc: def.Doc, Span: def.Span, Type: s.typeOf(def.Type), Partial: def.Partial}
}

// bind copies a variable that a pattern binds.
func (s *scope) bind(def *typed.Def) *typed.Def {
	s.vars[def] = s.like(def)
	s.locals[s.vars[def]] = &local{owner: s.owner, order: len(s.locals)}
	return s.vars[def]
}

// isValue reports whether def is evaluated where it stands: once, or once for each type.
func isValue(def *typed.Def) bool {
	_, isFunction := def.Body.(*typed.Lambda)
	return def.Body != nil && !isFunction && (len(def.TypeParams) == 0 || def.IsConstant())
}

// inside gives a scope for the body of a definition of this one.
func (s *scope) inside(def *typed.Def, args []*typed.Type) *scope {
	inner := s.newScope(s, s.owner)
	if _, isFunction := def.Body.(*typed.Lambda); isFunction || s == s.top {
		inner.within = def
	}
	for i, param := range def.TypeParams {
		inner.typeArgs[param] = args[i]
	}
	return inner
}

// value gives the shared evaluation of a definition of this scope.
func (s *scope) value(def *typed.Def, args []*typed.Type) *typed.Def {
	all, key := s.declared[def], keyOf(args)
	if all.values[key] != nil {
		return all.values[key]
	}
	inner := s.inside(def, args)
	value := inner.like(def)
	if s != s.top {
		s.locals[value] = &local{owner: s.owner, order: len(s.locals)}
	} else if len(args) > 0 {
		value.Name += " : " + value.Type.String()
	}
	all.values[key], all.inOrder = value, append(all.inOrder, value)
	if restarts(def) { // copying the body twice would double the code at each level of nesting
		value.Body = call(s.mentionFunction(s.function(def, args), def.Span), s.unitValue())
	} else {
		value.Body = inner.expr(def.Body)
	}
	return value
}

// restarts reports whether a definition's own body evaluates it afresh.
func restarts(def *typed.Def) (found bool) {
	eachMention(def.Body, func(d *typed.Def) { found = found || d == def })
	return found
}

// values gives the instances of those of defs that are values, in order of evaluation.
func (s *scope) values(defs []*typed.Def) (values []*typed.Def) {
	for _, def := range defs {
		values = append(values, s.declared[def].inOrder...)
	}
	return values
}

// function gives the function for a definition of this scope. One that is not a Lambda takes the unit.
func (s *scope) function(def *typed.Def, args []*typed.Type) *function {
	all, key := s.declared[def], keyOf(args)
	if all.functions[key] == nil {
		lambda, ok := def.Body.(*typed.Lambda)
		if !ok {
			lambda = s.thunk(def.Body)
		}
		inner := s.inside(def, args)
		f := inner.newFunction(lambda)
		f.def.Doc, f.def.Span, f.def.Partial, all.functions[key] = def.Doc, def.Span, def.Partial, f.def
		inner.write(f, lambda)
	}
	return s.functionOf[all.functions[key]]
}

// mention gives what a name stands for, where it is not a saturated call of an extern.
func (s *scope) mention(v *typed.Var) typed.Expr {
	def, args := v.Def, s.typesOf(v.TypeArgs)
	if def.Extern != nil {
		return s.extern(v)
	}
	for home := s; home != nil; home = home.parent {
		switch {
		case home.vars[def] != nil:
			return s.mentionVariable(home.vars[def], v.Span)
		case home.declared[def] == nil:
		case isValue(def) && !v.Afresh:
			return s.mentionVariable(home.value(def, args), v.Span)
		default:
			f := s.mentionFunction(home.function(def, args), v.Span)
			if _, isFunction := def.Body.(*typed.Lambda); isFunction {
				return f
			}
			return call(f, s.unitValue())
		}
	}
	return &typed.Var{Node: s.node(v.Node), Def: def} // an input
}

func (s *scope) typesOf(written []*typed.Type) (types []*typed.Type) {
	for _, t := range written {
		types = append(types, s.typeOf(t))
	}
	return types
}

func (s *scope) mentionVariable(def *typed.Def, at diag.Span) *typed.Var {
	if l := s.locals[def]; l != nil {
		if l.mentioned = true; s.owner != nil {
			s.owner.mentions = append(s.owner.mentions, def)
		}
	}
	return &typed.Var{Node: typed.Node{Span: at, Type: def.Type}, Def: def}
}

package lower

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A scope is one translation of a piece of the typed tree, at one choice of types.
type scope struct {
	*lowerer
	parent *scope
	name   string // of the enclosing definition, for the functions that are lifted out of it
	// topBody is the whole of the top-level value that this scope translates, if it does.
	topBody typed.Expr

	typeArgs  map[*typed.TypeVar]*core.Type
	seenTypes map[*typed.Type]*core.Type
	vars      map[*typed.Def]*core.Var
	defined   map[*typed.Def]map[string]*core.Func // instances, by core.Key of their type arguments
	constants map[*typed.Def]*constant
}

func (l *lowerer) newScope(parent *scope, name string) *scope {
	return &scope{
		lowerer: l, parent: parent, name: name,
		typeArgs: map[*typed.TypeVar]*core.Type{}, seenTypes: map[*typed.Type]*core.Type{},
		vars: map[*typed.Def]*core.Var{}, defined: map[*typed.Def]map[string]*core.Func{},
		constants: map[*typed.Def]*constant{},
	}
}

func (s *scope) typeOf(t *typed.Type) *core.Type {
	return s.types.Instantiate(t, s.typeArg, s.seenTypes)
}

func (s *scope) typeArg(v *typed.TypeVar) *core.Type {
	for ; s != nil; s = s.parent {
		if t := s.typeArgs[v]; t != nil {
			return t
		}
	}
	return nil
}

func (s *scope) define(defs []*typed.Def) {
	for _, def := range defs {
		s.defined[def] = map[string]*core.Func{}
		if def.IsConstant() {
			s.constants[def] = &constant{global: map[string]*core.Global{}, local: map[string]*core.Var{}}
		}
	}
}

// bind makes def stand for v, and lends v its name.
func (s *scope) bind(def *typed.Def, v *core.Var) {
	if v.Name == "" && v.Lit == nil {
		v.Name = def.Name
	}
	s.vars[def] = v
}

// isValue reports whether def is evaluated where it stands, and shared.
func isValue(def *typed.Def) bool {
	_, isFunction := def.Body.(*typed.Lambda)
	return def.Body != nil && !isFunction && len(def.TypeParams) == 0
}

// mention gives what v stands for: a variable, or else a function to call once it has all its arguments.
func (s *scope) mention(bd *core.Builder, v *typed.Var) (*core.Var, *core.Func) {
	def := v.Def
	if def.Extern != nil || def.Body != nil && (v.Afresh || !isValue(def)) {
		args := make([]*core.Type, len(v.TypeArgs))
		for i, arg := range v.TypeArgs {
			args[i] = s.typeOf(arg)
		}
		home := s
		for home.defined[def] == nil {
			home = home.parent
		}
		if def.IsConstant() && !v.Afresh {
			return home.constantAt(bd, def, args, v.Span), nil
		}
		return nil, home.instance(def, args, v.Span)
	}
	for home := s; home != nil; home = home.parent {
		if local := home.vars[def]; local != nil {
			return local, nil
		}
	}
	return read(bd, s.global(def)), nil
}

func read(bd *core.Builder, g *core.Global) *core.Var {
	value := bd.Add(g.Type, core.Bind{Op: core.OpGlobal, Global: g})
	value.Name = g.Name
	return value
}

// instance gives the function for a definition of this scope. One that is not a Lambda has no parameters.
func (s *scope) instance(def *typed.Def, args []*core.Type, at diag.Span) *core.Func {
	key := core.Key(args)
	if f := s.defined[def][key]; f != nil {
		return f
	}
	if len(args) > 0 {
		s.countInstance(def, args, at)
	}
	inner := s.scopeOf(def, args)
	var f *core.Func
	if lambda, ok := def.Body.(*typed.Lambda); ok {
		f = inner.lambda(lambda)
	} else if def.Extern != nil {
		f = inner.extern(def)
	} else {
		f = s.function(inner.name, def.Span, nil, inner.typeOf(def.Type), func(bd *core.Builder) *core.Var { return inner.expr(bd, def.Body) })
	}
	f.Doc, f.Span = def.Doc, def.Span
	if def.Partial {
		s.prog.Partial, s.prog.MayHang = true, true
	}
	s.defined[def][key] = f
	return f
}

// scopeOf gives a scope for the body of a definition of this one.
func (s *scope) scopeOf(def *typed.Def, args []*core.Type) *scope {
	name := def.Name
	if def.Module != "Prelude" {
		name = qualified(def.Module, name)
	}
	inner := s.newScope(s, name)
	for i, param := range def.TypeParams {
		inner.typeArgs[param] = args[i]
	}
	if s == s.top {
		inner.topBody = def.Body
	}
	return inner
}

func qualified(module, name string) string {
	if module == "" {
		return name
	}
	return module + "." + name
}

// parameters gives variables for the first n parameters of a function type, and the type that remains.
func parameters(t *core.Type, n int) ([]*core.Var, *core.Type) {
	var params []*core.Var
	for ; n != 0 && t.Kind == core.Function; n-- {
		params = append(params, &core.Var{Type: t.Args[0]})
		t = t.Elem()
	}
	return params, t
}

func (s *scope) extern(def *typed.Def) *core.Func {
	params, result := parameters(s.typeOf(def.Type), -1)
	builtin := ""
	if def.Extern.Path == typed.BuiltinPath {
		builtin = def.Extern.Name
	} else {
		s.prog.Partial = true
		for _, param := range params {
			s.expose(param.Type, def.Span)
		}
		s.expose(result, def.Span)
	}
	return s.function(s.name, def.Span, params, result, func(bd *core.Builder) *core.Var {
		nat := s.types.Of(core.Nat)
		timer := func(op core.Op) *core.Var {
			return bd.Op(s.types.Of(core.Later, nat), core.OpWait, bd.Op(s.types.Of(core.Chan, nat), op, params...))
		}
		switch builtin {
		case "Show":
			return bd.Op(result, core.OpShow, params...)
		case "Precedes":
			return s.comparison(bd, total, core.OpLt, params[0], params[1])
		case "SameKey":
			return s.comparison(bd, total, core.OpEq, params[0], params[1])
		case "IsPlain":
			if params[0].Type.Plain() {
				return core.Literal(result, core.CtorTrue)
			}
			return core.Literal(result, core.CtorFalse)
		case "Slide":
			return bd.Op(result, core.OpSlide, params...)
		case "Find":
			return bd.Op(result, core.OpFind, params...)
		case "Insert":
			return bd.Op(result, core.OpInsert, params...)
		case "Remove":
			return bd.Op(result, core.OpRemove, params...)
		case "Note":
			return bd.Op(result, core.OpNote, params...)
		case "Recall":
			return bd.Op(result, core.OpRecall, params...)
		case "Gather":
			return bd.Op(result, core.OpGather, params...)
		case "Now":
			return bd.Op(result, core.OpNow)
		case "Before":
			if s.prog.Source.Stored == nil {
				return bd.Construct(result.Ctors[core.CtorNothing])
			}
			s.expose(result, def.Span)
			return bd.Op(result, core.OpBefore, params...)
		case "Once":
			return timer(core.OpAfter)
		case "Every":
			return timer(core.OpEvery)
		case "After":
			ignore := s.function(s.name, def.Span, []*core.Var{{Type: nat}}, result.Elem(), func(*core.Builder) *core.Var {
				return core.Literal(result.Elem(), 0)
			})
			return bd.Add(result, core.Bind{Op: core.OpThen, Func: ignore, Args: []*core.Var{timer(core.OpAfter)}})
		}
		extern := &core.Extern{Decl: def, Result: result}
		for _, param := range params {
			extern.Params = append(extern.Params, param.Type)
		}
		return bd.Add(result, core.Bind{Op: core.OpExtern, Extern: extern, Args: params})
	})
}

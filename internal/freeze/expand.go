package freeze

import (
	"rizzo2go/internal/ir/typed"
)

// This file writes, in plain Rizzo, each construct for which an engine would make a closure of its own.

func force(d *typed.Def) typed.Expr { return prim(d.Type.Args[0], typed.OpForce, mention(d)) }

// withoutFix gives `let unfold () = (let self = delay (unfold ()) in body) in unfold ()`.
func withoutFix(e *typed.Fix) typed.Expr {
	unit := &typed.Literal{Node: typed.Node{Type: typeOf(typed.KindUnit)}}
	unfold := &typed.Def{Name: "fix", Span: e.Span, Type: typeOf(typed.KindFunc, unit.Type, e.Type)}
	body := &typed.Case{
		Node: e.Node, Subject: delay(call(mention(unfold), unit)),
		Clauses: []typed.Clause{{Patterns: []typed.Pattern{binding(e.Self)}, Body: e.Body}},
	}
	unfold.Body = lambda(body, wildcard(unit.Type))
	return let(call(mention(unfold), unit), unfold)
}

func withoutApplyDelay(e *typed.Prim) typed.Expr {
	f, x := bound("f", e.Args[0]), bound("x", e.Args[1])
	return let(delay(call(force(f), force(x))), f, x)
}

func withWrittenDelay(e *typed.Prim) typed.Expr {
	f := bound("f", e.Args[0])
	return let(then(force(f), e.Args[1]), f)
}

// once is Time.after as the machine has it: a timer that gives the time, like that of Time.every.
var once = &typed.Def{
	Name: "once", Extern: &typed.Extern{Path: typed.BuiltinPath, Name: "Once"},
	Type: typeOf(typed.KindFunc, typeOf(typed.KindNat), typeOf(typed.KindLater, typeOf(typed.KindNat))),
}

func isBuiltin(def *typed.Def, name string) bool {
	return def.Extern != nil && *def.Extern == typed.Extern{Path: typed.BuiltinPath, Name: name}
}

func isAfter(def *typed.Def) bool { return isBuiltin(def, "After") }

func arity(extern *typed.Def) int {
	params, _ := split(extern.Type, -1)
	return len(params)
}

func (s *scope) plainExtern(v *typed.Var) *typed.Var {
	return &typed.Var{Node: s.node(v.Node), Def: v.Def, TypeArgs: s.typesOf(v.TypeArgs)}
}

// extern gives a function that calls an extern, for where that is used as a value.
func (s *scope) extern(v *typed.Var) typed.Expr {
	direct := s.plainExtern(v)
	if arity(v.Def) == 0 {
		return direct
	}
	wrapper := s.derive(derivedKey{v.Def, keyOf(direct.TypeArgs)}, v.Def, direct.Type, func(*typed.Def) *typed.Lambda {
		types, _ := split(direct.Type, arity(v.Def))
		var params []typed.Pattern
		var args []typed.Expr
		for _, t := range types {
			param := variable("arg", t)
			params, args = append(params, binding(param)), append(args, mention(param))
		}
		if isAfter(v.Def) {
			return lambda(then(lambda(s.unitValue(), wildcard(types[0])), call(mention(once), args...)), params...)
		}
		return lambda(call(direct, args...), params...)
	})
	use := mention(wrapper)
	use.Span = v.Span
	return s.mention(use)
}

type derivedKey struct {
	subject any
	types   string
}

// derive gives a closed, monomorphic function at the top level of the source, which write makes when it is first needed.
func (z *freezer) derive(key derivedKey, after *typed.Def, t *typed.Type, write func(self *typed.Def) *typed.Lambda) *typed.Def {
	if z.derived[key] == nil {
		def := &typed.Def{Name: after.Name, Module: after.Module, Span: after.Span, Type: t}
		z.derived[key] = def
		z.top.declare([]*typed.Def{def})
		def.Body = write(def)
	}
	return z.derived[key]
}

// mapping gives `map f` for signals, as the body of self.
func mapping(self *typed.Def, f func(typed.Expr) typed.Expr) *typed.Lambda {
	from, to := self.Type.Args[0], self.Type.Args[1]
	s := variable("s", from)
	head, tail := prim(from.Args[0], typed.OpHead, mention(s)), prim(typeOf(typed.KindLater, from), typed.OpTail, mention(s))
	return lambda(prim(to, typed.OpCons, f(head), then(mention(self), tail)), binding(s))
}

// follower gives the Follower of an output, whose frozen definition is value.
func (z *freezer) follower(o *typed.Output, value *typed.Def) *typed.Def {
	source := value.Type
	if !o.Initial() {
		source = source.Args[0]
	}
	maybe := z.data(z.Maybe, source.Args[0])
	result, node := z.of(typed.KindSig, maybe), typed.Node{Span: value.Span, Type: maybe}
	follow := z.derive(derivedKey{o, ""}, value, z.arrows(result, source), func(self *typed.Def) *typed.Lambda {
		return mapping(self, func(x typed.Expr) typed.Expr {
			return &typed.Construct{Node: node, Ctor: z.Maybe.Ctors[1], Args: []typed.Expr{x}}
		})
	})
	body := call(mention(follow), mention(o.Def))
	if !o.Initial() {
		body = prim(result, typed.OpCons, &typed.Construct{Node: node, Ctor: z.Maybe.Ctors[0]}, then(mention(follow), mention(o.Def)))
	}
	follower := &typed.Def{Name: value.Name, Span: value.Span, Type: result}
	follower.Body = z.top.inside(follower, nil).expr(body)
	return follower
}

package lower

import (
	"slices"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A recursor is one rec, with the fmap functions that pair each recursive position with its result.
//
// The paper's functor F is a type here, in which hole marks the recursive positions.
type recursor struct {
	*scope
	self          *core.Func
	subject, pair *core.Type
	hole          *core.Type
	maps          map[*core.Type]*core.Func
	filled        map[[2]*core.Type]*core.Type
	fallsThrough  bool // an arm that has no matching clause fails to the final wildcards
}

func (s *scope) rec(e *typed.Rec) *core.Func {
	subject, result := s.typeOf(e.Subject.At().Type), s.typeOf(e.Type)
	r := &recursor{
		scope: s, subject: subject, pair: s.types.Of(core.Tuple, subject, result), hole: s.types.Data(&typed.Data{}),
		maps: map[*core.Type]*core.Func{}, filled: map[[2]*core.Type]*core.Type{},
	}
	x := &core.Var{Type: subject}
	own, fallback := s.divide(e.Clauses)
	r.fallsThrough = fallback != nil
	arms := func(bd *core.Builder) *core.Var {
		if subject.Kind == core.Nat {
			return r.onNat(bd, x, own)
		}
		return bd.Match(result, x, func(in *core.Builder, c *core.Ctor) *core.Var { return r.onCtor(in, x, c, own) })
	}
	r.self = s.function(s.name, e.Span, []*core.Var{x}, result, func(bd *core.Builder) *core.Var {
		if !r.fallsThrough {
			return arms(bd)
		}
		rest := func(in *core.Builder) *core.Var { return s.matchClauses(in, result, []*core.Var{x}, fallback) }
		return bd.Add(result, core.Bind{Op: core.OpTry, Cases: []core.Case{{Body: bd.Block(arms)}, {Body: bd.Block(rest)}}})
	})
	return r.self
}

// arm matches the unfolded values against the wildcards, and the clauses that selects keeps.
func (r *recursor) arm(bd *core.Builder, values []*core.Var, clauses []typed.Clause, selects func(typed.Pattern) ([]typed.Pattern, bool)) *core.Var {
	var rows []row
	for _, c := range clauses {
		if isWildcard(c) {
			rows = append(rows, row{make([]typed.Pattern, len(values)), c.Body, c.Guarded})
		} else if patterns, ok := selects(c.Patterns[0]); ok {
			rows = append(rows, row{slices.Clone(patterns), c.Body, c.Guarded})
		}
	}
	if rows == nil {
		return bd.Op(r.self.Result, core.OpFail)
	}
	return matcher{r.newScope(r.scope, r.name), r.self.Result}.match(bd, values, rows, r.fallsThrough)
}

func (r *recursor) onNat(bd *core.Builder, n *core.Var, clauses []typed.Clause) *core.Var {
	zero := bd.Block(func(in *core.Builder) *core.Var {
		return r.arm(in, nil, clauses, func(p typed.Pattern) ([]typed.Pattern, bool) {
			literal, ok := p.(*typed.PatLiteral)
			return nil, ok && literal.Value.Int == 0
		})
	})
	successor := bd.Block(func(in *core.Builder) *core.Var {
		return r.arm(in, []*core.Var{n, r.fmap(in, r.hole, predecessor(in, n))}, clauses, func(p typed.Pattern) ([]typed.Pattern, bool) {
			if suc, ok := p.(*typed.PatSuc); ok {
				return []typed.Pattern{nil, suc.Pred}, true
			}
			return []typed.Pattern{p, nil}, p.(*typed.PatLiteral).Value.Int != 0
		})
	})
	return bd.Add(r.self.Result, core.Bind{
		Op: core.OpSwitch, Args: []*core.Var{n}, Cases: []core.Case{{Lit: core.Literal(n.Type, 0), Body: zero}, {Body: successor}},
	})
}

func (r *recursor) onCtor(bd *core.Builder, x *core.Var, c *core.Ctor, clauses []typed.Clause) *core.Var {
	values := fields(bd, x, c)
	for i, field := range c.Decl.Fields {
		values[i] = r.fmap(bd, r.functor(field.Type, c.Fields[i], map[*typed.Type]*core.Type{}), values[i])
	}
	return r.arm(bd, values, clauses, func(p typed.Pattern) ([]typed.Pattern, bool) {
		ctor := p.(*typed.PatCtor)
		return ctor.Args, ctor.Ctor == c.Decl
	})
}

// functor gives the instance t of a declared field type, with a hole wherever the declaration names its own type.
func (r *recursor) functor(declared *typed.Type, t *core.Type, seen map[*typed.Type]*core.Type) *core.Type {
	switch {
	case declared.Kind == typed.KindData && declared.Data == r.subject.Decl:
		return r.hole
	case len(declared.Args) == 0:
		return t
	case seen[declared] == nil:
		args := make([]*core.Type, len(t.Args))
		for i := range args {
			args[i] = r.functor(declared.Args[i], t.Args[i], seen)
		}
		seen[declared] = r.types.With(t, args)
	}
	return seen[declared]
}

// fill gives f with its holes replaced.
func (r *recursor) fill(f, with *core.Type) *core.Type {
	if f == r.hole {
		return with
	}
	key := [2]*core.Type{f, with}
	if r.filled[key] == nil {
		args := slices.Clone(f.Args)
		for i, arg := range args {
			args[i] = r.fill(arg, with)
		}
		r.filled[key] = r.types.With(f, args)
	}
	return r.filled[key]
}

// fmap pairs each value in a hole of x with its result. A part without holes is passed on as it is.
func (r *recursor) fmap(bd *core.Builder, f *core.Type, x *core.Var) *core.Var {
	if f == r.hole {
		return bd.Construct(r.pair.Ctors[0], x, bd.Call(r.self, x))
	}
	if x.Type == f {
		return x
	}
	if r.maps[f] == nil {
		param := &core.Var{Type: x.Type}
		r.maps[f] = r.function("fmap", r.self.Span, []*core.Var{param}, r.fill(f, r.pair), func(in *core.Builder) *core.Var {
			return r.fmapParts(in, f, param)
		})
	}
	return bd.Call(r.maps[f], x)
}

func (r *recursor) fmapParts(bd *core.Builder, f *core.Type, x *core.Var) *core.Var {
	to := r.fill(f, r.pair)
	switch f.Kind {
	case core.Function:
		arg := &core.Var{Type: f.Args[0]}
		mapped := r.function("fmap", bd.Span, []*core.Var{arg}, to.Elem(), func(in *core.Builder) *core.Var {
			return r.fmap(in, f.Elem(), applyClosure(in, x, arg))
		})
		return bd.Add(to, core.Bind{Op: core.OpClosure, Func: mapped})
	case core.Sig:
		head := r.fmap(bd, f.Elem(), bd.Op(x.Type.Elem(), core.OpHead, x))
		tail := bd.Op(r.types.Of(core.Later, x.Type), core.OpTail, x)
		mapped := bd.Add(r.types.Of(core.Later, to), core.Bind{Op: core.OpThen, Func: r.maps[f], Args: []*core.Var{tail}})
		return bd.Op(to, core.OpCons, head, mapped)
	}
	return bd.Match(to, x, func(in *core.Builder, c *core.Ctor) *core.Var {
		values := fields(in, x, c)
		for i, part := range f.Ctors[c.Index].Fields {
			values[i] = r.fmap(in, part, values[i])
		}
		return in.Construct(to.Ctors[c.Index], values...)
	})
}

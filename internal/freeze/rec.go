package freeze

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A recursor writes one rec as local functions. The paper's functor is a type here, in which hole marks the recursive places.
type recursor struct {
	*types
	self                *typed.Def
	subject, pair, hole *typed.Type
	maps                map[*typed.Type]*typed.Def
	defs                []*typed.Def
}

// withoutRec is for a rec whose subject may hold its recursive places inside functions or signals. It unrolls the subject
// into a data type of its own, with the same constructors, and matches the clauses against that.
func (s *scope) withoutRec(e *typed.Rec, subject *typed.Type) typed.Expr {
	result := s.typeOf(e.Type)
	r := &recursor{
		types: s.types, subject: subject, pair: s.of(typed.KindTuple, subject, result), hole: s.data(&typed.Data{}),
		self: &typed.Def{Name: s.within.Name, Span: e.Span, Type: s.arrows(result, subject)}, maps: map[*typed.Type]*typed.Def{},
	}
	unrolled := &typed.Data{Name: subject.Data.Name + "Unrolled"}
	layer := typed.Node{Span: e.Span, Type: s.data(unrolled)}
	for _, c := range subject.Data.Ctors {
		ctor := &typed.Ctor{Name: c.Name, Data: unrolled, Index: c.Index}
		for _, functor := range s.fieldsWith(subject, c, r.hole) {
			ctor.Fields = append(ctor.Fields, typed.Field{Type: r.fill(functor, r.pair)})
		}
		unrolled.Ctors = append(unrolled.Ctors, ctor)
	}
	x := variable("x", subject)
	unroll := r.mapFields(x, layer, func(c *typed.Ctor) (*typed.Ctor, []*typed.Type) {
		return unrolled.Ctors[c.Index], s.fieldsWith(subject, c, r.hole)
	})
	clauses := slices.Clone(e.Clauses)
	for i, c := range clauses {
		clauses[i].Patterns = []typed.Pattern{wildcard(layer.Type)}
		if p, ok := c.Patterns[0].(*typed.PatCtor); ok {
			clauses[i].Patterns[0] = &typed.PatCtor{Node: layer, Ctor: unrolled.Ctors[p.Ctor.Index], Args: p.Args}
		}
	}
	r.self.Body = lambda(&typed.Case{Node: e.Node, Subject: unroll, Clauses: clauses}, binding(x))
	return let(call(mention(r.self), e.Subject), append(r.defs, r.self)...)
}

func (r *recursor) fill(functor, with *typed.Type) *typed.Type {
	return r.substitute(functor, func(part *typed.Type) *typed.Type {
		if part == r.hole {
			return with
		}
		return nil
	}, map[*typed.Type]*typed.Type{})
}

// mapFields matches x, and maps each field by its functor into the constructor that target gives.
func (r *recursor) mapFields(x *typed.Def, result typed.Node, target func(*typed.Ctor) (*typed.Ctor, []*typed.Type)) typed.Expr {
	match := &typed.Case{Node: result, Subject: mention(x)}
	for _, c := range ctors(x.Type) {
		to, functors := target(c)
		var parts []typed.Pattern
		var mapped []typed.Expr
		for _, functor := range functors {
			field := variable("field", r.fill(functor, r.subject))
			parts, mapped = append(parts, binding(field)), append(mapped, r.fmap(functor, mention(field)))
		}
		from := typed.Node{Type: x.Type}
		clause := typed.Clause{Patterns: []typed.Pattern{&typed.PatTuple{Node: from, Items: parts}}, Body: &typed.Tuple{Node: result, Items: mapped}}
		if c != nil {
			clause.Patterns[0], clause.Body = &typed.PatCtor{Node: from, Ctor: c, Args: parts}, &typed.Construct{Node: result, Ctor: to, Args: mapped}
		}
		match.Clauses = append(match.Clauses, clause)
	}
	return match
}

// fmap pairs each value in a hole of x with its result.
func (r *recursor) fmap(functor *typed.Type, x typed.Expr) typed.Expr {
	from, to := r.fill(functor, r.subject), r.fill(functor, r.pair)
	if from == functor {
		return x
	}
	if r.maps[functor] == nil {
		f := &typed.Def{Name: "fmap", Span: r.self.Span, Type: r.arrows(to, from)}
		r.maps[functor], r.defs = f, append(r.defs, f)
		f.Body = r.fmapBody(f, functor, typed.Node{Span: f.Span, Type: to})
	}
	return call(mention(r.maps[functor]), x)
}

func (r *recursor) fmapBody(f *typed.Def, functor *typed.Type, result typed.Node) *typed.Lambda {
	x := variable("x", f.Type.Args[0])
	switch {
	case functor == r.hole:
		return lambda(&typed.Tuple{Node: result, Items: []typed.Expr{mention(x), call(mention(r.self), mention(x))}}, binding(x))
	case functor.Kind == typed.KindFunc:
		arg := variable("arg", functor.Args[0])
		return lambda(lambda(r.fmap(functor.Args[1], call(mention(x), mention(arg))), binding(arg)), binding(x))
	case functor.Kind == typed.KindSig:
		return mapping(f, func(head typed.Expr) typed.Expr { return r.fmap(functor.Args[0], head) })
	}
	return lambda(r.mapFields(x, result, func(c *typed.Ctor) (*typed.Ctor, []*typed.Type) { return c, r.fields(functor, c) }), binding(x))
}

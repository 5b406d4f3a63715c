package recursion

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A source is a value that is matched, named or passed. Sizes matter only in cycles, so each is worked out when first
// needed.
type source struct {
	size    size
	measure func() size // nil once it has been called

	expr  typed.Expr // if it is the value of one
	facts *fact
}

// get gives the size. To a measure that needs its own result, nothing is known.
func (s *source) get() size {
	if s == nil {
		return size{}
	}
	if measure := s.measure; measure != nil {
		s.measure = nil
		s.size = measure()
	}
	return s.size
}

func lazily(measure func() size) *source { return &source{measure: measure} }

func (g *Graph) sourceOf(e typed.Expr, facts *fact) *source {
	return &source{measure: func() size { return g.sizeOf(e, facts) }, expr: e, facts: facts}
}

func (g *Graph) sourcesOf(exprs []typed.Expr, facts *fact) []*source {
	sources := make([]*source, len(exprs))
	for i, e := range exprs {
		sources[i] = g.sourceOf(e, facts)
	}
	return sources
}

// A fact says that a value matched a pattern, so that rebuilding the pattern gives a value of the same size.
type fact struct {
	pattern typed.Pattern
	value   *source
	outer   *fact
}

// bind records the source of each variable in a pattern, and adds what the match shows to facts.
func (g *Graph) bind(pattern typed.Pattern, value *source, facts *fact) *fact {
	switch p := pattern.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			g.sources[p.Def] = value
		}
		return facts
	case *typed.PatTuple:
		for i, item := range p.Items {
			facts = g.bind(item, lazily(func() size { return g.component(value.get(), i) }), facts)
		}
	case *typed.PatCtor:
		for i, arg := range p.Args {
			facts = g.bind(arg, lazily(func() size { return g.field(value.get(), p.Ctor, i) }), facts)
		}
	case *typed.PatSuc:
		facts = g.bind(p.Pred, lazily(func() size { return value.get().inside() }), facts)
	case *typed.PatSignal: // the tail gets no size
		facts = g.bind(p.Head, lazily(func() size { return g.element(value.get(), 0) }), facts)
	}
	return &fact{pattern, value, facts}
}

// sizeOf gives what is known about the value of an expression.
func (g *Graph) sizeOf(expr typed.Expr, facts *fact) size {
	var s size
	switch e := expr.(type) {
	case *typed.Var:
		return g.sources[e.Def].get()
	case *typed.Apply:
		function, args := spine(e)
		return g.sizeOfCall(function, g.sourcesOf(args, facts), facts)
	case *typed.Let:
		return g.sizeOf(e.Body, facts)
	case *typed.Case:
		return g.sizeOfClauses(e.Clauses)
	case *typed.Tuple:
		s.parts = g.sizesOf(e.Items, facts)
	case *typed.Construct:
		fields := g.sourcesOf(e.Args, facts)
		s.elements = g.useOfCtor(e.Ctor, fields).result().elements
		if first := partIndex(e.Ctor); first >= 0 {
			s.parts = make([]size, first)
			for _, field := range fields {
				s.parts = append(s.parts, field.get())
			}
		}
	case *typed.List:
		s.elements = []size{g.anyOf(g.sizesOf(e.Items, facts))}
	case *typed.Prim:
		switch {
		case e.Op == typed.OpHead:
			return g.element(g.sizeOf(e.Args[0], facts), 0)
		case e.Op == typed.OpAppend && e.Type.Kind == typed.KindData:
			sides := g.sizesOf(e.Args, facts)
			s.elements = []size{g.either(g.element(sides[0], 0), g.element(sides[1], 0))}
		}
	}
	for f := facts; f != nil; f = f.outer {
		if g.budget--; rebuilds(expr, f.pattern) {
			s = g.both(s, f.value.get())
		}
	}
	return s
}

func (g *Graph) sizesOf(exprs []typed.Expr, facts *fact) []size {
	sizes := make([]size, len(exprs))
	for i, e := range exprs {
		sizes[i] = g.sizeOf(e, facts)
	}
	return sizes
}

// sizeOfClauses gives what holds for the result whichever clause is taken.
func (g *Graph) sizeOfClauses(clauses []typed.Clause) size {
	var sizes []size
	for i := range clauses {
		c := &clauses[i]
		if _, noResult := c.Body.(*typed.Unmatched); !noResult {
			sizes = append(sizes, g.sizeOf(c.Body, g.factsIn[c]))
		}
	}
	return g.anyOf(sizes)
}

// sizeOfResult gives what is known about the result of a function that is passed as an argument, and only ever gets args.
func (g *Graph) sizeOfResult(callback *source, args []*source) size {
	if callback.expr == nil {
		return size{}
	}
	if lambda, ok := callback.expr.(*typed.Lambda); ok && len(lambda.Clauses[0].Patterns) == len(args) {
		return g.sizeOfClauses(lambda.Clauses)
	}
	function, first := spine(callback.expr)
	return g.sizeOfCall(function, append(g.sourcesOf(first, callback.facts), args...), callback.facts)
}

// sizeOfCall gives what the function's own size, its type and its body each show about its result.
func (g *Graph) sizeOfCall(function typed.Expr, args []*source, facts *fact) size {
	// Type formation keeps a function in a field from giving anything as large as what holds it.
	s := size{bounds: g.sizeOf(function, facts).bounds}
	v, ok := function.(*typed.Var)
	if !ok {
		return s
	}
	if use := g.useOf(v.Def, args); use != nil {
		s = g.both(s, use.result())
	}
	if n := g.nodeOf[v.Def]; n != nil && n.result != nil && len(args) == n.arity {
		given := map[slot]size{}
		for i, arg := range args {
			g.match(n.params[i].get(), arg.get(), true, func(to slot, s size) { given[to] = s })
		}
		s = g.both(s, g.substitute(n.result.get(), given))
	}
	return s
}

// rebuilds reports whether an expression is the pattern written again.
func rebuilds(expr typed.Expr, pattern typed.Pattern) bool {
	switch p := pattern.(type) {
	case *typed.PatAny:
		e, ok := expr.(*typed.Var)
		return ok && e.Def == p.Def
	case *typed.PatLiteral:
		e, ok := expr.(*typed.Literal)
		return ok && e.Value == p.Value && e.Type.Kind == p.Type.Kind
	case *typed.PatSuc:
		e, ok := expr.(*typed.Prim)
		if !ok || e.Op != typed.OpAdd {
			return false
		}
		one, ok := e.Args[1].(*typed.Literal)
		return ok && one.Value.Int == 1 && rebuilds(e.Args[0], p.Pred)
	case *typed.PatTuple:
		e, ok := expr.(*typed.Tuple)
		return ok && slices.EqualFunc(e.Items, p.Items, rebuilds)
	case *typed.PatSignal:
		e, ok := expr.(*typed.Prim)
		return ok && e.Op == typed.OpCons && rebuilds(e.Args[0], p.Head) && rebuilds(e.Args[1], p.Tail)
	case *typed.PatCtor:
		if e, ok := expr.(*typed.List); ok {
			return rebuildsList(e, p)
		}
		e, ok := expr.(*typed.Construct)
		return ok && e.Ctor == p.Ctor && slices.EqualFunc(e.Args, p.Args, rebuilds)
	}
	return false
}

func rebuildsList(list *typed.List, p *typed.PatCtor) bool {
	if p.Ctor.Data != list.Type.Data {
		return false
	}
	for _, item := range list.Items {
		if len(p.Args) == 0 || !rebuilds(item, p.Args[0]) {
			return false
		}
		var ok bool
		if p, ok = p.Args[1].(*typed.PatCtor); !ok {
			return false
		}
	}
	return len(p.Args) == 0
}

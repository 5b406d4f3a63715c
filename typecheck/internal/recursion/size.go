package recursion

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A slot is something whose size is tracked around a cycle: a parameter of a node, or a component of one that is a tuple.
type slot int

type param struct {
	whole slot
	parts []slot
}

func (g *Graph) newParam(position int, t *typed.Type) param {
	newSlot := func() slot {
		g.positions = append(g.positions, position)
		return slot(len(g.positions) - 1)
	}
	p := param{whole: newSlot()}
	if t.Kind == typed.KindTuple {
		for range t.Args {
			p.parts = append(p.parts, newSlot())
		}
	}
	return p
}

// A bound says that a value is no larger than a slot, or if strict, smaller.
type bound struct {
	slot   slot
	strict bool
}

// A size is what is known about a value, and for a tuple, about each component.
type size struct {
	bounds []bound
	parts  []size
}

func (p param) size() size {
	s := size{bounds: []bound{{slot: p.whole}}}
	for _, part := range p.parts {
		s.parts = append(s.parts, size{bounds: []bound{{slot: part}}})
	}
	return s
}

// component gives the size of the i-th component of a tuple.
func (s size) component(i int) size {
	if s.parts == nil {
		return s
	}
	return size{bounds: slices.Concat(s.parts[i].bounds, s.bounds), parts: s.parts[i].parts}
}

// inside gives the size of a field, a predecessor or a signal's current value.
func (s size) inside() size {
	var inner size
	for _, b := range s.bounds {
		inner.bounds = append(inner.bounds, bound{b.slot, true})
	}
	return inner
}

// A source is a value that is matched or named. Sizes matter only in cycles, so each is worked out when first needed.
type source struct {
	size  size
	known bool

	expr  typed.Expr // if it is the value of an expression
	facts *fact

	whole     *source // if it is a part of another value
	component int     // of a tuple, or else -1
}

// A fact says that a value matched a pattern, so that rebuilding the pattern gives a value of the same size.
type fact struct {
	pattern typed.Pattern
	value   *source
	outer   *fact
}

// bind records the source of each variable in a pattern, and adds what the match shows to facts.
func (g *Graph) bind(pattern typed.Pattern, value *source, facts *fact) *fact {
	var fields []typed.Pattern
	switch p := pattern.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			g.sources[p.Def] = value
		}
		return facts
	case *typed.PatTuple:
		for i, item := range p.Items {
			facts = g.bind(item, &source{whole: value, component: i}, facts)
		}
	case *typed.PatCtor:
		fields = p.Args
	case *typed.PatSuc:
		fields = []typed.Pattern{p.Pred}
	case *typed.PatSignal: // the tail gets no size
		fields = []typed.Pattern{p.Head}
	}
	inside := &source{whole: value, component: -1}
	for _, field := range fields {
		facts = g.bind(field, inside, facts)
	}
	return &fact{pattern, value, facts}
}

func (g *Graph) sizeOfSource(s *source) size {
	switch {
	case s == nil:
		return size{}
	case s.known:
	case s.expr != nil:
		s.size = g.sizeOf(s.expr, s.facts)
	case s.component < 0:
		s.size = g.sizeOfSource(s.whole).inside()
	default:
		s.size = g.sizeOfSource(s.whole).component(s.component)
	}
	s.known = true
	return s.size
}

// sizeOf gives what is known about the value of an expression.
func (g *Graph) sizeOf(expr typed.Expr, facts *fact) size {
	var s size
	switch e := expr.(type) {
	case *typed.Var:
		return g.sizeOfSource(g.sources[e.Def])
	case *typed.Apply: // type formation keeps a function in a field from giving anything as large as what holds it
		return size{bounds: g.sizeOf(e.Func, facts).bounds}
	case *typed.Let:
		return g.sizeOf(e.Body, facts)
	case *typed.Case:
		if len(e.Clauses) == 1 { // a field access or a pattern binding
			return g.sizeOf(e.Clauses[0].Body, facts)
		}
		return s
	case *typed.Tuple:
		for _, item := range e.Items {
			s.parts = append(s.parts, g.sizeOf(item, facts))
		}
	case *typed.Prim:
		if e.Op == typed.OpHead {
			return g.sizeOf(e.Args[0], facts).inside()
		}
	}
	for f := facts; f != nil; f = f.outer {
		if g.budget--; rebuilds(expr, f.pattern) {
			s.bounds = append(s.bounds, g.sizeOfSource(f.value).bounds...)
		}
	}
	slices.SortFunc(s.bounds, func(a, b bound) int { return int(a.slot - b.slot) })
	s.bounds = slices.Compact(s.bounds)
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

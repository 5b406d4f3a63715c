package freeze

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/typed"
)

// expr copies an expression. Functions in the copy still mention the variables around them, until they are lifted.
func (s *scope) expr(e typed.Expr) typed.Expr {
	node := s.node(e.At())
	if s.unused[e] {
		return &typed.Prim{Node: node, Op: typed.OpUnused}
	}
	switch e := e.(type) {
	case *typed.Literal:
		return &typed.Literal{Node: node, Value: e.Value}
	case *typed.Var:
		return s.mention(e)
	case *typed.Lambda:
		return s.lambda(e)
	case *typed.Apply:
		return s.apply(e, node)
	case *typed.Let:
		return s.let(e, node)
	case *typed.Case:
		return s.match(e, node)
	case *typed.Unmatched:
		return &typed.Unmatched{Node: node}
	case *typed.Rec:
		if subject := s.typeOf(e.Subject.At().Type); !s.plain(subject) {
			return s.expr(s.withoutRec(e, subject))
		}
		return &typed.Rec{Node: node, Subject: s.expr(e.Subject), Clauses: s.clauses(e.Clauses, false)}
	case *typed.Fix:
		return s.expr(withoutFix(e))
	case *typed.Delay:
		return &typed.Delay{Node: node, Body: call(s.lambda(s.thunk(e.Body)), s.unitValue())}
	case *typed.Construct:
		return &typed.Construct{Node: node, Ctor: e.Ctor, Args: s.exprs(e.Args)}
	case *typed.Tuple:
		return &typed.Tuple{Node: node, Items: s.exprs(e.Items)}
	case *typed.List:
		return &typed.List{Node: node, Items: s.exprs(e.Items)}
	case *typed.Prim:
		return s.prim(e, node)
	}
	panic(fmt.Sprintf("freeze: unknown expression %T", e))
}

func (s *scope) exprs(source []typed.Expr) (copies []typed.Expr) {
	for _, e := range source {
		copies = append(copies, s.expr(e))
	}
	return copies
}

func (s *scope) apply(e *typed.Apply, node typed.Node) typed.Expr {
	f, args := e.Func, e.Args
	for inner, ok := f.(*typed.Apply); ok; inner, ok = f.(*typed.Apply) {
		f, args = inner.Func, slices.Concat(inner.Args, args)
	}
	if v, ok := f.(*typed.Var); ok && v.Def.Extern != nil && len(args) >= arity(v.Def) && !isAfter(v.Def) {
		return &typed.Apply{Node: node, Func: s.plainExtern(v), Args: s.exprs(args)}
	}
	return &typed.Apply{Node: node, Func: s.expr(f), Args: s.exprs(args)}
}

// let leaves out the functions, which are copied where they are first mentioned and end up at the top level.
func (s *scope) let(e *typed.Let, node typed.Node) typed.Expr {
	inner := s.newScope(s, s.owner)
	inner.declare(e.Defs)
	for _, def := range e.Defs {
		if isValue(def) && len(def.TypeParams) == 0 && !s.unused[def.Body] {
			inner.value(def, nil)
		}
	}
	body := inner.expr(e.Body)
	if defs := inner.values(e.Defs); len(defs) > 0 {
		return &typed.Let{Node: node, Defs: defs, Body: body}
	}
	return body
}

func (s *scope) match(e *typed.Case, node typed.Node) typed.Expr {
	if !s.unused[e.Subject] {
		return &typed.Case{Node: node, Subject: s.expr(e.Subject), Clauses: s.clauses(e.Clauses, true)}
	}
	clauses := slices.Clone(e.Clauses)
	for i := range clauses {
		clauses[i].Patterns = []typed.Pattern{wildcard(s.unit)}
	}
	return &typed.Case{Node: node, Subject: s.unitValue(), Clauses: s.clauses(clauses, true)}
}

func (s *scope) prim(e *typed.Prim, node typed.Node) typed.Expr {
	switch e.Op {
	case typed.OpApplyDelay:
		return s.expr(withoutApplyDelay(e))
	case typed.OpApplyLater:
		written, ok := e.Args[0].(*typed.Delay)
		if !ok {
			return s.expr(withWrittenDelay(e))
		}
		f := &typed.Delay{Node: s.node(written.Node), Body: s.lambda(unary(written.Body))}
		return &typed.Prim{Node: node, Op: e.Op, Args: []typed.Expr{f, s.expr(e.Args[1])}}
	}
	return &typed.Prim{Node: node, Op: e.Op, Args: s.exprs(e.Args)}
}

// clauses copies the arms of a match. With simplify, a pattern that neither tests nor binds anything becomes a wildcard.
func (s *scope) clauses(source []typed.Clause, simplify bool) (copies []typed.Clause) {
	for _, c := range source {
		clause := typed.Clause{Patterns: s.patterns(c.Patterns), Guarded: c.Guarded}
		clause.Body = s.expr(c.Body)
		for i, p := range clause.Patterns {
			if simplified := s.withoutUnused(p); simplify {
				clause.Patterns[i] = simplified
			}
		}
		copies = append(copies, clause)
	}
	return copies
}

func (s *scope) patterns(source []typed.Pattern) (copies []typed.Pattern) {
	for _, p := range source {
		copies = append(copies, s.pattern(p))
	}
	return copies
}

func (s *scope) pattern(p typed.Pattern) typed.Pattern {
	switch node := s.node(p.At()); p := p.(type) {
	case *typed.PatAny:
		if p.Def == nil {
			return &typed.PatAny{Node: node}
		}
		return &typed.PatAny{Node: node, Def: s.bind(p.Def)}
	case *typed.PatLiteral:
		return &typed.PatLiteral{Node: node, Value: p.Value}
	case *typed.PatSuc:
		return &typed.PatSuc{Node: node, Pred: s.pattern(p.Pred)}
	case *typed.PatTuple:
		return &typed.PatTuple{Node: node, Items: s.patterns(p.Items)}
	case *typed.PatCtor:
		return &typed.PatCtor{Node: node, Ctor: p.Ctor, Args: s.patterns(p.Args)}
	case *typed.PatSignal:
		return &typed.PatSignal{Node: node, Head: s.pattern(p.Head), Tail: s.pattern(p.Tail).(*typed.PatAny)}
	}
	panic(fmt.Sprintf("freeze: unknown pattern %T", p))
}

// withoutUnused clears the variables of a copied pattern that its clause has not mentioned, in place. It gives a wildcard
// if the pattern then needs nothing of its value, and otherwise the pattern.
func (s *scope) withoutUnused(p typed.Pattern) typed.Pattern {
	needed := false
	simplify := func(parts []typed.Pattern) {
		for i, part := range parts {
			parts[i] = s.withoutUnused(part)
			variable, ok := parts[i].(*typed.PatAny)
			needed = needed || !ok || variable.Def != nil
		}
	}
	switch p := p.(type) {
	case *typed.PatAny:
		needed = p.Def != nil && s.locals[p.Def].mentioned
	case *typed.PatLiteral:
		needed = true
	case *typed.PatSuc:
		p.Pred, needed = s.withoutUnused(p.Pred), true
	case *typed.PatTuple:
		simplify(p.Items)
	case *typed.PatCtor:
		needed = len(p.Ctor.Data.Ctors) > 1
		simplify(p.Args)
	case *typed.PatSignal:
		parts := []typed.Pattern{p.Head, p.Tail}
		simplify(parts)
		p.Head, p.Tail = parts[0], parts[1].(*typed.PatAny)
	}
	if needed {
		return p
	}
	return &typed.PatAny{Node: p.At()}
}

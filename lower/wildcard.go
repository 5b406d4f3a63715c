package lower

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A rec has an arm for each constructor, and a wildcard clause belongs to them all. Its body must still be translated
// only once, or nested recs would grow exponentially.

func isWildcard(c typed.Clause) bool {
	_, wild := c.Patterns[0].(*typed.PatAny)
	return wild
}

// divide gives the clauses that a rec's arms try, and the final wildcards to which they all fall through, if any can.
func (s *scope) divide(clauses []typed.Clause) (own, fallback []typed.Clause) {
	catchAll := slices.IndexFunc(clauses, func(c typed.Clause) bool { return isWildcard(c) && !c.Guarded })
	if catchAll >= 0 {
		clauses = clauses[:catchAll+1]
	}
	end := len(clauses)
	for end > 0 && isWildcard(clauses[end-1]) {
		end--
	}
	own = slices.Clone(clauses[:end])
	for i, c := range own {
		if isWildcard(c) {
			own[i].Body = s.shareGuards(c.Body)
		}
	}
	if catchAll < 0 {
		return own, nil
	}
	return own, clauses[end:]
}

// shareGuards moves a guarded body into a function that gives nothing if the guards fail, and gives a short body that
// does the same by calling it.
func (s *scope) shareGuards(body typed.Expr) typed.Expr {
	at, decl := body.At(), s.prog.Source.Builtins.Maybe
	nothing, just := decl.Ctors[0], decl.Ctors[1]
	plain := typed.Node{Span: at.Span, Type: at.Type}
	maybe := typed.Node{Span: at.Span, Type: &typed.Type{Kind: typed.KindData, Data: decl, Args: []*typed.Type{at.Type}}}
	var optional func(typed.Expr) typed.Expr
	optional = func(e typed.Expr) typed.Expr {
		switch e := e.(type) {
		case *typed.Let:
			return &typed.Let{Node: maybe, Defs: e.Defs, Body: optional(e.Body)}
		case *typed.Case:
			holds, fails := e.Clauses[0], e.Clauses[1]
			holds.Body, fails.Body = &typed.Construct{Node: maybe, Ctor: just, Args: []typed.Expr{holds.Body}}, optional(fails.Body)
			return &typed.Case{Node: maybe, Subject: e.Subject, Clauses: []typed.Clause{holds, fails}}
		}
		return &typed.Construct{Node: maybe, Ctor: nothing}
	}
	shared, result := &typed.Def{Name: s.name, Span: at.Span, Type: maybe.Type, Body: optional(body)}, &typed.Def{Type: at.Type}
	s.define([]*typed.Def{shared})
	found := &typed.PatCtor{Node: maybe, Ctor: just, Args: []typed.Pattern{&typed.PatAny{Node: plain, Def: result}}}
	return &typed.Case{Node: plain, Subject: &typed.Var{Node: maybe, Def: shared, Afresh: true}, Clauses: []typed.Clause{
		{Patterns: []typed.Pattern{found}, Body: &typed.Var{Node: plain, Def: result}},
		{Patterns: []typed.Pattern{&typed.PatCtor{Node: maybe, Ctor: nothing}}, Body: &typed.Unmatched{Node: plain}},
	}}
}

package interp

import "rizzo2go/internal/ir/typed"

// choose gives the body of the first clause that matches args, and scope with that clause's variables.
func (m *Machine) choose(clauses []typed.Clause, scope *env, args ...value) (typed.Expr, *env) {
	for _, c := range clauses {
		body := c.Body
		inner, ok := m.matchAll(c.Patterns, args, scope)
		if ok && c.Guarded {
			body, inner, ok = m.tryGuards(body, inner)
		}
		if ok {
			return body, inner
		}
	}
	panic(faultf("%s: no clause matches", clauses[0].Body.At().Span))
}

// tryGuards evaluates a clause's where and then its guards, and gives the result of the first that holds, unevaluated.
func (m *Machine) tryGuards(guards typed.Expr, scope *env) (typed.Expr, *env, bool) {
	if where, ok := guards.(*typed.Let); ok {
		guards, scope = where.Body, m.define(where.Defs, scope)
	}
	for guard, ok := guards.(*typed.Case); ok; guard, ok = guards.(*typed.Case) {
		if _, holds := m.match(guard.Clauses[0].Patterns[0], m.eval(guard.Subject, scope), scope); holds {
			return guard.Clauses[0].Body, scope, true
		}
		guards = guard.Clauses[1].Body
	}
	return nil, nil, false
}

func (m *Machine) matchAll(patterns []typed.Pattern, values []value, scope *env) (*env, bool) {
	for i, p := range patterns {
		var ok bool
		if scope, ok = m.match(p, values[i], scope); !ok {
			return nil, false
		}
	}
	return scope, true
}

func (m *Machine) match(p typed.Pattern, v value, scope *env) (*env, bool) {
	if _, unused := v.(dropped); unused {
		return scope, true
	}
	switch p := p.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			scope = scope.bind(p.Def, v)
		}
		return scope, true
	case *typed.PatLiteral:
		return scope, equalsConstant(v, p.Value)
	case *typed.PatSuc:
		if s, ok := v.(*unrolledSuc); ok {
			return m.match(p.Pred, s.pair, scope)
		}
		if v.(nat) == 0 {
			return nil, false
		}
		return m.match(p.Pred, v.(nat)-1, scope)
	case *typed.PatTuple:
		return m.matchAll(p.Items, v.(*compound).fields, scope)
	case *typed.PatCtor:
		if v.(*compound).ctor != p.Ctor {
			return nil, false
		}
		return m.matchAll(p.Args, v.(*compound).fields, scope)
	case *typed.PatSignal:
		l := v.(*signal)
		scope, _ = m.match(p.Tail, &tailOf{l}, scope)
		return m.match(p.Head, m.read(l).head, scope)
	}
	panic(faultf("no rule matches a %T", p))
}

func equalsConstant(v value, c typed.Constant) bool {
	switch v := v.(type) {
	case int64:
		return v == c.Int
	case nat:
		return int64(v) == c.Int
	case *unrolledSuc:
		return int64(v.n) == c.Int
	case rune:
		return int64(v) == c.Int
	case float64:
		return v == c.Float
	case string:
		return v == c.Text
	}
	return true // ()
}

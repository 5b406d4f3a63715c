package lower

import (
	"slices"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A row is a clause part of the way through matching. A nil pattern matches anything.
type row struct {
	patterns []typed.Pattern
	body     typed.Expr
	guarded  bool // the body may fail
}

func unguarded(r row) bool { return !r.guarded }

// A matcher compiles rows to a backtracking automaton. The leading rows that all test one column share a Switch, and the
// rows after them are its Try's second case, so no row is compiled twice. The rows after a guarded one are such a case too.
type matcher struct {
	*scope
	result *core.Type
}

func (s *scope) matchClauses(bd *core.Builder, result *core.Type, values []*core.Var, clauses []typed.Clause) *core.Var {
	rows := make([]row, len(clauses))
	for i, c := range clauses {
		rows[i] = row{slices.Clone(c.Patterns), c.Body, c.Guarded}
	}
	return matcher{s, result}.match(bd, values, rows, false)
}

// match takes the first row that matches. Unless mayFail is set, an unguarded one is known to.
func (m matcher) match(bd *core.Builder, values []*core.Var, rows []row, mayFail bool) *core.Var {
	for !mayFail && rows[len(rows)-1].guarded { // so it is never reached
		rows = rows[:len(rows)-1]
	}
	m.bindVariables(values, rows)
	col := slices.IndexFunc(rows[0].patterns, func(p typed.Pattern) bool { return p != nil })
	if col < 0 {
		body := func(in *core.Builder) *core.Var { return m.expr(in, rows[0].body) }
		if !rows[0].guarded || len(rows) == 1 {
			return body(bd)
		}
		return m.try(bd, body, values, rows[1:], mayFail)
	}
	x := values[col]
	if x.Type.Kind == core.Sig {
		parts := []*core.Var{bd.Op(x.Type.Elem(), core.OpHead, x), bd.Op(m.types.Of(core.Later, x.Type), core.OpTail, x)}
		return m.descend(bd, values, rows, col, parts, mayFail)
	}
	if len(x.Type.Ctors) == 1 {
		return m.descend(bd, values, rows, col, fields(bd, x, x.Type.Ctors[0]), mayFail)
	}
	split := slices.IndexFunc(rows, func(r row) bool { return r.patterns[col] == nil })
	if split < 0 {
		return m.branch(bd, values, rows, col, mayFail)
	}
	first := func(in *core.Builder) *core.Var { return m.branch(in, values, rows[:split], col, true) }
	return m.try(bd, first, values, rows[split:], mayFail)
}

// try goes on with the rest of the rows if first fails.
func (m matcher) try(bd *core.Builder, first func(*core.Builder) *core.Var, values []*core.Var, rest []row, mayFail bool) *core.Var {
	return bd.Add(m.result, core.Bind{Op: core.OpTry, Cases: []core.Case{
		{Body: bd.Block(first)},
		{Body: bd.Block(func(in *core.Builder) *core.Var { return m.match(in, values, rest, mayFail) })},
	}})
}

func (m matcher) bindVariables(values []*core.Var, rows []row) {
	for _, r := range rows {
		for i, p := range r.patterns {
			if variable, ok := p.(*typed.PatAny); ok {
				if variable.Def != nil {
					m.bind(variable.Def, values[i])
				}
				r.patterns[i] = nil
			}
		}
	}
}

func fields(bd *core.Builder, x *core.Var, c *core.Ctor) []*core.Var {
	parts := make([]*core.Var, len(c.Fields))
	for i := range parts {
		parts[i] = bd.Field(x, c, i)
	}
	return parts
}

// descend replaces a column, whose outermost form is known to match, by its parts.
func (m matcher) descend(bd *core.Builder, values []*core.Var, rows []row, col int, parts []*core.Var, mayFail bool) *core.Var {
	inner := make([]row, len(rows))
	for i, r := range rows {
		inner[i] = row{slices.Concat(r.patterns[:col], subpatterns(r.patterns[col], len(parts)), r.patterns[col+1:]), r.body, r.guarded}
	}
	return m.match(bd, slices.Concat(values[:col], parts, values[col+1:]), inner, mayFail)
}

// subpatterns gives the n patterns inside p. A literal has one only when it is being read as a successor.
func subpatterns(p typed.Pattern, n int) []typed.Pattern {
	switch p := p.(type) {
	case *typed.PatCtor:
		return p.Args
	case *typed.PatTuple:
		return p.Items
	case *typed.PatSignal:
		return []typed.Pattern{p.Head, p.Tail}
	case *typed.PatSuc:
		return []typed.Pattern{p.Pred}
	case *typed.PatLiteral:
		if n == 1 {
			return []typed.Pattern{&typed.PatLiteral{Node: p.Node, Value: typed.Constant{Int: p.Value.Int - 1}}}
		}
	}
	return make([]typed.Pattern, n)
}

// A test is what one arm of a Switch asks of its subject.
type test struct {
	ctor      *core.Ctor
	literal   typed.Constant
	successor bool
}

// branch switches on a column in which every row has a test.
func (m matcher) branch(bd *core.Builder, values []*core.Var, rows []row, col int, mayFail bool) *core.Var {
	x := values[col]
	unary := slices.ContainsFunc(rows, func(r row) bool { _, ok := r.patterns[col].(*typed.PatSuc); return ok })
	var tests []test
	rowsOf := map[test][]row{}
	for _, r := range rows {
		t := testOf(r.patterns[col], x.Type, unary)
		if rowsOf[t] == nil {
			tests = append(tests, t)
		}
		rowsOf[t] = append(rowsOf[t], r)
	}
	if !mayFail { // a test that only guarded rows have is never the one to hold
		tests = slices.DeleteFunc(tests, func(t test) bool { return !slices.ContainsFunc(rowsOf[t], unguarded) })
	}
	arm := func(t test) core.Case {
		c := core.Case{Ctor: t.ctor, Body: bd.Block(func(in *core.Builder) *core.Var {
			var parts []*core.Var
			switch {
			case rowsOf[t] == nil:
				return in.Op(m.result, core.OpFail)
			case t.ctor != nil:
				parts = fields(in, x, t.ctor)
			case t.successor:
				parts = []*core.Var{predecessor(in, x)}
			}
			return m.descend(in, values, rowsOf[t], col, parts, mayFail)
		})}
		if t.ctor == nil && !t.successor {
			c.Lit = &core.Var{Type: x.Type, Lit: &t.literal}
		}
		return c
	}
	if unary && (mayFail || len(tests) == 2) {
		tests = []test{{}, {successor: true}}
	}
	var cases []core.Case
	for _, t := range tests {
		cases = append(cases, arm(t))
	}
	if mayFail && !unary && len(tests) != len(x.Type.Ctors) {
		cases = append(cases, core.Case{Body: bd.Block(func(in *core.Builder) *core.Var { return in.Op(m.result, core.OpFail) })})
	}
	return bd.Add(m.result, core.Bind{Op: core.OpSwitch, Args: []*core.Var{x}, Cases: cases})
}

// testOf gives the test for p. If unary is set, a Nat is only told apart as zero or a successor.
func testOf(p typed.Pattern, t *core.Type, unary bool) test {
	switch p := p.(type) {
	case *typed.PatCtor:
		return test{ctor: t.Ctors[p.Ctor.Index]}
	case *typed.PatLiteral:
		switch {
		case t.Kind == core.Float:
			return test{literal: typed.Constant{Float: p.Value.Float}}
		case !unary || p.Value.Int == 0:
			return test{literal: typed.Constant{Int: p.Value.Int, Text: p.Value.Text}}
		}
	}
	return test{successor: true}
}

func predecessor(bd *core.Builder, n *core.Var) *core.Var {
	return bd.Op(n.Type, core.OpSub, n, core.Literal(n.Type, 1))
}

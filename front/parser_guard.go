package front

import "rizzo2go/internal/ir/syntax"

const alternativesHint = "give each pattern a line of its own, or write a guard: x | x == 1 || x == 2"

// guards reads one or more guards, whose conditions end with a mark of the given kind: tEquals or tArrow.
func (p *parser) guards(mark kind) syntax.Expr {
	start, e := p.raw().start, &syntax.Guarded{}
	defer func(depth int) { p.depth = depth }(p.depth)
	for p.peek() == tBar {
		p.descend() // later passes nest the guards
		bar, g := p.next(), &syntax.Guard{}
		outer := p.context
		p.condition = true
		g.Cond = p.expr()
		p.context = outer
		p.refuseGuardHabits(mark)
		g.Mark = p.expect(mark, map[kind]string{tEquals: "`=`", tArrow: "`->`"}[mark]+" and the guard's result")
		g.Body = p.expr()
		g.Place = p.from(bar.start)
		e.Guards = append(e.Guards, g)
	}
	e.Place = p.from(start)
	return e
}

// refuseGuardHabits fails at something foreign after the condition of a guard.
func (p *parser) refuseGuardHabits(mark kind) {
	switch k := p.peek(); {
	case k == tComma && !p.bracketed:
		p.refuse("a guard has one condition", "join them with `&&`")
	case k == tBar && !p.raw().first:
		p.refuse("`|` starts a guard, and there are no alternative patterns", alternativesHint)
	case k == tArrow && mark == tEquals:
		p.refuse("in a definition, a guard's result follows `=`", "write | condition = result")
	case k == tEquals && mark == tArrow:
		p.refuse("in a case, a guard's result follows `->`", "write | condition -> result, and compare with `==`")
	}
}

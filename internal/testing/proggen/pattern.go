package proggen

import (
	"fmt"
	"slices"
	"strings"
)

// binder writes a pattern for t that cannot fail, and adds its variables to s.
func (g *generator) binder(t *typ, s scope) (string, scope) { return g.pattern(t, s, false) }

// pattern writes a bracketed or atomic pattern for t, and adds its variables to s. Every part of t that it does not test
// stays within reach.
func (g *generator) pattern(t *typ, s scope, mayFail bool) (string, scope) {
	switch {
	case t == tUnit && g.chance(50):
		return pick(g, "()", "_"), s
	case t.name == "Sig" && g.chance(45):
		first, s := g.pattern(t.args[0], s, mayFail)
		rest := g.fresh("xs")
		return "(" + first + " :: " + rest + ")", s.with(rest, later(t))
	case t.name == "*" && g.chance(70):
		items, s := g.patterns(t.args, s, mayFail)
		return "(" + strings.Join(items, ", ") + ")", s
	case t.data != nil && len(t.data.ctors) == 1 && g.chance(50):
		return g.ctorPattern(t, t.data.ctors[0], nil, s, mayFail)
	case mayFail && g.chance(65):
		if p, inner := g.test(t, s); p != "" {
			return p, inner
		}
	}
	name := g.fresh("x")
	return name, s.with(name, t)
}

// test writes a pattern that may fail, or "" if t has none.
func (g *generator) test(t *typ, s scope) (string, scope) {
	switch {
	case t == tNat && g.chance(60):
		p, s := g.pattern(t, s, true)
		return "(suc " + p + ")", s
	case t == tNat:
		return pick(g, "zero", "0", "1", "2"), s
	case t == tInt:
		return pick(g, "0", "1", "2", "3", "(-1)"), s
	case t == tFloat:
		return pick(g, "0.0", "1", "0.5"), s
	case t == tChar:
		return pick(g, chars...), s
	case t == tString:
		return pick(g, strs...), s
	case t.data == dList && g.chance(40):
		items, s := g.patterns(slices.Repeat(t.args, g.IntN(3)), s, true)
		return "[" + strings.Join(items, ", ") + "]", s
	case t.data != nil:
		return g.ctorPattern(t, pick(g, t.data.ctors...), nil, s, g.chance(50))
	}
	return "", s
}

func (g *generator) patterns(types []*typ, s scope, mayFail bool) ([]string, scope) {
	items := make([]string, len(types))
	for i, t := range types {
		items[i], s = g.pattern(t, s, mayFail && g.IntN(len(types)) < 2)
	}
	return items, s
}

func (g *generator) ctorPattern(t *typ, c *ctor, self *typ, s scope, mayFail bool) (string, scope) {
	items, s := g.patterns(t.fields(c, self), s, mayFail)
	switch {
	case len(items) == 0:
		return c.name, s
	case c.labels == nil || g.chance(50):
		return "(" + c.name + " " + strings.Join(items, " ") + ")", s
	}
	for i, label := range c.labels {
		items[i] = label + " = " + items[i]
	}
	return "(" + c.name + " { " + strings.Join(items, ", ") + " })", s
}

// An arm is a pattern and the scope of its body.
type arm struct {
	pattern string
	scope   scope
}

// arms covers t: with some nested tests and a catch-all, or with one arm for each constructor.
func (g *generator) arms(t *typ, s scope) []arm {
	var arms []arm
	add := func(pattern string, s scope) { arms = append(arms, arm{pattern, s}) }
	if t.data == nil || t.data != dSelect && g.chance(30) {
		for range 1 + g.IntN(2) {
			add(g.pattern(t, s, true))
		}
		add(g.binder(t, s))
		return arms
	}
	if g.chance(20) {
		add(g.test(t, s))
	}
	for _, i := range g.Perm(len(t.data.ctors)) {
		add(g.ctorPattern(t, t.data.ctors[i], nil, s, false))
	}
	return arms
}

func (g *generator) caseOf(t *typ, s scope, size int) *node {
	if len(s.variables) == 0 {
		return nil
	}
	v := g.nearby(s)
	subject := word(v.typ, v.name)
	switch plain := g.plainValue(s); {
	case g.chance(20):
		subject = g.subject(g.elementType(s), s, size/3)
	case plain != nil && g.chance(15):
		subject = text(tuple(v.typ, plain.typ), "(%, %)", subject, plain)
	case v.typ.data == nil && v.typ.name != "Sig" && v.typ.name != "*":
		if subject = plain; plain == nil {
			return nil
		}
	}
	return g.split(t, subject, s, size)
}

func (g *generator) split(t *typ, subject *node, s scope, size int) *node {
	return g.branches(t, "case", subject, g.arms(subject.typ, s), size)
}

func (g *generator) branches(t *typ, keyword string, subject *node, arms []arm, size int) *node {
	var bodies []*node
	for _, a := range arms {
		result := func() *node { return g.expr(t, a.scope, share(size, len(arms))) }
		bodies = append(bodies, g.guarded(a.pattern, "->", a.scope, result)...)
		bodies = append(bodies, text(nil, "% -> %", a.pattern, result()))
	}
	return text(t, "(% % of { % })", keyword, subject, join(bodies, "; "))
}

// recursiveTypes gives the program's types that rec and structural recursion can take apart.
func (g *generator) recursiveTypes() []*typ {
	return slices.DeleteFunc(slices.Concat(g.plains, g.others), func(t *typ) bool { return t.data == nil || !t.data.recursive })
}

func (g *generator) rec(t *typ, s scope, size int) *node {
	types := g.recursiveTypes()
	if len(types) == 0 && g.chance(70) {
		return nil
	}
	s = s.settled()
	if len(types) == 0 || g.chance(15) {
		pair, inner := g.binder(tuple(tNat, t), s)
		return g.branches(t, "rec", g.small(tNat, s, 0), []arm{{"zero", s}, {fmt.Sprintf("suc %s", pair), inner}}, size)
	}
	u := pick(g, types...)
	subject := annotate(g.expr(u, s, size/2))
	var bodies []*node
	wildcard := func() *node { return apply(t, "id", g.expr(t, s, 0)) }
	for i, c := range u.data.ctors {
		if i > 0 && g.chance(20) {
			bodies = append(bodies, text(nil, "_ | % -> %", g.condition(s, 1), wildcard()))
		}
		if i > 0 && g.chance(15) {
			bodies = append(bodies, text(nil, "_ -> %", wildcard()))
			break
		}
		pattern, inner := g.ctorPattern(u, c, tuple(u, t), s, false)
		body := g.expr(t, inner, size/3)
		if deep := g.results(t, tuple(u, t), inner, inner.variables[len(s.variables):]); deep != nil && g.chance(75) {
			body = deep
		}
		bodies = append(bodies, text(nil, "% -> %", pattern, body))
	}
	return text(t, "(rec % of { % })", subject, join(bodies, "; "))
}

// results writes a t that uses the pairs which rec has put inside one of the fields, however deep they lie.
func (g *generator) results(t, pair *typ, s scope, fields []variable) *node {
	at := slices.IndexFunc(fields, func(v variable) bool { return v.typ.name != "Later" && v.typ.has(pair.is) })
	if at < 0 {
		return nil
	}
	v, name := fields[at], g.fresh("x")
	inside := func(u *typ) *node { return g.results(t, pair, s.with(name, u), []variable{{name, u}}) }
	switch u := v.typ; {
	case u.is(pair):
		return text(t, "(let % = snd % in %)", name, v.name, g.expr(t, s.with(name, t), 2))
	case u.name == "Sig" && t.name == "Sig" && g.chance(70):
		return text(t, `(map (\% -> head %) %)`, name, inside(u.args[0]), v.name)
	case u.name == "Sig":
		return text(t, "(let % = head % in %)", name, v.name, inside(u.args[0]))
	case u.name == "->":
		return text(t, "(let % = % % in %)", name, v.name, g.expr(u.args[0], s, 0), inside(u.args[1]))
	case u.name == "*":
		return text(t, "(let % = snd % in %)", name, v.name, inside(u.args[1]))
	}
	pattern := map[*data]string{dList: "cons % _", dMaybe: "just %", dSum: "in1 %"}[v.typ.data]
	return text(t, "(case % of { % -> %; _ -> % })", v.name, text(nil, pattern, name), inside(v.typ.args[0]), g.expr(t, s, 0))
}

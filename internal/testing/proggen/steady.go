package proggen

import (
	"regexp"
	"slices"
	"strings"
)

// GenerateSteady writes a program that stores nothing: what it needs to hold has a bound, however long it runs, as long
// as time passes between events. A value can only grow by being made from its own predecessor, and there are three ways
// for one to come round again.
//
//   - A library function passes it back to a function argument. So a function whose result has no bound in size ignores
//     the parameters that have none either.
//   - A loop passes it to itself. So such an argument of a recursive call is the caller's own, or is made afresh.
//   - A loop wraps its own future. So a recursive call is the whole result, or what a switch switches to.
//
// The library functions that are there to store things are left out.
func GenerateSteady(seed uint64) *Program { return generateSmall(seed, true) }

var storing = regexp.MustCompile(`Signal\.(keyed|collect|perKey|oncePerKey)|Window\.session`)

// stores reports whether a library function keeps as much as its input tells it to.
func stores(f function) bool {
	return storing.MatchString(f.name)
}

// bounded reports whether there is a limit to the size of a value of t, and to what it holds.
func (t *typ) bounded() bool {
	switch {
	case t.name == "*":
		return !slices.ContainsFunc(t.args, func(u *typ) bool { return !u.bounded() })
	case t.data != nil:
		return !t.data.recursive && !slices.ContainsFunc(t.data.ctors, func(c *ctor) bool {
			return slices.ContainsFunc(t.fields(c, nil), func(u *typ) bool { return !u.bounded() })
		})
	}
	return t.numeric() || t == tUnit || t == tChar || t.name == "Chan"
}

// callback is lambda for a function that is passed to other code.
func (g *generator) callback(params []*typ, result *typ, s scope, size int) *node {
	if !g.steady || result.bounded() || !slices.ContainsFunc(params, func(p *typ) bool { return !p.bounded() }) {
		return g.lambda(params, result, s, size)
	}
	var patterns []string
	for _, p := range params {
		pattern := pick(g, "_", g.fresh("ignored"))
		if p.bounded() {
			pattern, s = g.binder(p, s)
		}
		patterns = append(patterns, pattern)
	}
	return text(arrows(params, result), `(\% -> %)`, strings.Join(patterns, " "), g.expr(result, s, size))
}

// steadyArgument writes an unbounded argument of a recursive call, or nil. The caller's own is named same, unless that is "".
func (g *generator) steadyArgument(t *typ, same string, s scope) *node {
	if same != "" && (t.open() || g.chance(60)) {
		return word(t, same)
	}
	if t.open() {
		return nil
	}
	s.typeVars = nil
	s.variables = slices.DeleteFunc(slices.Clone(s.variables), func(v variable) bool { return !v.typ.bounded() || v.typ.open() })
	return g.expr(t, s, 2)
}

// steadyResult writes an expression where recursive calls are allowed.
func (g *generator) steadyResult(t *typ, s scope, size int) *node {
	rest := s.settled()
	switched := func() *node {
		return text(later(t), `((\_ -> %) |> %)`, g.steadyResult(t, s, 0), g.source(rest, -1))
	}
	return g.oneOf(
		option{60, func() *node { return g.recurse(t, s, min(size, 2)) }},
		option{when(size > 0, 15), func() *node {
			return text(t, "(if % then % else %)", g.condition(rest, 0), g.steadyResult(t, s, size/3), g.steadyResult(t, s, size/3))
		}},
		option{when(size > 0 && t.name == "Sig", 15), func() *node { return apply(t, "switch", g.expr(t, rest, 3), switched()) }},
		// For other values switchAwait grows with each switch, as its comment says.
		option{when(size > 0 && t.name == "Sig" && t.args[0].plain(), 10), func() *node {
			return text(t, "(% :: Signal.switchAwait % %)", g.expr(t.args[0], rest, 0), g.expr(later(t), rest, 2), switched())
		}},
		option{5, func() *node { return g.expr(t, rest, size) }},
	)
}

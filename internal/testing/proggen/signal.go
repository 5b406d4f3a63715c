package proggen

import "slices"

func (g *generator) signal(t *typ, s scope, size int) *node {
	first := g.expr(t.args[0], s, min(size/3, size-1))
	if size < -2 || g.chance(3) {
		return text(t, "(% :: never)", first)
	}
	return text(t, "(% :: %)", first, g.expr(later(t), s, size*2/3-1))
}

func (g *generator) later(t *typ, s scope, size int) *node {
	result := t.args[0]
	switch {
	case size < -4 || len(s.guarded) == 0 && g.chance(1):
		return word(t, "never")
	case result.data == dSelect && g.chance(70):
		return apply(t, "select", g.exprs([]*typ{later(result.args[0]), later(result.args[1])}, s, size)...)
	case result.name == "Sig" && len(s.guarded) == 0 && (size < 2 || g.chance(50)):
		return apply(t, "mkSig", g.expr(later(result.args[0]), s, max(size-1, when(size >= -1, 1)+min(size, 0))))
	case size > 1 && len(s.guarded) == 0 && g.chance(25):
		return apply(t, "watch", g.expr(sig(dMaybe.of(result)), s, size-1))
	}
	source := g.source(s, size/3)
	arg := source.typ.args[0]
	if size > 1 && len(s.guarded) == 0 && g.chance(25) {
		if g.chance(50) {
			return text(t, "(% @ %)", g.expr(result, s, size-1), source)
		}
		return text(t, "(% % %)", g.expr(delay(arrow(arg, result)), s, size-1), g.symbol("<|>", "⧁"), source)
	}
	return text(t, "(% % %)", g.lambda([]*typ{arg}, result, s.delayed(), size-1), g.symbol("|>", "▷"), source)
}

// source writes a Later of any type, whose clock is likely to tick.
func (g *generator) source(s scope, size int) *node {
	options := []option{
		{when(size >= 0, 25), func() *node {
			a, b := g.source(s, size-1), g.source(s, -1)
			return apply(later(dSelect.of(a.typ.args[0], b.typ.args[0])), "select", a, b)
		}},
		{when(size > 0, 8), func() *node { return g.subject(later(sig(g.elementType(s))), s.settled(), size) }},
		{when(g.timers, 8), func() *node { return apply(later(tUnit), "Time.after", g.small(tNat, s, -1)) }},
		{when(g.timers, 8), func() *node { return apply(later(tNat), "Time.every", g.small(tNat, s, -1)) }},
	}
	for i, v := range s.variables {
		g.paths(v.typ, func() *node { return word(v.typ, v.name) }, s, -2, 2, func(u *typ, depth int, make func() *node) {
			if u.name == "Later" {
				options = append(options, option{(3 + nearness(i, len(s.variables))) * (1 + depth), make})
			}
		})
	}
	if n := g.oneOf(options...); n != nil {
		return n
	}
	return apply(later(tNat), "Time.every", word(tNat, "2"))
}

// settled is s without its recursive calls.
func (s scope) settled() scope {
	s.guarded, s.again = nil, nil
	return s
}

// loopBody writes the body of a guarded recursive definition: a signal, or a delayed one, that goes on with one of
// calls.
func (g *generator) loopBody(t *typ, calls []function, s scope, size int) *node {
	s = s.settled()
	waiting := s
	waiting.guarded = calls
	switch {
	case size > 3 && g.chance(15):
		return text(t, "(if % then % else %)", g.condition(s, 0), g.loopBody(t, calls, s, size/2), g.loopBody(t, calls, s, size/2))
	case size > 3 && g.chance(20):
		u := g.anyType(s)
		pattern, inner := g.binder(u, s)
		return text(t, "(let % = % in %)", pattern, g.subject(u, s, 2), g.loopBody(t, calls, inner, size-2))
	case t.name == "Sig":
		return text(t, "(% :: %)", g.expr(t.args[0], s, size/4), g.later(later(t), waiting, size/2))
	}
	source, element := g.source(s, 0), t.args[0].args[0]
	pattern, inner := g.binder(source.typ.args[0], s)
	inner.again = calls
	return text(t, `((\% -> % :: %) |> %)`, pattern, g.expr(element, inner.settled(), size/3), g.expr(t, inner, 1), source)
}

// fix writes a loop with the paper's fixed point and applicative operators, and starts it.
func (g *generator) fix(t *typ, s scope, size int) *node {
	self, next := g.fresh("r"), g.fresh("r")
	var params []*typ
	var names []string
	inner := s.settled()
	for range g.IntN(3) {
		params, names = append(params, g.elementType(s)), append(names, g.fresh("x"))
		inner = inner.with(names[len(names)-1], params[len(params)-1])
	}
	first, source := g.expr(t.args[0], inner, size/4), g.source(inner, 0)
	inner.again = []function{{name: next, params: params, result: t, same: names}}
	body := text(t, `(% :: delay (\% -> %) <*> % <|> %)`, first, next, g.lambda(source.typ.args, t, inner, size/3), self, source)
	for _, name := range slices.Backward(names) {
		body = text(nil, `\% -> %`, name, body)
	}
	return apply(t, text(nil, "(fix % -> %)", self, body), g.exprs(params, s, 1)...)
}

// declareRecursiveValues declares one signal that restarts itself, or two that mention each other.
func (g *generator) declareRecursiveValues(s scope, t *typ) scope {
	var calls []function
	for range 1 + g.IntN(2) {
		calls = append(calls, function{name: g.fresh("v"), result: t})
	}
	after := s
	for i, f := range calls {
		body := g.loopBody(t, calls, s, 8)
		if i > 0 && !g.steady && g.chance(50) {
			body = apply(t, "map", g.expr(arrow(t.args[0], t.args[0]), s, 2), word(t, calls[0].name))
		}
		g.declare(text(nil, "% : %\n% = %", f.name, t, f.name, body), f.name)
		g.show(word(t, f.name), s)
		after = after.with(f.name, t)
	}
	return after
}

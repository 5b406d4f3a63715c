package proggen

import "slices"

// A graph writes nested combinators whose inner signals nothing else mentions, as most real programs have. The
// optimiser treats those differently from shared ones.
type graph struct {
	*generator
	scope scope
	top   bool // the scope is the top level's, so a part may be declared there
}

func (g graph) element() *typ { return g.elementType(g.scope) }

func (g graph) function(result *typ, params ...*typ) *node {
	return g.callback(params, result, g.scope, 2)
}

func (g graph) leaf(t *typ) *node { return g.expr(t, g.scope, -1) }

// signal writes a Sig e with about size combinators.
func (g graph) signal(e *typ, size int) *node {
	t, a, b := sig(e), g.element(), g.plainType()
	if size <= 0 {
		if shared := g.reach(t, g.scope, -2); shared != nil && g.chance(40) {
			return shared
		}
		return text(t, "(% :: %)", g.leaf(e), g.delayed(e, 0))
	}
	size--
	n := g.oneOf(
		option{5, func() *node { return apply(t, "map", g.function(e, a), g.signal(a, size)) }},
		option{4, func() *node { return apply(t, "scan", g.function(e, e, b), g.leaf(e), g.signal(b, size)) }},
		option{5, func() *node { return apply(t, "scanAwait", g.function(e, e, b), g.leaf(e), g.delayed(b, size)) }},
		option{5, func() *node {
			pairs := apply(sig(tuple(a, b)), pick(g.generator, "zip", "zip", "sample"), g.signal(a, size/2), g.signal(b, size/2))
			return apply(t, "map", g.function(e, tuple(a, b)), pairs)
		}},
		option{3, func() *node { return apply(t, "switch", g.signal(e, size/2), g.delayed(e, size/2)) }},
		option{2, func() *node {
			when := text(later(tUnit), "(() @ %)", g.source(g.scope, -1))
			return apply(t, "switchAt", g.signal(e, size/2), g.signal(e, size/2), when)
		}},
		option{2, func() *node { return text(t, "(% :: %)", g.leaf(e), g.delayed(e, size)) }},
		option{2, func() *node { return text(t, `((\copied -> head copied :: tail copied) %)`, g.signal(e, size)) }},
		option{4, func() *node { return g.sharing(e, size) }},
		option{4, func() *node { return g.switching(e, size) }},
		option{2, func() *node { return g.letFunction(t, g.scope, 4) }},
		option{1, func() *node { return g.fix(t, g.scope, 4) }},
		option{2, func() *node { return g.rec(t, g.scope, 4) }},
		option{6, func() *node { return g.combinator(t, size) }},
		option{3, func() *node { return g.replacing(e, size) }},
		option{when(e.plain() && (!g.steady || e.bounded()), 5), func() *node { return g.feedback(e, size) }},
	)
	if g.top && g.chance(15) {
		name := g.fresh("v")
		g.declare(text(nil, "% : %\n% = %", name, t, name, n), name)
		return word(t, name)
	}
	return n
}

// sharing names a part, so that the rest may use it many times: in its clocks, and by head outside them.
func (g graph) sharing(e *typ, size int) *node {
	t, name, part := sig(e), g.fresh("s"), g.signal(pick(g.generator, e, g.plainType()), size/2)
	rest := graph{g.generator, g.scope.with(name, part.typ), false}
	a, b := g.plainType(), part.typ.args[0]
	switch g.IntN(4) {
	case 0:
		return text(t, "(let % = % in %)", name, part, rest.signal(e, 1+size/2))
	case 1, 2: // only the heap order puts the part before this reader
		return text(t, `(let % = % in % :: mkSig ((\_ -> % (head %)) |> %))`, name, part, g.leaf(e), g.function(e, b), name, g.source(g.scope, -1))
	}
	return text(t, `(let % = % in map (\read -> % read (head %)) %)`, name, part, g.function(e, a, b), name, g.signal(a, size/2))
}

// copying shows a pipeline, and writes a signal that will copy its tail. The first stage, which nothing else
// mentions, later starts signals or a timer that the two must share.
func (g graph) copying(e *typ, size int) *node {
	t, a, name := sig(e), g.plainType(), g.fresh("v")
	started := apply(sig(a), "map", g.function(a, tNat), text(sig(tNat), "(0 :: mkSig (Time.every %))", 1+g.IntN(4)))
	if g.chance(40) {
		started = graph{g.generator, g.scope, false}.signal(a, size)
	}
	source := g.source(g.scope, -1)
	after := func(n *node) *node { return text(n.typ, `(% :: ((\_ -> %) |> %))`, g.leaf(n.typ.args[0]), n, source) }
	g.declare(text(nil, "% : %\n% = map % %", name, t, name, g.function(e, a), after(after(started))), name)
	g.show(word(t, name), g.scope)
	return after(word(t, name))
}

// replacing writes a scan whose state is a partial application, which is given the one before it and ignores that.
func (g graph) replacing(e *typ, size int) *node {
	a, b, old := g.plainType(), g.plainType(), g.fresh("ignored")
	patterns, inner := g.patterns([]*typ{a, b}, g.scope, false)
	step := text(nil, `(\% % % -> %)`, old, patterns[0], patterns[1], g.expr(e, inner, 2))
	if name := g.fresh("fn"); g.chance(40) {
		step = text(nil, `(let % % % % = % in %)`, name, old, patterns[0], patterns[1], g.expr(e, inner, 2), name)
	}
	states := apply(sig(arrow(b, e)), "scanAwait", step, g.function(e, b), g.delayed(a, size))
	return text(sig(e), `(map (\call -> call %) %)`, g.leaf(b), states)
}

// feedback writes a loop whose result depends on the signal that is fed back.
func (g graph) feedback(e *typ, size int) *node {
	t, name, a := sig(e), g.fresh("s"), g.plainType()
	inner := graph{g.generator, g.scope.with(name, t), false}
	body := pick(g.generator, func() *node {
		return apply(t, "Signal.zipWith", g.function(e, e, a), word(t, name), inner.signal(a, size/2))
	},
		func() *node { return apply(t, "scan", g.function(e, e, e), g.leaf(e), word(t, name)) },
		func() *node { return inner.signal(e, 1+size/2) })()
	return text(t, `(Signal.loop % % (\% -> %))`, g.delayed(a, size/2), g.leaf(e), name, body)
}

// switching goes on as another signal at a tick: a new graph, which must take its place in the heap order, or one that
// is running already, whose tail must be copied.
func (g graph) switching(e *typ, size int) *node {
	t, source := sig(e), g.source(g.scope, -1)
	pattern, inner := g.binder(source.typ.args[0], g.scope)
	if g.chance(50) {
		return text(t, `(% :: ((\% -> %) |> %))`, g.leaf(e), pattern, graph{g.generator, inner, false}.sharing(e, size), source)
	}
	name := g.fresh("s")
	return text(t, `(let % = % in % :: ((\_ -> %) |> %))`, name, g.signal(e, size), g.leaf(e), name, source)
}

// delayed writes a Later (Sig e) with about size combinators.
func (g graph) delayed(e *typ, size int) *node {
	t := later(sig(e))
	if size <= 0 {
		source := g.source(g.scope, -1)
		if !source.typ.args[0].is(e) {
			source = text(later(e), "(% |> %)", g.function(e, source.typ.args[0]), source)
		}
		return apply(t, "mkSig", source)
	}
	size--
	return g.oneOf(
		option{4, func() *node { return apply(t, "tail", g.signal(e, size+1)) }},
		option{3, func() *node { return apply(t, "filter", g.function(tBool, e), g.delayed(e, size)) }},
		option{3, func() *node {
			return apply(t, "interleave", g.function(e, e, e), g.delayed(e, size/2), g.delayed(e, size/2))
		}},
		option{4, func() *node {
			source := g.source(g.scope, 0)
			pattern, inner := g.binder(source.typ.args[0], g.scope)
			return text(t, `((\% -> %) |> %)`, pattern, graph{g.generator, inner, false}.signal(e, size+1), source)
		}},
		option{3 + when(g.timers, 4), func() *node { return g.combinator(t, size) }},
	)
}

// combinator applies one of the program's own functions, or one of std's, to graphs.
func (g graph) combinator(t *typ, size int) *node {
	functions := slices.Concat(slices.Repeat(g.scope.functions, 8), modules()["Signal"])
	if g.timers {
		functions = slices.Concat(functions, slices.Repeat(modules()["Time"], 3), slices.Repeat(modules()["Window"], 3))
	}
	g.Shuffle(len(functions), func(i, j int) { functions[i], functions[j] = functions[j], functions[i] })
	for _, f := range functions {
		if b := f.unbound(); f.result.class == notVariable && b.match(f.result, t) && (!g.steady || !stores(f)) {
			return g.applied(t, f, b, size)
		}
	}
	return nil
}

func (g graph) applied(t *typ, f function, b binding, size int) *node {
	g.instantiate(f, b, g.scope)
	args := make([]*node, len(f.params))
	for i, p := range f.params {
		switch u := b.apply(p); {
		case u.name == "Sig":
			args[i], size = g.signal(u.args[0], size), size/2
		case u.name == "Later" && u.args[0].name == "Sig":
			args[i], size = g.delayed(u.args[0].args[0], size), size/2
		default:
			args[i] = g.argument(f, p, b, g.scope, 1)
		}
	}
	return apply(t, f.name, args...)
}

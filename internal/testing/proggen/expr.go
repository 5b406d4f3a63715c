package proggen

import "slices"

// expr writes an expression of type t with about size nodes. At size 0 and below it writes a leaf, and each level
// further down takes fewer liberties, so that it ends.
func (g *generator) expr(t *typ, s scope, size int) *node {
	if g.steady && len(s.again) > 0 {
		return g.steadyResult(t, s, size)
	}
	big := size > 0
	return g.oneOf(
		option{90, func() *node { return g.recurse(t, s, size) }},
		option{when(big, 4) + when(size < 3, 12) + when(!big, 40), func() *node { return g.reach(t, s, size) }},
		option{when(big, 16) + 4, func() *node { return g.introduce(t, s, size) }},
		option{when(big, 24), func() *node { return g.call(t, s.functions, s, size) }},
		option{when(big, 2) + when(big && t.has(isSig), 14), func() *node { return g.call(t, prelude(), s, size) }},
		option{when(size > 1, 6), func() *node { return g.call(t, g.library(), s, size) }},
		option{when(size > 1, 5), func() *node { return g.caseOf(t, s, size) }},
		option{when(size > 1, 4), func() *node { return g.conditional(t, s, size) }},
		option{when(size > 2, 5), func() *node { return g.let(t, s, size) }},
		option{when(size > 2, 7), func() *node { return g.rec(t, s, size) }},
		option{when(size > 3, 8), func() *node { return g.letFunction(t, s, size) }},
		option{when(size > 3 && t.name == "Sig", 3), func() *node { return g.fix(t, s, size) }},
		option{when(size > 2 && t.name == "Sig", 8), func() *node { return graph{g, s.settled(), false}.signal(t.args[0], size/3) }},
		option{when(size > 2, 1), func() *node {
			arg := g.anyType(s)
			return apply(t, g.expr(arrow(arg, t), s, size/2), g.subject(arg, s, size/2))
		}},
	)
}

func isSig(t *typ) bool { return t.name == "Sig" }

// share gives the size of each of n parts.
func share(size, n int) int {
	if size <= 0 {
		return size - 1
	}
	return (size - 1) / max(1, n)
}

func (g *generator) exprs(types []*typ, s scope, size int) []*node {
	nodes := make([]*node, len(types))
	for i, t := range types {
		nodes[i] = g.expr(t, s, share(size, len(types)))
	}
	return nodes
}

// subject writes an expression for a place that does not fix its type. Left bare, a Nat or Float made of whole literals
// becomes an Int, which is as well typed.
func (g *generator) subject(t *typ, s scope, size int) *node {
	n := g.expr(t, s, size)
	if t != tInt && g.chance(60) {
		return annotate(n)
	}
	return n
}

func annotate(n *node) *node {
	if n.typ.open() {
		return n
	}
	return text(n.typ, "(% : %)", n, n.typ)
}

// small writes a whole number that is cheap to count to.
func (g *generator) small(t *typ, s scope, size int) *node {
	if g.chance(50) {
		return text(t, "%", g.IntN(5))
	}
	return text(t, "(% % %)", g.expr(t, s, size), "%", 3+g.IntN(4))
}

func (g *generator) nearby(s scope) variable {
	n := len(s.variables)
	return s.variables[max(g.IntN(n), g.IntN(n), g.IntN(n))]
}

// nearness is the weight of the i'th of n variables.
func nearness(i, n int) int { return 1 + 48/((n-i)*(n-i)) }

// reach takes a value of type t out of a variable.
func (g *generator) reach(t *typ, s scope, size int) *node {
	var options []option
	for i, v := range s.variables {
		weight := nearness(i, len(s.variables))
		g.paths(v.typ, func() *node { return word(v.typ, v.name) }, s, size, 2, func(u *typ, depth int, make func() *node) {
			if u.is(t) {
				options = append(options, option{weight * (1 + depth), make})
			}
		})
	}
	return g.oneOf(options...)
}

// paths yields from, and whatever up to depth eliminations make of it.
func (g *generator) paths(t *typ, from func() *node, s scope, size, depth int, yield func(*typ, int, func() *node)) {
	yield(t, depth, from)
	if depth == 0 {
		return
	}
	step := func(u *typ, format string, args ...any) {
		g.paths(u, func() *node { return text(u, format, append([]any{from()}, args...)...) }, s, size, depth-1, yield)
	}
	switch {
	case t.name == "Sig":
		step(t.args[0], "(head %)")
		step(later(t), "(tail %)")
		if t.args[0].data == dMaybe {
			step(later(t.args[0].args[0]), "(watch %)")
		}
	case t.name == "Chan":
		step(later(t.args[0]), "(wait %)")
	case t.name == "*" && len(t.args) == 2:
		step(t.args[0], "(fst %)")
		step(t.args[1], "(snd %)")
	case t.name == "->" && size >= -1:
		call := func() *node { return apply(t.args[1], from(), g.expr(t.args[0], s, min(size, 1)-1)) }
		g.paths(t.args[1], call, s, size, depth-1, yield)
	case t.isRecord() && !t.open():
		c := t.data.ctors[0]
		for i, f := range t.fields(c, nil) {
			step(f, "(% : %).%", t, c.labels[i])
		}
	}
}

func (t *typ) isRecord() bool {
	return t.data != nil && len(t.data.ctors) == 1 && t.data.ctors[0].labels != nil
}

// call applies one of functions whose result can be t.
func (g *generator) call(t *typ, functions []function, s scope, size int) *node {
	var options []option
	for _, f := range functions {
		if b := f.unbound(); b.match(f.result, t) && (!g.steady || !stores(f)) {
			// A function whose result is a bare variable fits everywhere, and would crowd out the rest.
			weight := 1 + when(f.result.class == notVariable, 12)
			options = append(options, option{weight, func() *node { return g.arguments(t, f, b, s, size) }})
		}
	}
	return g.oneOf(options...)
}

// instantiate completes b, often with types that nearby variables carry.
func (g *generator) instantiate(f function, b binding, s scope) {
	for _, v := range f.typeVars {
		for b[v] == nil || !b[v].meets(v.class) {
			b[v] = g.elementType(s)
			if len(s.variables) > 0 && g.chance(60) {
				if u := g.nearby(s).typ; len(u.args) == 1 {
					b[v] = u.args[0]
				}
			}
		}
	}
}

func (g *generator) arguments(t *typ, f function, b binding, s scope, size int) *node {
	g.instantiate(f, b, s)
	args := make([]*node, len(f.params))
	for i, p := range f.params {
		args[i] = g.argument(f, p, b, s, share(size, len(args)))
	}
	if len(args) > 1 && g.chance(5) {
		return apply(t, apply(nil, f.name, args[:1]...), args[1:]...)
	}
	return g.applyOrPipe(t, f.name, args)
}

func (g *generator) argument(f function, param *typ, b binding, s scope, size int) *node {
	if f.counts && (param == tNat || param == tInt) {
		return g.small(param, s, 0)
	}
	return g.expr(b.apply(param), s, size)
}

// recurse makes one of the recursive calls that s allows, often passing arguments on unchanged.
func (g *generator) recurse(t *typ, s scope, size int) *node {
	fits := slices.DeleteFunc(slices.Clone(s.again), func(f function) bool { return !f.result.is(t) })
	if len(fits) == 0 || size > 2 && g.chance(35) {
		return nil
	}
	f := pick(g, fits...)
	s.again = nil
	args := make([]*node, len(f.params))
	for i, p := range f.params {
		switch {
		case g.steady && !p.bounded():
			if args[i] = g.steadyArgument(p, f.same[i], s); args[i] == nil {
				return nil
			}
		case f.same[i] != "" && g.chance(15+when(!p.plain() && p.class == notVariable, 50)):
			args[i] = word(p, f.same[i])
		default:
			args[i] = g.expr(p, s, max(size-1, when(p.plain(), 2)))
		}
	}
	return g.applyOrPipe(t, f.name, args)
}

func (g *generator) conditional(t *typ, s scope, size int) *node {
	return text(t, "(if % then % else %)", g.condition(s, size/4), g.expr(t, s, size/3), g.expr(t, s, size/3))
}

func (g *generator) let(t *typ, s scope, size int) *node {
	u := g.anyType(s)
	if g.chance(15) {
		u = channel(g.plainType())
	}
	bound := g.subject(u, s, size/2)
	pattern, inner := g.binder(u, s)
	return text(t, "(let % = % in %)", pattern, bound, g.expr(t, inner, size/2))
}

// lambda writes a function of params, whose body has type result.
func (g *generator) lambda(params []*typ, result *typ, s scope, size int) *node {
	var patterns []*node
	for _, p := range params {
		var pattern string
		pattern, s = g.binder(p, s)
		patterns = append(patterns, word(nil, pattern))
	}
	var body *node
	if last := params[len(params)-1]; last.data == dSelect && size >= 0 {
		v := s.variables[len(s.variables)-1]
		body = g.split(result, word(last, v.name), s, size*2)
	} else {
		body = g.expr(result, s, size)
	}
	return text(arrows(params, result), "(%%% %)", g.symbol(`\`, "λ"), join(patterns, " "), g.symbol(" ->", "."), body)
}

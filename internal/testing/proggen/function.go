package proggen

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) declareFunction(s scope) scope {
	switch n := g.IntN(100); {
	case n < 52:
		return g.declareLoops(s)
	case n < 82:
		return g.declareStructural(s)
	}
	f, inner := g.signature(s, g.anyType)
	patterns, inner := g.patterns(f.params[:len(f.params)-1], inner, false)
	var clauses []*node
	for _, a := range g.clauseArms(f.params[len(f.params)-1], inner) {
		left := strings.Join(slices.Concat([]string{f.name}, patterns, []string{a.pattern}), " ")
		clauses = append(clauses, g.guarded(left, "=", a.scope, func() *node { return g.expr(f.result, a.scope, 2) })...)
		clauses = append(clauses, text(nil, "% = %", left, g.expr(f.result, a.scope, 4)))
	}
	g.declareSigned(f, join(clauses, "\n"))
	return s.withFunction(f)
}

// declareConstant declares a polymorphic constant, with a signature or without, and shows it at two types.
func (g *generator) declareConstant(s scope) scope {
	g.names++
	v := &typ{name: fmt.Sprint("T", g.names), class: number}
	f := function{name: g.fresh("poly"), typeVars: []*typ{v}, result: dList.of(v)}
	body := text(nil, "[%, %]", g.literal(v), g.literal(v))
	switch g.IntN(3) {
	case 0:
		f.result, body = tuple(v, dMaybe.of(f.result)), text(nil, "(%, just %)", g.literal(v), body)
	case 1:
		f.result, body = v, g.literal(v)
	}
	if body = text(nil, "% = %", f.name, body); g.chance(50) {
		g.declareSigned(f, body)
	} else {
		g.declare(body, f.name)
	}
	for _, t := range []*typ{tFloat, pick(g, tInt, tNat)} {
		g.show(annotate(word(binding{v: t}.apply(f.result), f.name)), s)
	}
	return s.withFunction(f)
}

func (g *generator) clauseArms(t *typ, s scope) []arm {
	if t.data != nil && !t.open() {
		return g.arms(t, s)
	}
	pattern, s := g.binder(t, s)
	return []arm{{pattern, s}}
}

// signature makes up a function, often a polymorphic one, and gives the scope with its type variables. Each of those
// comes with a parameter that holds a value of it.
func (g *generator) signature(s scope, result func(scope) *typ) (function, scope) {
	f := function{name: g.fresh("fn")}
	for range g.IntN(3) {
		g.names++
		v := &typ{name: fmt.Sprint("T", g.names), class: pick(g, anything, anything, plainData, number)}
		f.typeVars, f.params = append(f.typeVars, v), append(f.params, pick(g, v, v, sig(v)))
	}
	s.typeVars = slices.Concat(s.typeVars, f.typeVars)
	f.result = result(s)
	for range g.IntN(2) + when(len(f.params) == 0, 1) {
		e := g.elementType(s)
		f.params = append(f.params, pick(g, e, e, sig(e), later(sig(e)), later(e), arrow(g.elementType(s), e)))
	}
	return f, s
}

func (g *generator) declareSigned(f function, clauses *node) {
	var constraints []string
	for _, v := range f.typeVars {
		switch v.class {
		case number:
			constraints = append(constraints, "Num "+v.name, "Ord "+v.name)
		case plainData:
			constraints = append(constraints, "Ord "+v.name)
		}
	}
	context := ""
	if constraints != nil {
		context = "(" + strings.Join(constraints, ", ") + ") => "
	}
	g.declare(text(nil, "% : %%\n%", f.name, context, arrows(f.params, f.result), clauses), f.name)
}

// parameters writes f's name and a pattern for each parameter, and notes in f which are plain variables.
func (g *generator) parameters(f *function, s scope) (string, scope) {
	patterns, s := g.patterns(f.params, s, false)
	f.same = make([]string, len(patterns))
	for i, p := range patterns {
		if p[0] != '(' && p != "_" {
			f.same[i] = p
		}
	}
	return strings.Join(append([]string{f.name}, patterns...), " "), s
}

// loopSignature makes up a signal combinator, with a parameter to get its clock from.
func (g *generator) loopSignature(s scope) (function, scope) {
	f, inner := g.signature(s, func(s scope) *typ {
		t := sig(g.elementType(s))
		return pick(g, t, t, t, t, later(t))
	})
	if g.chance(70) || len(s.variables) == 0 {
		e := g.elementType(inner)
		f.params = append(f.params, pick(g, sig(e), sig(e), later(sig(e)), later(e)))
	}
	return f, inner
}

// declareLoops declares a guarded recursive combinator, or two that call each other.
func (g *generator) declareLoops(s scope) scope {
	f, inner := g.loopSignature(s)
	group := []function{f}
	if g.chance(20) {
		f.name = g.fresh("fn")
		group = append(group, f)
	}
	for _, f := range group {
		left, inner := g.parameters(&f, inner)
		calls := slices.Clone(group)
		for i := range calls {
			calls[i].same = f.same
		}
		if f.result.name == "Sig" && g.chance(35) {
			g.declareSigned(f, text(nil, "% = %", left, g.withHelper(f.result, calls, inner)))
		} else {
			g.declareSigned(f, text(nil, "% =\n  %", left, g.loopBody(f.result, calls, inner, 8)))
		}
	}
	return s.withFunction(group...)
}

// withHelper writes a loop that goes on in a where-bound function, as the paper's switch and zip do.
func (g *generator) withHelper(t *typ, calls []function, s scope) *node {
	helper, source := g.fresh("cont"), g.source(s, 1)
	if g.chance(50) {
		other := g.source(s, -1)
		source = apply(later(dSelect.of(source.typ.args[0], other.typ.args[0])), "select", source, other)
	}
	first := g.expr(t.args[0], s, 2)
	s.again = calls
	var clauses []*node
	for _, a := range g.helperArms(source.typ.args[0], s) {
		clauses = append(clauses, g.guarded(helper+" "+a.pattern, "=", a.scope, func() *node { return g.expr(t, a.scope, 1) })...)
		clauses = append(clauses, text(nil, "% % = %", helper, a.pattern, g.expr(t, a.scope, 2)))
	}
	return text(nil, "% :: (% |> %)\n  where\n    %", first, helper, source, join(clauses, "\n    "))
}

func (g *generator) helperArms(t *typ, s scope) []arm {
	if t.data == dSelect {
		return g.arms(t, s)
	}
	return g.clauseArms(t, s)
}

// declareStructural declares a function that recurses on its first argument, or several that call each other. They may
// be local to a function that starts them, and may make only tail calls.
func (g *generator) declareStructural(s scope) scope {
	entry := g.structuralSignature(s)
	group := slices.Repeat([]function{entry}, pick(g, 1, 1, 2, 2, 3))
	for i := range group {
		group[i].name = g.fresh("fn")
	}
	local, onlyTailCalls := g.chance(35), g.chance(40)
	var all []*node
	for _, f := range group {
		var clauses []*node
		for _, a := range g.descents(group, s) {
			rest, inner := g.patterns(f.params[1:], a.scope, false)
			left := strings.Join(append([]string{f.name, a.pattern}, rest...), " ")
			body := g.recurse(f.result, inner, 2)
			if body == nil || !onlyTailCalls {
				body = g.descend(f.result, inner)
			}
			clauses = append(clauses, g.guarded(left, "=", inner, func() *node { return g.descend(f.result, inner) })...)
			clauses = append(clauses, text(nil, "% = %", left, body))
		}
		if all = append(all, clauses...); !local {
			g.declareSigned(f, join(clauses, "\n"))
		}
	}
	if !local {
		return s.withFunction(group[0])
	}
	g.declareSigned(entry, text(nil, "% = %\n  where\n    %", entry.name, group[0].name, join(all, "\n    ")))
	return s.withFunction(entry)
}

func (g *generator) structuralSignature(s scope) function {
	f := function{name: g.fresh("fn"), result: pick(g, g.elementType(s), g.plainType(), sig(g.plainType()))}
	f.params = []*typ{pick(g, append(g.recursiveTypes(), tNat, dList.of(g.plainType()))...)}
	f.counts = f.params[0] == tNat
	if g.chance(60) {
		f.params = append(f.params, f.result)
	}
	return f
}

// descents covers the first parameter of a group of structural functions. In each arm, the calls on the parts that are
// smaller are allowed.
func (g *generator) descents(group []function, s scope) []arm {
	t := group[0].params[0]
	s = s.settled()
	arms := []arm{{"zero", s}}
	if t == tNat {
		name := g.fresh("x")
		arms = append(arms, arm{"(suc " + name + ")", s.with(name, t)})
	} else {
		arms = nil
		for _, c := range t.data.ctors {
			pattern, inner := g.ctorPattern(t, c, nil, s, false)
			arms = append(arms, arm{pattern, inner})
		}
	}
	for i := range arms {
		inner := &arms[i].scope
		for _, v := range inner.variables[len(s.variables):] {
			for _, f := range group {
				if rest := f.params[1:]; v.typ.is(t) {
					call := function{name: "(" + f.name + " " + v.name + ")", params: rest, result: f.result, same: make([]string, len(rest))}
					inner.again = append(inner.again, call)
				}
			}
		}
	}
	return arms
}

// descend writes the body of a structural clause: a tail call, or work on the result of a call.
func (g *generator) descend(t *typ, s scope) *node {
	if len(s.again) == 0 || g.chance(40) {
		return g.expr(t, s, 3)
	}
	name := g.fresh("x")
	return text(t, "(let % = % in %)", name, g.recurse(t, s, 1), g.expr(t, s.settled().with(name, t), 3))
}

// letFunction defines a local function, which is a guarded loop, structural or not recursive, and then uses it.
func (g *generator) letFunction(t *typ, s scope, size int) *node {
	var f function
	var definition *node
	inner := s.settled()
	switch {
	case t.name == "Sig" && g.chance(65):
		f = function{name: g.fresh("loop"), params: []*typ{t.args[0], g.anyType(s)}[:1+g.IntN(2)], result: t}
		left, inner := g.parameters(&f, inner)
		definition = text(nil, "% = %", left, g.loopBody(t, []function{f}, inner, size/2))
	case g.chance(40):
		f = g.structuralSignature(s)
		f.params, f.result = f.params[:1], t
		subject := g.fresh("x")
		var arms []*node
		for _, a := range g.descents([]function{f}, inner) {
			arms = append(arms, text(nil, "% -> %", a.pattern, g.descend(t, a.scope)))
		}
		definition = text(nil, "% % = case % of { % }", f.name, subject, subject, join(arms, "; "))
	default:
		f, inner = g.signature(inner, func(s scope) *typ { return pick(g, append(slices.Clone(s.typeVars), t)...) })
		if !slices.Contains(f.typeVars, f.result) {
			f.result = t
		}
		left, inner := g.parameters(&f, inner)
		definition = text(nil, "% = %", left, g.expr(f.result, inner, size/2))
	}
	s = s.withFunction(f)
	use := g.call(t, []function{f}, s, size/2)
	if use == nil {
		use = g.expr(t, s, size/2)
	}
	return text(t, "(let % in %)", definition, use)
}

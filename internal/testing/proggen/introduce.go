package proggen

import (
	"slices"
	"strings"
)

// introduce writes an expression whose outermost form makes a t. It gives nil only for a type variable.
func (g *generator) introduce(t *typ, s scope, size int) *node {
	switch {
	case t.numeric():
		return g.number(t, s, size)
	case t.class != notVariable:
		return nil
	case t == tUnit:
		return word(t, "()")
	case t == tChar:
		return g.varying(t, s, size, func() *node { return word(t, pick(g, chars...)) })
	case t == tString:
		return g.string(s, size)
	case t.data == dBool:
		return g.condition(s, size)
	case t.data != nil:
		return g.varying(t, s, size, func() *node { return g.construct(t, s, size) })
	}
	switch t.name {
	case "*":
		return g.product(t, t.args, s, size, func(items []*node) *node { return text(t, "(%)", join(items, ", ")) })
	case "->":
		return g.function(t, s, size)
	case "Chan":
		return word(t, "chan")
	case "Sig":
		return g.signal(t, s, size)
	case "Later":
		return g.later(t, s, size)
	}
	if size > 1 && g.chance(40) {
		arg := g.elementType(s)
		return text(t, "(% % %)", g.expr(delay(arrow(arg, t.args[0])), s, size/2), g.symbol("<*>", "⊛"), g.expr(delay(arg), s, size/2))
	}
	return text(t, "(delay %)", g.expr(t.args[0], s.delayed(), size-1))
}

// varying often chooses between two results of make by a variable, so that the value does not stand still.
func (g *generator) varying(t *typ, s scope, size int, make func() *node) *node {
	if size >= 0 && (t.data == nil || len(t.data.ctors) > 1) && g.chance(35) {
		return text(t, "(if % then % else %)", g.condition(s, 0), make(), make())
	}
	return make()
}

var (
	chars   = []string{`'a'`, `'z'`, `'0'`, `' '`, `'é'`, `'\n'`, `'\''`, `'"'`, `'\\'`, `'\u{0}'`, `'\u{1F600}'`, `'\u{FFFD}'`}
	strs    = []string{`""`, `"a"`, `"ab"`, `"a b,c"`, `"12"`, `"é😀"`, `"\"\\\n"`, "\"`%d*/\"", `"<\u{7F}\u{2028}&"`, `"\u{FEFF}"`}
	natEdge = []string{"0", "9223372036854775807", "9223372036854775806", "4294967296", "3037000500", "0xff", "1_000"}
	intEdge = append([]string{"(-1)", "(-1)", "(-7)", "(-9223372036854775807 - 1)"}, natEdge...)
	floats  = []string{"0.5", "2.5", "0.1", "(-1.5)", "1e-3"}
	// Go folds constant expressions exactly and has no negative zero among its constants.
	floatEdge = []string{"0.0", "(-0.0)", "1e308", "5e-324", "1e21", "1e-7", "(0.0 / 0.0)", "(1.0 / 0.0)", "(-1.0 / 0.0)",
		"(0.1 + 0.2)", "9007199254740993", "(1 / 2)"}
)

func (g *generator) number(t *typ, s scope, size int) *node {
	switch {
	case size > 0 && g.chance(6):
		return text(t, "(-%)", g.expr(t, s, size-1))
	case size > 0 || size == 0 && g.chance(30):
		op := pick(g, "+", "+", "+", "+", "-", "-", "*", "*", "/", "%")
		return text(t, "(% % %)", g.expr(t, s, share(size, 2)), op, g.numberOrLiteral(t, s, share(size, 2)))
	}
	if v := g.plainValue(s); v != nil && !t.open() && g.chance(65) {
		if !v.typ.numeric() {
			v = text(tNat, "(String.length (show %))", v)
		}
		return apply(t, "Math.to"+t.name, v)
	}
	return g.literal(t)
}

func (g *generator) numberOrLiteral(t *typ, s scope, size int) *node {
	if g.chance(35) {
		return g.literal(t)
	}
	return g.expr(t, s, size)
}

func (g *generator) literal(t *typ) *node {
	edge := g.chance(18 + when(t == tFloat, 25))
	switch {
	case t == tFloat && edge:
		return word(t, pick(g, floatEdge...))
	case t == tFloat && g.chance(60):
		return word(t, pick(g, floats...))
	case t == tInt && edge:
		return word(t, pick(g, intEdge...))
	case edge:
		return word(t, pick(g, natEdge...))
	}
	return text(t, "%", 1+g.IntN(9))
}

// plainValue takes some plain value out of a variable, if one holds any.
func (g *generator) plainValue(s scope) *node {
	var options []option
	for i, v := range s.variables {
		g.paths(v.typ, func() *node { return word(v.typ, v.name) }, s, -2, 2, func(u *typ, _ int, make func() *node) {
			if u.plain() && u != tUnit {
				options = append(options, option{nearness(i, len(s.variables)), make})
			}
		})
	}
	return g.oneOf(options...)
}

func (g *generator) string(s scope, size int) *node {
	return g.oneOf(
		option{when(size > 0, 6), func() *node { return g.appended(tString, s, size) }},
		option{when(size > 0, 3), func() *node { return apply(tString, "show", g.subject(g.plainType(), s, size-1)) }},
		option{8, func() *node {
			if v := g.plainValue(s); v != nil {
				return apply(tString, "show", v)
			}
			return nil
		}},
		option{2, func() *node { return word(tString, pick(g, strs...)) }},
	)
}

func (g *generator) appended(t *typ, s scope, size int) *node {
	if t.open() {
		return text(t, "([] ++ % ++ %)", g.expr(t, s, share(size, 2)), g.expr(t, s, share(size, 2)))
	}
	return text(t, "(% ++ %)", annotate(g.expr(t, s, share(size, 2))), g.expr(t, s, share(size, 2)))
}

// condition writes a Bool that is likely to come out both ways in a run.
func (g *generator) condition(s scope, size int) *node {
	if size > 1 && g.chance(30) {
		return text(tBool, "(% % %)", g.expr(tBool, s, size/2), pick(g, "&&", "||"), g.expr(tBool, s, size/2))
	}
	v := g.plainValue(s)
	switch {
	case v == nil || size < -2:
		return word(tBool, pick(g, "true", "false"))
	case (v.typ == tInt || v.typ == tNat) && g.chance(60):
		return text(tBool, "(% % % % 0)", v, "%", 2+g.IntN(2), pick(g, "==", "!="))
	}
	other := g.introduce(v.typ, s, size-1)
	if other == nil || g.chance(30) {
		other = g.expr(v.typ, s, size-1)
	}
	return text(tBool, "(% % %)", v, pick(g, "==", "!=", "<", "<", "<=", ">", ">", ">="), other)
}

func (g *generator) construct(t *typ, s scope, size int) *node {
	switch {
	case t.data == dList && size > 1 && g.chance(25):
		return g.appended(t, s, size)
	case t.data == dList && size >= -1 && g.chance(45):
		return text(t, "[%]", join(g.exprs(slices.Repeat(t.args, 1+g.IntN(3)), s, size), ", "))
	case t.isRecord() && !t.open() && size > -2 && g.chance(45):
		c := t.data.ctors[0]
		i := g.IntN(len(c.fields))
		return text(t, "{ % | % = % }", annotate(g.expr(t, s, -2)), c.labels[i], g.expr(c.fields[i], s, size-1))
	}
	c := t.data.ctors[max(g.IntN(len(t.data.ctors)), g.IntN(len(t.data.ctors)))]
	if size < -1 || size < 0 && t.data.recursive {
		c = t.data.ctors[0]
	}
	return g.product(t, t.fields(c, nil), s, size, func(args []*node) *node {
		if c.labels == nil || g.chance(30) {
			return apply(t, c.name, args...)
		}
		fields := make([]*node, len(args))
		for i, at := range g.Perm(len(args)) {
			fields[i] = text(nil, "% = %", c.labels[at], args[at])
		}
		return text(t, "(% { % })", c.name, join(fields, ", "))
	})
}

// product builds a t from its parts. If the first is a channel, it is often a new one that the other parts can wait on,
// as a widget's is.
func (g *generator) product(t *typ, parts []*typ, s scope, size int, build func([]*node) *node) *node {
	if len(parts) < 2 || parts[0].name != "Chan" || g.chance(15) {
		return build(g.exprs(parts, s, size))
	}
	name := g.fresh("ch")
	own := scope{typeVars: s.typeVars}
	if len(s.typeVars) > 0 || g.chance(50) {
		own = s
	}
	rest := g.exprs(parts[1:], own.with(name, parts[0]), max(size, when(size >= -1, 2)))
	return text(t, "(let % = % in %)", name, annotate(word(parts[0], "chan")), build(append([]*node{word(parts[0], name)}, rest...)))
}

func (g *generator) function(t *typ, s scope, size int) *node {
	params, result := []*typ{t.args[0]}, t.args[1]
	if t.args[0].numeric() && t.is(arrows([]*typ{t.args[0], t.args[0]}, t.args[0])) && g.chance(30) {
		return word(t, pick(g, "(+)", "(+)", "(-)", "(*)", "max"))
	}
	if t.args[0].name == "Sig" && t.args[0].args[0].is(result) && g.chance(30) {
		return word(t, "head")
	}
	for result.name == "->" && g.chance(85) {
		params, result = append(params, result.args[0]), result.args[1]
	}
	if size >= 0 && result.plain() {
		size = max(size, 2) // room to use more than one variable
	}
	if size >= 0 && g.chance(8) {
		name, dropped := g.fresh("ignored"), g.subject(g.anyType(s), s, 0)
		rest := g.fresh("x")
		return text(t, `((\% % -> % %) %)`, name, rest, g.callback(params, result, s, size-1), rest, dropped)
	}
	return g.callback(params, result, s, size-1)
}

// minimal gives the simplest closed expression of type t, if there is one.
func minimal(t *typ) (string, bool) {
	parts, format := t.args, ""
	switch {
	case t.numeric():
		return "0", true
	case t.class != notVariable:
		return "", false
	case t.data != nil:
		parts = t.fields(t.data.ctors[0], nil)
		if len(parts) == 0 {
			return t.data.ctors[0].name, true
		}
		format = "(" + t.data.ctors[0].name + strings.Repeat(" %", len(parts)) + ")"
	case t.name == "*":
		format = "(%" + strings.Repeat(", %", len(parts)-1) + ")"
	case t.name == "->":
		parts, format = t.args[1:], `(\_ -> %)`
	case t.name == "Sig":
		format = "(% :: never)"
	case t.name == "Delay":
		format = "(delay %)"
	default:
		return map[string]string{"1": "()", "Char": "'a'", "String": `""`, "Chan": "chan", "Later": "never"}[t.name], true
	}
	args := make([]any, len(parts))
	for i, part := range parts {
		s, ok := minimal(part)
		if !ok {
			return "", false
		}
		args[i] = s
	}
	return text(t, format, args...).pieces[0], true
}

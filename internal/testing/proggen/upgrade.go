package proggen

import "slices"

// declareCarried declares an output that starts from what a top-level signal held before an upgrade, if there was one.
func (g *generator) declareCarried(s scope) {
	signals := slices.DeleteFunc(slices.Clone(s.variables), func(v variable) bool { return v.typ.name != "Sig" || !v.typ.args[0].plain() })
	if len(signals) == 0 {
		return
	}
	from, name := pick(g, signals...), g.fresh("out")
	g.declare(text(nil, "output % : %\n% = Maybe.withDefault (head %) (State.before \"%\") :: tail %", name, from.typ, name, from.name, from.name, from.name), name)
}

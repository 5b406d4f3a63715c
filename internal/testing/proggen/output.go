package proggen

// declareOutput declares an output in one of its four forms. It is mostly made of values that main shows too.
func (g *generator) declareOutput(s scope) {
	name, item, words := g.fresh("out"), g.plainType(), "output"
	t := sig(item)
	if g.chance(30) {
		t, words = sig(dList.of(item)), "output each"
	}
	if g.chance(50) {
		t = later(t)
	}
	g.declare(text(nil, "% % : %\n% = %", words, name, t, name, g.expr(t, s, 1+g.IntN(4))), name)
}

package proggen

// guarded now and then gives the guarded clauses or arms to put before one that has the patterns left and no guard. mark
// is its = or ->, and result writes another result for it. The scope s is that of the patterns.
func (g *generator) guarded(left, mark string, s scope, result func() *node) (clauses []*node) {
	for g.chance(15) {
		var guards []*node
		for range pick(g, 1, 1, 2) {
			guards = append(guards, text(nil, " | % % %", g.condition(s.settled(), 1), mark, result()))
		}
		if g.chance(10) {
			guards = append(guards, text(nil, " | otherwise % %", mark, result()))
		}
		clauses = append(clauses, text(nil, "%%", left, join(guards, "")))
	}
	return clauses
}

// applyOrPipe is apply, now and then with the last argument passed by &.
func (g *generator) applyOrPipe(t *typ, f string, args []*node) *node {
	if last := len(args) - 1; last >= 0 && g.chance(12) {
		return text(t, "(% & %)", args[last], apply(nil, f, args[:last]...))
	}
	return apply(t, f, args...)
}

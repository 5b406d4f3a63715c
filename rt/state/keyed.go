package state

// checkCollections checks what types do not say of the keyed collections that are kept: a source is an ordinary signal with
// at most one collection, and each member has a port of its own on that source. Kept forms are the program's, so their
// fields are as it says.
func (r *Reader) checkCollections() error {
	g := r.graph
	var taken map[uint64]bool
	take := func(node uint64) bool {
		if taken == nil {
			taken = map[uint64]bool{}
		}
		free := !taken[node]
		taken[node] = true
		return free
	}
	for i := range uint64(len(g.nodes)) {
		ok := true
		switch kind := g.formOf(i).Kind; {
		case !r.needed[i]:
		case kind == "port":
			ok = g.formOf(g.fields(i)[0]).Kind == "signal"
		case kind == "collection":
			source := g.fields(i)[4]
			ok = g.formOf(source).Kind == "signal" && take(source)
			for cell := g.fields(g.fields(i)[5]); ok && len(cell) > 0; cell = g.fields(cell[1]) {
				port := g.fields(cell[0])[0]
				ok = g.formOf(port).Kind == "port" && g.fields(port)[0] == source && take(port)
			}
		}
		if !ok {
			return damaged("the parts of a keyed collection do not belong together")
		}
	}
	return nil
}

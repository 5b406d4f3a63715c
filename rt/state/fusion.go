package state

import "slices"

// A Fusion is a signal together with the closures and other signals that the program can run inside its tail. Saved state has
// them all apart, since another build may fuse them otherwise.
type Fusion struct {
	// Fields counts the words that the fused signal is built from.
	Fields int
	// Terms has the signal and then its members. A term is a form, followed by a term for each field that is written. Or it is ^i,
	// for word i if that is below Fields, and otherwise for the signal that Terms has at i-Fields.
	Terms [][]int
}

// A fused node is built by a form past the catalogue's last, from the words that its terms leave open.
type fused struct {
	form  int
	words []uint64
}

// A fuser finds Fusions among the nodes that a Reader keeps.
type fuser struct {
	*Reader
	refs []int32 // by node, from others that are kept

	// These belong to the present attempt.
	fusion   *Fusion
	words    []uint64 // the fields, and then the signals
	bound    []bool
	held     []uint64 // the fields that are nodes
	released []uint64
}

// fuse gives each signal, readers first, the first of the fusions that it fits. Its members are then not built.
func (r *Reader) fuse(fusions []Fusion) {
	if len(fusions) == 0 {
		return
	}
	f := &fuser{Reader: r, refs: make([]int32, len(r.needed))}
	for i, needed := range r.needed {
		if needed {
			r.graph.eachPart(uint64(i), func(part uint64) { f.refs[part]++ })
		}
	}
	for i, n := range slices.Backward(r.graph.nodes) {
		for k := 0; k < len(fusions) && r.needed[i] && r.graph.forms[n.form].role == makesSource; k++ {
			if fusions[k].Terms[0][0] == r.plan.forms[n.form] && f.fits(&fusions[k], uint64(i)) && f.takesOver(uint64(i)) {
				if r.fused == nil {
					r.fused = map[int]fused{}
				}
				r.fused[i] = fused{len(r.plan.program.forms) + k, slices.Clone(f.words[:f.fusion.Fields])}
				break
			}
		}
	}
}

func (f *fuser) fits(fusion *Fusion, signal uint64) bool {
	size := fusion.Fields + len(fusion.Terms)
	f.fusion, f.words, f.bound, f.held = fusion, zeroed(f.words, size), zeroed(f.bound, size), f.held[:0]
	return f.bind(fusion.Fields, signal, true)
}

// match compares a word with the first term, and gives the terms after that.
func (f *fuser) match(terms []int, word uint64, isNode bool) (rest []int, ok bool) {
	if terms[0] < 0 {
		return terms[1:], f.bind(^terms[0], word, isNode)
	}
	g := f.graph
	rest, ok = terms[1:], f.plan.forms[g.nodes[word].form] == terms[0]
	for k := 0; ok && k < len(g.formOf(word).written); k++ {
		rest, ok = f.match(rest, g.fields(word)[k], g.types[g.formOf(word).written[k]].layout == asNode)
	}
	return rest, ok
}

// bind makes a word the value of a field or a signal. Equal data is stored once, so each mention must have the same word.
func (f *fuser) bind(i int, word uint64, isNode bool) bool {
	if f.bound[i] {
		return f.words[i] == word
	}
	fields := f.fusion.Fields
	if i < fields {
		if f.words[i], f.bound[i] = word, true; isNode {
			f.held = append(f.held, word)
		}
		return true
	}
	for other := fields; other < len(f.words); other++ {
		if f.bound[other] && f.words[other] == word { // one signal cannot be two members
			return false
		}
	}
	f.words[i], f.bound[i] = word, true
	_, ok := f.match(f.fusion.Terms[i-fields], word, true)
	return ok
}

// takesOver makes a signal that fits refer to its fields in place of its terms, unless something else then still refers to a member.
func (f *fuser) takesOver(signal uint64) bool {
	for _, field := range f.held {
		f.refs[field]++
	}
	f.released = f.released[:0]
	f.release(signal)
	if !slices.ContainsFunc(f.words[f.fusion.Fields+1:], func(member uint64) bool { return f.refs[member] != 0 }) {
		for _, node := range f.released {
			f.needed[node] = f.refs[node] != 0
		}
		return true
	}
	for _, node := range f.released {
		f.refs[node]++
	}
	for _, field := range f.held {
		f.refs[field]--
	}
	return false
}

// release ends a node's references. It goes no deeper than the terms, since their fields are held.
func (f *fuser) release(node uint64) {
	f.graph.eachPart(node, func(part uint64) {
		f.released = append(f.released, part)
		if f.refs[part]--; f.refs[part] == 0 {
			f.release(part)
		}
	})
}

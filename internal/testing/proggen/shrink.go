package proggen

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// An edit puts to in the place of from, or leaves from out if to is nil.
type edit struct{ from, to *node }

// Shrink cuts p down while it still fails. It asks about up to batch candidates at a time, since it is far cheaper to
// build programs together. Only candidates that the checker accepts are asked about: an edit may break a variable's scope.
// It stops early if fails gives nil.
func Shrink(p *Program, batch int, fails func([]*Program) []bool) *Program {
	tried := map[edit]bool{}
	minimals := map[*node]*node{}
	for {
		var edits []edit
		var candidates []*Program
		for _, e := range p.possibleEdits(minimals) {
			if tried[e] {
				continue
			}
			if c := p.edited(e); !c.valid() {
				tried[e] = true
			} else if edits, candidates = append(edits, e), append(candidates, c); len(edits) == batch {
				break
			}
		}
		if len(edits) == 0 {
			return p
		}
		verdicts := fails(candidates)
		if verdicts == nil {
			return p
		}
		// Edits that each keep the failure often keep it together, so ask about ever longer runs of them.
		var runs []*Program
		for i, e := range edits {
			switch {
			case !verdicts[i]:
				tried[e] = true
			case runs == nil:
				runs = append(runs, candidates[i])
			default:
				last := runs[len(runs)-1]
				if c := last.edited(e); c.size() < last.size() && c.valid() {
					runs = append(runs, c)
				}
			}
		}
		if len(runs) > 0 {
			p = runs[0]
		}
		if len(runs) > 1 {
			for i, failed := range fails(runs[1:]) {
				if failed {
					p = runs[1+i]
				}
			}
		}
	}
}

func (p *Program) size() int { return len(p.String()) }

// possibleEdits lists the edits that make p shorter, those that save most first.
func (p *Program) possibleEdits(minimals map[*node]*node) []edit {
	var edits []edit
	saved := map[edit]int{}
	add := func(e edit) {
		if saved[e] = len(p.render(e.from)) - len(p.render(e.to)); saved[e] > 0 {
			edits = append(edits, e)
		}
	}
	var walk func(n *node, around []*node)
	walk = func(n *node, around []*node) {
		if n = p.resolve(n); n == nil {
			return
		}
		if n.typ != nil {
			if s, ok := minimal(n.typ); ok && minimals[n] == nil {
				minimals[n] = word(nil, s)
			}
			if minimals[n] != nil {
				add(edit{n, minimals[n]})
			}
			for _, outer := range around {
				if outer.typ.is(n.typ) {
					add(edit{outer, n})
				}
			}
			around = append(slices.Clip(around), n)
		}
		for _, kid := range n.kids {
			walk(kid, around)
		}
	}
	for _, d := range p.decls {
		walk(d.text, nil)
		if isOutput(p.render(d.text)) {
			add(edit{from: d.text})
		}
	}
	for _, n := range p.shown {
		walk(n, nil)
		if n = p.resolve(n); n != nil {
			e := edit{from: n}
			add(e)
			saved[e] = p.size() // it may take whole declarations with it
		}
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(saved[b], saved[a]) })
	return edits
}

func isOutput(source string) bool { return strings.HasPrefix(source, "output ") }

var nameToken = regexp.MustCompile(`[\pL\pN_']+`)

// edited gives p with one more edit, and without the declarations that main and the outputs then no longer reach.
// Inputs stay, so that the same events still fit.
func (p *Program) edited(e edit) *Program {
	q := &Program{decls: p.decls, shown: p.shown, edits: map[*node]*node{e.from: e.to}}
	maps.Copy(q.edits, p.edits)

	used := map[string]bool{}
	use := func(source string) {
		for _, name := range nameToken.FindAllString(source, -1) {
			used[name] = true
		}
	}
	use(q.render(join(q.shown, " ")))
	unused := slices.Clone(q.decls)
	for before := -1; before != len(unused); {
		before = len(unused)
		unused = slices.DeleteFunc(unused, func(d decl) bool {
			source := q.render(d.text)
			reached := strings.HasPrefix(source, "input ") || isOutput(source) || slices.ContainsFunc(d.names, func(n string) bool { return used[n] })
			if reached {
				use(source)
			}
			return reached
		})
	}
	for _, d := range unused {
		q.edits[d.text] = nil
	}
	return q
}

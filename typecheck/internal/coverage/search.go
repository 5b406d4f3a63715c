package coverage

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// The work allowed for one match, counted in rows and patterns that are copied.
const (
	baseBudget       = 2_000_000
	budgetPerPattern = 20
)

// A stack of shapes shares its rest with the stack that it was made from.
type stack struct {
	first *shape
	rest  *stack
}

func (s *stack) push(shapes ...*shape) *stack {
	for _, first := range slices.Backward(shapes) {
		s = &stack{first, s}
	}
	return s
}

// take gives the first n shapes. The end of a stack stands for any number of wildcards.
func (s *stack) take(n int) []*shape {
	shapes := make([]*shape, n)
	for i := 0; i < n && s != nil; i, s = i+1, s.rest {
		shapes[i] = s.first
	}
	return shapes
}

func (s *stack) drop(n int) *stack {
	for ; n > 0 && s != nil; n-- {
		s = s.rest
	}
	return s
}

// A row is what is left to match of one clause.
type row struct {
	clause  int
	guarded bool // it may fail even if it matches
	shapes  *stack
	tests   int // how many of the shapes are not wildcards
}

func (r row) prepend(shapes []*shape) row {
	r.shapes = r.shapes.push(shapes...)
	for _, s := range shapes {
		if s != nil {
			r.tests++
		}
	}
	return r
}

// open replaces the first shape by its n parts.
func (r row) open(n int) row {
	first := r.shapes.first
	if r.shapes = r.shapes.rest; first != nil {
		r.tests--
	}
	return r.prepend(first.partsOr(n))
}

type search struct {
	reached []bool
	budget  int
}

// A branch is one form that the first column can have, and the indices of the rows that test for it.
type branch struct {
	example *shape // without its parts; nil if no row tests the column
	arity   int
	rows    []int
}

// split marks the rows that some value reaches, and gives a value that none matches, if there is one.
func (s *search) split(rows []row) (missing *stack, found bool) {
	for len(rows) > 0 && rows[0].tests == 0 && rows[0].guarded {
		s.reached[rows[0].clause], rows = true, rows[1:]
	}
	if len(rows) == 0 {
		return nil, true
	}
	if rows[0].tests == 0 {
		s.reached[rows[0].clause] = true
		return nil, false
	}
	var wild []int
	for i, r := range rows {
		if r.shapes.first == nil {
			wild = append(wild, i)
		}
	}
	for _, b := range s.branches(rows) {
		if s.budget -= (len(b.rows) + len(wild) + 1) * (b.arity + 1); s.budget < 0 {
			return nil, false
		}
		indices := slices.Concat(b.rows, wild)
		slices.Sort(indices)
		var inner []row
		for _, i := range indices {
			if inner = append(inner, rows[i].open(b.arity)); inner[len(inner)-1].tests == 0 && !rows[i].guarded {
				break // nothing gets past it
			}
		}
		if rest, ok := s.split(inner); ok && !found {
			example := b.example
			if b.arity > 0 {
				example = &shape{form: example.form, ctor: example.ctor, parts: rest.take(b.arity)}
			}
			missing, found = rest.drop(b.arity).push(example), true
		}
	}
	return missing, found
}

func (s *search) branches(rows []row) []branch {
	var (
		first  *shape
		tested []int
	)
	for i, r := range rows {
		if r.shapes.first != nil {
			first, tested = r.shapes.first, append(tested, i)
		}
	}
	switch {
	case first == nil:
		return []branch{{}}
	case first.form == natural:
		return s.ranges(rows, tested)
	case first.form == tuple || first.form == signal:
		return []branch{{first, len(first.parts), tested}}
	}

	type key struct {
		ctor  *typed.Ctor
		value typed.Constant
	}
	var branches []branch
	index := map[key]int{}
	for _, i := range tested {
		head := rows[i].shapes.first
		at, ok := index[key{head.ctor, head.value}]
		if !ok {
			at = len(branches)
			index[key{head.ctor, head.value}] = at
			branches = append(branches, branch{example: head, arity: len(head.parts)})
		}
		branches[at].rows = append(branches[at].rows, i)
	}
	for n := 0; first.form == scalar; n++ { // one scalar stands for all that no row tests for
		other := nthScalar(first.kind, n)
		if _, ok := index[key{value: other.value}]; !ok {
			return append([]branch{{example: other}}, branches...)
		}
	}
	for _, ctor := range first.ctor.Data.Ctors {
		if _, ok := index[key{ctor: ctor}]; !ok { // one stands for all that no row tests for
			absent := &shape{form: constructed, ctor: ctor, parts: make([]*shape, len(ctor.Fields))}
			return append([]branch{{example: absent}}, branches...)
		}
	}
	return branches
}

// ranges cuts the naturals wherever a row starts or stops matching.
func (s *search) ranges(rows []row, tested []int) []branch {
	starts := []uint64{0}
	exact := map[uint64][]int{}
	var open []int
	for _, i := range tested {
		head := rows[i].shapes.first
		if starts = append(starts, head.n); head.open {
			open = append(open, i)
		} else {
			starts, exact[head.n] = append(starts, head.n+1), append(exact[head.n], i)
		}
	}
	slices.Sort(starts)
	starts = slices.DeleteFunc(slices.Compact(starts), func(n uint64) bool { return n >= unmatchable })
	var branches []branch
	for at, n := range starts {
		if s.budget -= len(open); s.budget < 0 {
			break
		}
		b := branch{example: &shape{form: natural, n: n, open: at == len(starts)-1}, rows: exact[n]}
		for _, i := range open {
			if rows[i].shapes.first.n <= n {
				b.rows = append(b.rows, i)
			}
		}
		branches = append(branches, b)
	}
	return branches
}

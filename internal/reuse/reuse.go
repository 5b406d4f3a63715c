package reuse

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

type pass struct {
	core.Ownership
	groupOf map[*core.Type]int

	takes    map[*core.Func][]bool // which of its parameters a function owns
	applied  map[*core.Type]bool   // some closure of the function type takes its next argument
	closures map[*core.Func][]*core.Bind
	lent     map[*core.Func]bool // a host calls it on a head
	// exposed has the shapes that can change a field and leave the head as it is.
	exposed map[*core.Shape]bool
	// undoes is set if a step can panic, after which the heads from before it are read again.
	undoes bool
}

// Run rewrites a program that no other pass will touch. It sets p.Ownership.
func Run(p *core.Program) {
	s := &pass{
		takes: map[*core.Func][]bool{}, applied: map[*core.Type]bool{}, closures: map[*core.Func][]*core.Bind{},
		lent: map[*core.Func]bool{}, exposed: map[*core.Shape]bool{},
		undoes: slices.ContainsFunc(p.Externs, func(e *core.Extern) bool { return e.Decl.CallsGo() }),
	}
	if s.Ownership, s.groupOf = chooseTypes(p); len(s.Marked) == 0 {
		return
	}
	p.Ownership = s.Ownership
	for _, c := range p.Collections {
		s.lent[c.ToList], s.lent[c.Size] = true, true
	}
	var funcs []*core.Func
	for _, f := range slices.Backward(p.Funcs) {
		s.takes[f] = make([]bool, len(f.Params))
		concerned := slices.ContainsFunc(f.Params, s.holds)
		f.Body.Walk(func(b *core.Bind) {
			if concerned = concerned || s.holds(b.Var); b.Op == core.OpClosure {
				s.closures[b.Func] = append(s.closures[b.Func], b)
			}
		})
		if concerned {
			f.Body, funcs = s.schedule(f), append(funcs, f)
			s.readBack(f.Body, map[*core.Var]*core.Var{})
			seekOnce(f.Body)
		}
	}
	for _, shape := range p.Shapes {
		for i := range shape.Fields() {
			s.takes[shape.Advance][i] = true
		}
	}
	s.findExposed(p.Shapes)
	for more := true; more; {
		more = false
		for _, f := range funcs {
			more = s.survey(f).publish() || more
		}
	}
	for _, f := range funcs {
		f.Body = s.survey(f).rewrite()
	}
}

func (s *pass) holds(v *core.Var) bool { return s.Holds[v.Type] }

// findExposed fills in s.exposed. A skip is harmless if it passes on every field as it is, to a shape that is not exposed.
func (s *pass) findExposed(shapes []*core.Shape) {
	skippers := map[*core.Shape][]*core.Shape{}
	var work []*core.Shape
	for _, shape := range shapes {
		if shape.Advance == nil {
			continue
		}
		shape.Advance.Body.Walk(func(b *core.Bind) {
			if b.Op != core.OpSkip {
				return
			}
			skippers[b.Shape] = append(skippers[b.Shape], shape)
			if slices.ContainsFunc(shape.Fields(), func(v *core.Var) bool { return s.holds(v) && !slices.Contains(b.Args, v) }) {
				work = append(work, shape)
			}
		})
	}
	for ; len(work) > 0; work = work[1:] {
		if !s.exposed[work[0]] {
			s.exposed[work[0]], work = true, append(work, skippers[work[0]]...)
		}
	}
}

package optimize

import (
	"slices"
	"strings"

	"rizzo2go/internal/ir/core"
)

// A readSearch finds the parameters of functions, and the fields of shapes, that can affect the program. One that is only
// passed on to others that cannot, cannot. Most are the heads of members, which their reader takes only as they change.
type readSearch struct {
	*optimizer
	read    map[*core.Func][]bool       // a Split shares that of its Advance
	callers map[*core.Func][]*core.Func // by b.Code()
	advance map[*core.Func]*core.Func   // of each Split
}

// dropUnread removes each parameter and field that is never read, and what is computed only for those.
func (o *optimizer) dropUnread() {
	s := o.newReadSearch()
	work, queued := slices.Clone(o.prog.Funcs), map[*core.Func]bool{}
	for _, f := range work {
		queued[f] = true
	}
	for len(work) > 0 {
		f := work[len(work)-1]
		if work, queued[f] = work[:len(work)-1], false; !s.findReads(f) {
			continue
		}
		if s.advance[f] != nil {
			f = s.advance[f]
		}
		for _, caller := range s.callers[f] {
			if !queued[caller] {
				work, queued[caller] = append(work, caller), true
			}
		}
	}
	for _, f := range o.prog.Funcs {
		f.Body = o.prune(f.Body, s.dropArgs)
		if s.advance[f] != nil {
			s.blankHeads(f)
		}
		f.Params = kept(f.Params, s.read[f])
	}
	for _, shape := range o.prog.Shapes {
		place := func(field int) int {
			read := s.read[shape.Advance][:field]
			return len(kept(read, read))
		}
		shape.Leaves = slices.Clone(shape.Leaves)
		for i, leaf := range shape.Leaves {
			shape.Leaves[i].Field = place(leaf.Field)
		}
		moveFields(shape, place)
	}
	o.prog.Gather()
}

// newReadSearch starts from what must stay, whether it is read or not.
func (o *optimizer) newReadSearch() *readSearch {
	p := o.prog
	s := &readSearch{o, map[*core.Func][]bool{}, map[*core.Func][]*core.Func{}, map[*core.Func]*core.Func{}}
	// Holding a signal keeps it running. That shows if it may not return, or notes a value for another.
	effects, fixed, saved := p.Partial, map[*core.Func]bool{}, map[*core.Func]bool{}
	for _, f := range p.Entries() {
		fixed[f] = true
	}
	for _, f := range p.Funcs {
		s.read[f] = make([]bool, len(f.Params))
		f.Body.Walk(func(b *core.Bind) {
			s.callers[b.Code()], effects = append(s.callers[b.Code()], f), effects || b.Op == core.OpNote
			if b.Op == core.OpClosure {
				fixed[b.Code()] = true
			} else if b.Shape != nil && p.Stored != nil {
				saved[b.Code()] = true
			}
		})
	}
	twins := o.mergeTwins(fixed)
	for _, f := range p.Funcs {
		for i, param := range f.Params {
			s.read[f][i] = fixed[f] || !twins[f][i] && (saved[f] || effects && !param.Type.Plain())
		}
	}
	for _, shape := range p.Shapes {
		for _, leaf := range shape.Leaves {
			s.read[shape.Advance][leaf.Field] = true
		}
		if shape.Split != nil {
			s.read[shape.Split], s.advance[shape.Split] = s.read[shape.Advance], shape.Advance
		}
	}
	return s
}

// findReads marks the parameters that f reads, as far as is known, and reports whether any is new.
func (s *readSearch) findReads(f *core.Func) (more bool) {
	used := map[*core.Var]bool{}
	var visit func(*core.Block)
	visit = func(block *core.Block) {
		used[block.Result] = true
		for _, b := range slices.Backward(block.Binds) {
			if !used[b.Var] && !s.mayNotReturn(b) {
				continue
			}
			for _, c := range b.Cases {
				visit(c.Body)
			}
			args := s.readArgs(b)
			if s.advance[f] != nil && b.Op == core.OpSignal && hasBlank(args[0].Type) {
				args = args[1:]
			}
			for _, arg := range args {
				used[arg] = true
			}
		}
	}
	visit(f.Body)
	for i, param := range f.Params {
		if used[param] && !s.read[f][i] {
			s.read[f][i], more = true, true
		}
	}
	return more
}

func (s *readSearch) readArgs(b *core.Bind) []*core.Var {
	if b.Code() == nil || b.Op == core.OpClosure {
		return b.Args
	}
	read := s.read[b.Code()]
	own := len(b.Args) - len(read) // a signal's head
	return slices.Concat(b.Args[:own], kept(b.Args[own:], read))
}

func (s *readSearch) dropArgs(b *core.Bind) { b.Args = s.readArgs(b) }

func kept[T any](all []T, keep []bool) (some []T) {
	for i, x := range all {
		if keep[i] {
			some = append(some, x)
		}
	}
	return some
}

// maxBlankParts bounds the code that makes a blank.
const maxBlankParts = 32

// hasBlank reports whether a type has a value that takes little to make: its first constructor, applied to blanks. The fields
// of a hidden constructor may not be anything at all.
func hasBlank(t *core.Type) bool {
	parts := []*core.Type{t}
	for i := 0; i < len(parts); i++ {
		switch t := parts[i]; {
		case len(parts) > maxBlankParts, t.Kind >= core.Function:
			return false
		case t.Kind <= core.Bool:
		case len(t.Ctors[0].Fields) > 0 && strings.HasPrefix(t.Ctors[0].Name, "_"):
			return false
		default:
			parts = append(parts, t.Ctors[0].Fields...)
		}
	}
	return true
}

func blank(bd *core.Builder, t *core.Type) *core.Var {
	if t.Kind <= core.Bool {
		return core.Literal(t, 0)
	}
	var fields []*core.Var
	for _, field := range t.Ctors[0].Fields {
		fields = append(fields, blank(bd, field))
	}
	return bd.Construct(t.Ctors[0], fields...)
}

// blankHeads makes a Split give any head at all to a member whose head the fused tail has no use for.
func (s *readSearch) blankHeads(split *core.Func) {
	bd := &core.Builder{Span: split.Span}
	for _, b := range split.Body.Binds {
		if b.Op != core.OpSignal {
			continue
		}
		if i := slices.Index(split.Params, b.Args[0]); i >= 0 && !s.read[split][i] {
			b.Args = slices.Concat([]*core.Var{blank(bd, b.Args[0].Type)}, b.Args[1:])
		}
	}
	split.Body.Binds = append(bd.Binds, split.Body.Binds...)
}

package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// A simplifier rebuilds the body of one function.
type simplifier struct {
	*optimizer
	f       *core.Func
	made    map[*core.Var]*core.Bind // how each variable of the new body was made
	matched map[*core.Var]*core.Ctor // the subjects of the Switch arms that enclose the present binding
	depth   int                      // of inlining
}

// A renaming maps the variables of a body that is being read to those of the body that is being written.
type renaming map[*core.Var]*core.Var

func (r renaming) of(v *core.Var) *core.Var {
	if v.Lit != nil {
		return v
	}
	return r[v]
}

// operands gives a copy of b with its Args renamed.
func (r renaming) operands(b *core.Bind) core.Bind {
	renamed := *b
	renamed.Args = make([]*core.Var, len(b.Args))
	for i, arg := range b.Args {
		renamed.Args[i] = r.of(arg)
	}
	return renamed
}

func bindParams(params, args []*core.Var) renaming {
	r := renaming{}
	for i, param := range params {
		r[param] = args[i]
	}
	return r
}

// simplify rebuilds f, unless that has been done or is under way.
func (o *optimizer) simplify(f *core.Func) *funcInfo {
	info := o.infoOf(f)
	if info.progress != waiting {
		return info
	}
	if write := info.write; write != nil {
		if body := write(); info.progress == waiting {
			f.Body = body
		} else {
			return info
		}
	}
	info.progress = started
	s := &simplifier{optimizer: o, f: f, made: map[*core.Var]*core.Bind{}, matched: map[*core.Var]*core.Ctor{}}
	f.Body = o.prune(s.nested(&core.Builder{Span: f.Span}, f.Body, bindParams(f.Params, f.Params)), nil)
	info.progress, info.size, info.leaf = simplified, size(f.Body), isLeaf(f)
	info.peeled = o.isPeeled(f)
	return info
}

func (s *simplifier) nested(bd *core.Builder, block *core.Block, r renaming) *core.Block {
	return bd.Block(func(in *core.Builder) *core.Var { return s.block(in, block, r) })
}

// block appends the simplified bindings of a block to bd, and gives its result.
func (s *simplifier) block(bd *core.Builder, block *core.Block, r renaming) *core.Var {
	for i, old := range block.Binds {
		before := len(bd.Binds)
		v := s.bind(bd, r.operands(old), r)
		if v.Name == "" && s.made[v] != nil {
			v.Name = old.Var.Name
		}
		r[old.Var] = v
		if len(bd.Binds) == before {
			continue
		}
		if result := s.caseOfCase(bd, old.Var, &core.Block{Binds: block.Binds[i+1:], Result: block.Result}, r); result != nil {
			return result
		}
	}
	return r.of(block.Result)
}

// bind appends b, whose Args are renamed already and whose Cases are not, or something simpler.
func (s *simplifier) bind(bd *core.Builder, b core.Bind, r renaming) *core.Var {
	var v *core.Var
	switch b.Op {
	case core.OpCall:
		return s.call(bd, b)
	case core.OpSwitch:
		return s.branch(bd, b, r)
	case core.OpTry:
		return s.try(bd, b, r)
	case core.OpClosure, core.OpThen:
		b = s.specialise(s.narrow(b))
	case core.OpApply:
		v = s.applyKnown(bd, b)
	case core.OpGlobal:
		if local := s.localised[b.Global]; local != nil {
			return r.of(local)
		}
		v = s.inlineGlobal(bd, b)
	case core.OpConstruct:
		v = s.rebuilt(b)
	case core.OpField, core.OpHead, core.OpTag:
		v = s.partOfKnown(b)
	default:
		v = s.fold(b)
	}
	if v != nil {
		return v
	}
	return s.emit(bd, b)
}

func (s *simplifier) emit(bd *core.Builder, b core.Bind) *core.Var {
	v := bd.Add(b.Var.Type, b)
	s.made[v] = bd.Binds[len(bd.Binds)-1]
	return v
}

// madeBy gives the binding of v if its operation is one of ops.
func (s *simplifier) madeBy(v *core.Var, ops ...core.Op) *core.Bind {
	if b := s.made[v]; b != nil && slices.Contains(ops, b.Op) {
		return b
	}
	return nil
}

func splice(bd *core.Builder, block *core.Block) *core.Var {
	bd.Binds = append(bd.Binds, block.Binds...)
	return block.Result
}

// try drops a Try whose first case cannot fail, and moves the second case to the failure if there is only one.
func (s *simplifier) try(bd *core.Builder, b core.Bind, r renaming) *core.Var {
	first := s.nested(bd, b.Cases[0].Body, r)
	failing := failures(first, nil)
	if len(failing) == 0 {
		return splice(bd, first)
	}
	second := s.nested(bd, b.Cases[1].Body, r)
	if len(failing) == 1 {
		at := failing[0]
		at.Binds, at.Result = append(at.Binds[:len(at.Binds)-1], second.Binds...), second.Result
		return splice(bd, first)
	}
	b.Cases = []core.Case{{Body: first}, {Body: second}}
	return s.emitChoice(bd, b)
}

// failures appends the blocks inside block that end by failing out of it.
func failures(block *core.Block, found []*core.Block) []*core.Block {
	last := block.Last()
	switch {
	case last == nil:
	case last.Op == core.OpFail:
		found = append(found, block)
	case last.Op == core.OpTry:
		found = failures(last.Cases[1].Body, found)
	default:
		for _, c := range last.Cases {
			found = failures(c.Body, found)
		}
	}
	return found
}

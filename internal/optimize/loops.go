package optimize

import (
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// mergeLoops turns each group of functions that tail-call each other into one function that tail-calls itself, which
// codegen makes a loop. Its parameter is a data type with a constructor for each member's arguments.
func (o *optimizer) mergeLoops() {
	callees := func(f *core.Func) []*core.Func {
		var funcs []*core.Func
		eachTailCall(f.Body, func(block *core.Block) { funcs = append(funcs, block.Last().Func) })
		return funcs
	}
	for _, group := range graph.ComponentsFrom(o.prog.Funcs, callees) {
		if len(group) > 1 {
			o.mergeLoop(group)
		}
	}
}

// eachTailCall visits the blocks that end a function's body with a call.
func eachTailCall(block *core.Block, visit func(*core.Block)) {
	last := block.Last()
	if last == nil {
		return
	}
	if last.Op == core.OpCall {
		visit(block)
	}
	for _, c := range last.Cases {
		eachTailCall(c.Body, visit)
	}
}

func (o *optimizer) mergeLoop(group []*core.Func) {
	first := group[0]
	turn := o.prog.Types.Data(&typed.Data{Name: first.Name + "Turn"})
	ctorOf := map[*core.Func]*core.Ctor{}
	for i, f := range group {
		ctorOf[f] = &core.Ctor{Name: f.Name, Decl: &typed.Ctor{}, Type: turn, Index: i}
		for _, param := range f.Params {
			ctorOf[f].Fields = append(ctorOf[f].Fields, param.Type)
		}
		turn.Ctors = append(turn.Ctors, ctorOf[f])
	}
	next := &core.Var{Name: "turn", Type: turn}
	loop := &core.Func{Name: first.Name + "Loop", Span: first.Span, Params: []*core.Var{next}, Result: first.Result}
	enter := func(bd *core.Builder, f *core.Func, args []*core.Var) *core.Var {
		return bd.Call(loop, bd.Construct(ctorOf[f], args...))
	}
	top := &core.Builder{Span: loop.Span}
	loop.Body = top.Block(func(bd *core.Builder) *core.Var {
		return bd.Match(loop.Result, next, func(in *core.Builder, c *core.Ctor) *core.Var {
			f, r := group[c.Index], renaming{}
			for i, param := range f.Params {
				r[param] = in.Field(next, c, i)
				r[param].Name = param.Name
			}
			return splice(in, copyBlock(f.Body, r))
		})
	})
	eachTailCall(loop.Body, func(block *core.Block) {
		if call := block.Last(); ctorOf[call.Func] != nil {
			bd := &core.Builder{Binds: block.Binds[:len(block.Binds)-1], Span: call.Span}
			block.Result = enter(bd, call.Func, call.Args)
			block.Binds = bd.Binds
		}
	})
	loop.Body = o.prune(loop.Body, nil)
	for _, f := range group {
		f.Body = top.Block(func(bd *core.Builder) *core.Var { return enter(bd, f, f.Params) })
	}
}

// copyBlock copies a block with variables of its own.
func copyBlock(block *core.Block, r renaming) *core.Block {
	copied := &core.Block{}
	for _, old := range block.Binds {
		b := r.operands(old)
		b.Cases = slices.Clone(b.Cases)
		for i, c := range b.Cases {
			b.Cases[i].Body = copyBlock(c.Body, r)
		}
		b.Var = &core.Var{Name: old.Var.Name, Type: old.Var.Type}
		r[old.Var], copied.Binds = b.Var, append(copied.Binds, &b)
	}
	copied.Result = r.of(block.Result)
	return copied
}

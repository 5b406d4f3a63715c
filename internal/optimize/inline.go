package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// Sizes are in bindings.
const (
	inlineAlways   = 8
	inlineIfUseful = 48 // it yields something that the caller can see into, or is given something that it can
	inlineGlobal   = 8
	maxLeafSize    = 4
	maxInlineDepth = 12
	maxCallerSize  = 2000 // past this, a function takes in nothing more
)

// call appends a direct call, or the body of the callee.
func (s *simplifier) call(bd *core.Builder, b core.Bind) *core.Var {
	if !s.worthInlining(b) {
		general := b.Func
		if b = s.specialise(b); b.Func == general || !s.worthInlining(b) {
			return s.emit(bd, b)
		}
	}
	s.depth++
	defer func() { s.depth-- }()
	defer creditCaller(bd, len(bd.Binds), b.Span)
	return s.block(bd, b.Func.Body, bindParams(b.Func.Params, b.Args))
}

func (s *simplifier) worthInlining(b core.Bind) bool {
	if !s.on(inline) {
		return false
	}
	callee := s.simplify(b.Func)
	if callee.progress == started {
		callee.recursive = true
	}
	if callee.recursive || callee.peeled || s.depth >= maxInlineDepth || len(s.made) > maxCallerSize {
		return false
	}
	if callee.leaf && s.on(tidy) {
		return slices.ContainsFunc(b.Args, func(arg *core.Var) bool { return s.ctorOf(arg) != nil }) ||
			!slices.ContainsFunc(b.Args, func(arg *core.Var) bool { return arg.Lit == nil })
	}
	known := func(arg *core.Var) bool { return s.madeBy(arg, core.OpClosure, core.OpConstruct) != nil }
	if b.Func.Result.Kind >= core.Function || slices.ContainsFunc(b.Args, known) {
		return callee.size <= inlineIfUseful
	}
	return callee.size <= inlineAlways
}

// isPeeled reports whether f gives plain data, and calls a recursive version of itself.
func (o *optimizer) isPeeled(f *core.Func) (peeled bool) {
	f.Body.Walk(func(b *core.Bind) {
		if b.Op == core.OpCall {
			callee := o.infoOf(b.Func)
			peeled = peeled || callee.recursive && callee.lineage[0] == o.infoOf(f).lineage[0]
		}
	})
	return peeled && f.Result.Plain()
}

// isLeaf reports whether f only chooses a number or a text from plain data, in a few steps. In Go that takes statements, and
// a call of it does not. Inlining it shows the caller nothing, unless the choice is known.
func isLeaf(f *core.Func) bool {
	if f.Result.Kind >= core.Bool || !within(f.Body, maxLeafSize) {
		return false
	}
	chooses, simple := false, !slices.ContainsFunc(f.Params, func(v *core.Var) bool { return !v.Type.Plain() })
	f.Body.Walk(func(b *core.Bind) {
		chooses = chooses || b.Op == core.OpSwitch
		simple = simple && (b.Op <= core.OpEither || b.Op == core.OpField || b.Op == core.OpSwitch)
	})
	return chooses && simple
}

// applyKnown turns the application of a closure that was made in this function into a direct call, or a larger closure.
// With inlining, this also raises the arity of a function that returns a lambda, as fix does.
func (s *simplifier) applyKnown(bd *core.Builder, b core.Bind) *core.Var {
	closure := s.madeBy(b.Args[0], core.OpClosure)
	if closure == nil || !s.on(inline) {
		return nil
	}
	f, args := closure.Func, slices.Concat(closure.Args, b.Args[1:])
	if len(args) < len(f.Params) {
		return s.bind(bd, core.Bind{Var: b.Var, Op: core.OpClosure, Func: f, Args: args, Span: b.Span}, nil)
	}
	v := s.call(bd, core.Bind{Var: &core.Var{Type: f.Result}, Op: core.OpCall, Func: f, Args: args[:len(f.Params)], Span: b.Span})
	if rest := args[len(f.Params):]; len(rest) > 0 {
		b.Args = append([]*core.Var{v}, rest...)
		return s.bind(bd, b, nil)
	}
	return v
}

// inlineGlobal repeats a top-level value where it is used, if it is small and evaluating it twice makes nothing twice.
func (s *simplifier) inlineGlobal(bd *core.Builder, b core.Bind) *core.Var {
	init := b.Global.Init
	if init == nil || !s.on(inline) || s.prog.Stored.FormOf(b.Global) != nil {
		return nil
	}
	if info := s.simplify(init); info.progress != simplified || info.size > inlineGlobal {
		return nil
	}
	for _, part := range init.Body.Binds {
		if part.Op != core.OpGlobal && part.Op != core.OpClosure && !makesLater(part.Op) {
			return nil
		}
	}
	return s.block(bd, init.Body, renaming{})
}

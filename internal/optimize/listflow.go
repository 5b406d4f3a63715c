package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// This file finds the functions that make a list cell by cell, and those that only read one in order.

// A listFlow says what a function does with lists. All of it is false or 0 unless the function is pure.
type listFlow struct {
	pure     bool // it is sure to return, and needs no machine
	produces bool // it gives at most one cell at a time, before the rest that a call gives
	cheap    bool // as a producer, it does only a little arithmetic for each cell
	reads    []listUse
}

// A listUse is what a body does with one list.
type listUse struct {
	passes int  // how often one run may go along it; 0 if it may keep some of it, or look past the first cell
	opens  bool // it looks at the first cell
	whole  bool // it passes on the list, and not just the rest
	rests  map[*core.Var]bool
}

const restOfCons = 1

func (o *optimizer) flowOf(f *core.Func) *listFlow {
	if flow := o.flows[f]; flow != nil {
		return flow
	}
	flow := &listFlow{reads: make([]listUse, len(f.Params))}
	o.flows[f] = flow // so that mutual recursion is not pure
	if !within(f.Body, maxListFunc) || !o.isPure(f) {
		return flow
	}
	for i, param := range f.Params {
		if param.Type.Kind == core.List {
			flow.reads[i] = o.useOf(f, param)
		}
	}
	if f.Result.Kind == core.List {
		flow.produces, flow.cheap = o.producer(f)
	}
	flow.pure = true
	return flow
}

func (o *optimizer) isPure(f *core.Func) bool {
	pure := true
	f.Body.Walk(func(b *core.Bind) {
		switch b.Op {
		case core.OpCall:
			pure = pure && (b.Func == f || o.flowOf(b.Func).pure)
		case core.OpExtern:
			pure = pure && !b.Extern.Decl.CallsGo()
		case core.OpGlobal:
			pure = pure && b.Var.Type.Plain()
		default:
			pure = pure && b.Op < core.OpChan && b.Op != core.OpClosure && b.Op != core.OpApply
		}
	})
	return pure
}

// producer reports whether f is one, and whether it is cheap. What f gives itself may only end its result, or else code that
// reads f twice might take exponential time.
func (o *optimizer) producer(f *core.Func) (produces, cheap bool) {
	index, ending, cells := indexBody(f.Body), map[*core.Var]int{}, map[*core.Bind]bool{}
	ends, _ := endsOfBody(f.Body)
	for _, end := range ends {
		v := end.Result
		if b := index.made[v]; b != nil && isCell(b) && len(index.uses[v]) == 1 {
			v, cells[b] = b.Args[restOfCons], true
		}
		if b := index.made[v]; b != nil && b.Op == core.OpCall && (b.Func == f || o.flowOf(b.Func).produces) {
			ending[v]++
		}
	}
	produces, cheap = len(ending) > 0, true
	f.Body.Walk(func(b *core.Bind) {
		switch last := ending[b.Var] == len(index.uses[b.Var]); {
		case b.Op == core.OpCall && b.Func == f:
			produces = produces && last
		case b.Op == core.OpCall:
			cheap = cheap && (o.infoOf(b.Func).leaf || last && o.flowOf(b.Func).cheap)
		case isCell(b) && !cells[b]:
			produces, cheap = produces && b.Var.Type != f.Result, false // such as a loop that gathers its result
		case b.Op == core.OpExtern:
			cheap = cheap && isNumber(b.Var) && !slices.ContainsFunc(b.Args, func(arg *core.Var) bool { return !isNumber(arg) })
		case b.Op == core.OpConcat, b.Op == core.OpShow, b.Op >= core.OpList && b.Op < core.OpGlobal:
			cheap = false
		}
	})
	return produces, cheap
}

func isCell(b *core.Bind) bool {
	return b.Op == core.OpConstruct && b.Var.Type.Kind == core.List && b.Ctor.Index == core.CtorCons
}

func isNumber(v *core.Var) bool {
	return v.Type.Kind == core.Int || v.Type.Kind == core.Nat || v.Type.Kind == core.Float
}

// useOf finds what f does with a list. If that is a parameter and f is a loop, each turn must go on with the rest, once.
func (o *optimizer) useOf(f *core.Func, list *core.Var) listUse {
	u := listUse{rests: map[*core.Var]bool{}}
	param, loops, only := slices.Index(f.Params, list), false, true
	passesIn := func(b *core.Bind) (passes int) {
		if b.Op == core.OpCall && b.Func == f && param >= 0 {
			loops, only = true, only && u.rests[b.Args[param]]
		}
		for i, arg := range b.Args {
			switch {
			case arg != list && !u.rests[arg]:
			case arg == list && (b.Op == core.OpSwitch || b.Op == core.OpField):
				u.opens, u.rests[b.Var] = true, b.Op == core.OpField && b.Index == restOfCons
			case b.Op == core.OpCall && b.Func == f && i == param:
				passes++
			case b.Op == core.OpCall && b.Func != f && o.flowOf(b.Func).reads[i].passes > 0:
				passes, u.whole = passes+o.flowOf(b.Func).reads[i].passes, u.whole || arg == list
			default:
				only = false
			}
		}
		return passes
	}
	// most gives the most passes by the end of a block, and raises failed to the most at any failure.
	var most func(block *core.Block, passes int, failed *int) int
	most = func(block *core.Block, passes int, failed *int) int {
		for _, b := range block.Binds {
			passes += passesIn(b)
			switch before := passes; b.Op {
			case core.OpFail:
				*failed = max(*failed, passes)
			case core.OpTry:
				passes = most(b.Cases[0].Body, passes, &before)
				passes = max(passes, most(b.Cases[1].Body, before, failed))
			default:
				for _, c := range b.Cases {
					passes = max(passes, most(c.Body, before, failed))
				}
			}
		}
		only = only && block.Result != list && !u.rests[block.Result]
		return passes
	}
	passes := most(f.Body, 0, new(int))
	if u.opens && (u.whole || param < 0) { // that takes a pass of its own
		passes++
	}
	if only && (!loops || passes == 1 && !u.whole) {
		u.passes = max(passes, 1)
	}
	return u
}

// endsOfBody is endsOf for a whole function.
func endsOfBody(body *core.Block) (ends []*core.Block, passing []*core.Bind) {
	last := body.Last()
	if last == nil || last.Cases == nil {
		return []*core.Block{body}, nil
	}
	passing = endsOf(last, &ends, nil)
	return ends, passing
}

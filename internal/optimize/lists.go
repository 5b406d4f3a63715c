package optimize

import (
	"slices"
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/ir/core"
)

// A list that is made only to be read in order need not be made. The call that reads it and the call that makes it become one
// call of a joint function: the maker's body, with the reader's wherever that would give a cell. Inside it the rest of the
// list is again made only to be read, so the same rule closes the loop. This is Wadler's deforestation, one pair at a time.
//
// A list that is read several times is worked out as often, if that is cheaper than storing it.
const (
	maxListFunc   = 200 // bindings in a function that takes part
	maxListPasses = 6
	maxListsTried = 64 // in one function, since each is a walk of it
)

type joint struct {
	reader, maker *core.Func
	param         int
}

// removeLists reports whether it has removed any. It needs final bodies, since only they show all the uses of a list.
func (o *optimizer) removeLists() bool {
	o.flows, o.joints = map[*core.Func]*listFlow{}, map[joint]*core.Func{}
	o.budget = maxListFunc * maxListPasses // a budget of its own, since the other passes may have spent theirs
	for _, f := range o.prog.Funcs {
		o.budget += size(f.Body)
	}
	for _, f := range o.prog.Funcs {
		o.removeListsIn(f)
	}
	o.prog.Gather()
	return len(o.joints) > 0
}

func (o *optimizer) removeListsIn(f *core.Func) {
	tried := 0
	f.Body = o.prune(f.Body, nil) // a copy, to change
	f.Body.Walk(func(made *core.Bind) {
		if made.Op != core.OpCall || made.Var.Type.Kind != core.List || tried == maxListsTried || !o.flowOf(made.Func).produces {
			return
		}
		tried++
		if use := o.useOf(f, made.Var); use.passes == 1 || use.passes > 1 && use.passes <= maxListPasses && o.flowOf(made.Func).cheap {
			o.bypass(f.Body, made, use)
		}
	})
	if tried > 0 {
		f.Body = o.prune(f.Body, nil)
	}
}

// bypass gives each reader of a list what the list is made from. If the body opens the list too, its first cell is enough.
func (o *optimizer) bypass(body *core.Block, made *core.Bind, use listUse) {
	all := true
	body.Walk(func(b *core.Bind) {
		for i := len(b.Args) - 1; i >= 0 && b.Op == core.OpCall; i-- {
			reader := b.Func
			if use.rests[b.Args[i]] {
				reader = afterFirst(reader, i)
			} else if b.Args[i] != made.Var {
				continue
			}
			if f := o.jointOf(joint{reader, made.Func, i}); f != nil {
				b.Func, b.Args = f, slices.Concat(b.Args[:i], made.Args, b.Args[i+1:])
			} else {
				all = false
			}
		}
	})
	if use.opens && all {
		o.openFirst(body, made)
	}
}

// openFirst makes a body that looks only at the first cell of a list look at a Maybe of its item instead.
func (o *optimizer) openFirst(body *core.Block, made *core.Bind) {
	list := made.Var
	maybe := o.prog.Types.Of(core.Maybe, list.Type.Elem())
	ctors := map[*core.Ctor]*core.Ctor{
		list.Type.Ctors[core.CtorNil]:  maybe.Ctors[core.CtorNothing],
		list.Type.Ctors[core.CtorCons]: maybe.Ctors[core.CtorJust],
	}
	first := &core.Func{Name: "first", Span: made.Func.Span, Params: []*core.Var{{Type: list.Type}}, Result: maybe}
	first.Body = matchList(first, 0, func(bd *core.Builder, c *core.Ctor) *core.Var {
		if c.Index == core.CtorCons {
			return bd.Construct(ctors[c], bd.Field(first.Params[0], c, 0))
		}
		return bd.Construct(ctors[c])
	})
	f := o.jointOf(joint{first, made.Func, 0})
	if f == nil {
		return
	}
	made.Func, made.Var = f, &core.Var{Type: maybe}
	body.Walk(func(b *core.Bind) { // nothing uses a field for the rest any more
		if len(b.Args) == 0 || b.Args[0] != list {
			return
		}
		b.Args, b.Ctor = []*core.Var{made.Var}, ctors[b.Ctor]
		for i, c := range b.Cases {
			b.Cases[i].Ctor = ctors[c.Ctor]
		}
	})
}

// jointOf gives the joint function, whose parameters are the reader's with the maker's in place of the list, or else nil.
func (o *optimizer) jointOf(j joint) *core.Func {
	reader, maker := j.reader, j.maker
	use := o.flowOf(reader).reads[j.param]
	if f := o.joints[j]; f != nil || use.passes == 0 {
		return f
	}
	f := &core.Func{Name: jointName(reader, maker), Span: reader.Span, Result: reader.Result}
	own, sources := copyParams(reader), copyParams(maker)
	f.Params = slices.Concat(own[:j.param], sources, own[j.param+1:])
	if use.whole { // then the calls that the reader makes do the joining
		f.Body = (&core.Builder{Span: f.Span}).Block(func(bd *core.Builder) *core.Var { return bd.Call(maker, sources...) })
	} else {
		f.Body = copyBlock(maker.Body, bindParams(maker.Params, sources))
	}
	made := indexBody(f.Body).made
	ends, passing := endsOfBody(f.Body)
	for _, b := range passing {
		b.Var.Type = f.Result
	}
	for _, end := range ends {
		bd := &core.Builder{Binds: end.Binds, Span: f.Span}
		args := slices.Replace(slices.Clone(own), j.param, j.param+1, end.Result)
		if cell := made[end.Result]; use.whole || cell != nil && cell.Op == core.OpConstruct {
			end.Result = splice(bd, copyBlock(reader.Body, bindParams(reader.Params, args)))
		} else {
			end.Result = bd.Call(reader, args...)
		}
		end.Binds = bd.Binds
	}
	if o.budget -= size(f.Body); o.budget < 0 {
		return nil
	}
	o.joints[j], o.flows[f] = f, &listFlow{reads: make([]listUse, len(f.Params))}
	passes := o.passes
	o.passes = cases // no other rule is for final bodies
	o.simplify(f)
	o.passes = passes
	o.removeListsIn(f)
	delete(o.flows, f)
	return f
}

// jointName gives a name such as List.foldlOfMap.
func jointName(reader, maker *core.Func) string {
	short := strings.TrimLeft(maker.Name[strings.LastIndex(maker.Name, ".")+1:], "_")
	_, size := utf8.DecodeRuneInString(short)
	return reader.Name + "Of" + strings.ToUpper(short[:size]) + short[size:]
}

func copyParams(f *core.Func) (params []*core.Var) {
	for _, param := range f.Params {
		params = append(params, &core.Var{Name: param.Name, Type: param.Type})
	}
	return params
}

// afterFirst makes a function like reader, which skips the first item of the list in parameter i.
func afterFirst(reader *core.Func, i int) *core.Func {
	f := &core.Func{Name: reader.Name + "Rest", Span: reader.Span, Params: copyParams(reader), Result: reader.Result}
	f.Body = matchList(f, i, func(bd *core.Builder, c *core.Ctor) *core.Var {
		args := slices.Clone(f.Params)
		if c.Index == core.CtorCons {
			args[i] = bd.Field(args[i], c, restOfCons)
		} else {
			args[i] = bd.Construct(c)
		}
		return bd.Call(reader, args...)
	})
	return f
}

func matchList(f *core.Func, param int, arm func(*core.Builder, *core.Ctor) *core.Var) *core.Block {
	return (&core.Builder{Span: f.Span}).Block(func(bd *core.Builder) *core.Var { return bd.Match(f.Result, f.Params[param], arm) })
}

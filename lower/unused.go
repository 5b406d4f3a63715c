package lower

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// dropUnused removes the bindings and the parameters that can have no part in a result. It runs before functions are
// closed, so a closure never captures what only such code mentions. That is part of the language, since what a closure
// holds stays alive: the interpreter drops no more than this does.
func dropUnused(p *core.Program) {
	u := findUsage(p)
	if u.trimArguments(p) {
		p.Gather()
		u = findUsage(p)
	}
	for _, f := range p.Funcs {
		if u.entered[f] {
			u.sweep(f.Body)
			u.narrow(f)
		}
	}
	p.Gather()
}

// findUsage marks what is used, starting from nothing, so an argument that a function only passes on to itself is unused.
func findUsage(p *core.Program) *usage {
	u := &usage{
		partial: p.Partial, used: map[*core.Var]bool{}, whole: map[*core.Var]bool{}, entered: map[*core.Func]bool{},
		home: map[*core.Var]*core.Func{}, made: map[*core.Var]*core.Bind{}, passed: map[*core.Var][]*core.Var{},
		sites: map[*core.Func][]*core.Bind{}, reads: map[*core.Var][]*core.Bind{},
	}
	for _, entry := range p.Entries() {
		u.enter(entry)
		u.use(entry.Params...)
	}
	for ; len(u.work) > 0; u.work = u.work[1:] {
		v := u.work[0]
		u.use(u.passed[v]...)
		if b := u.made[v]; b != nil {
			u.useOperands(b)
		}
	}
	return u
}

type usage struct {
	partial bool
	used    map[*core.Var]bool
	whole   map[*core.Var]bool         // used other than by its reads
	reads   map[*core.Var][]*core.Bind // the used fields of a value whose type has one constructor
	work    []*core.Var
	entered map[*core.Func]bool
	home    map[*core.Var]*core.Func
	made    map[*core.Var]*core.Bind
	passed  map[*core.Var][]*core.Var   // the arguments that a parameter has been given, while it was unused
	sites   map[*core.Func][]*core.Bind // the used bindings that mention a function
}

func (u *usage) use(vars ...*core.Var) {
	for _, v := range vars {
		u.whole[v] = true
		u.usePart(v)
	}
}

func (u *usage) usePart(v *core.Var) {
	if !u.used[v] {
		u.used[v], u.work = true, append(u.work, v)
	}
}

func (u *usage) enter(f *core.Func) {
	if !u.entered[f] {
		u.entered[f] = true
		for _, param := range f.Params {
			u.home[param] = f
		}
		u.index(f, f.Body)
		u.use(f.Body.Result)
	}
}

// index notes how a block's variables are made. A binding that may hang or panic counts as used, since the user can
// observe that, and index reports whether there is one. So does a note, which a loop only passes on to its next note.
func (u *usage) index(f *core.Func, block *core.Block) (risky bool) {
	for _, b := range block.Binds {
		u.made[b.Var], u.home[b.Var] = b, f
		needed := u.partial && (b.Op == core.OpCall || b.Op == core.OpApply || b.Extern != nil && b.Extern.Decl.CallsGo())
		for _, c := range b.Cases {
			needed = u.index(f, c.Body) || needed
		}
		if risky = risky || needed; needed || notes(b) {
			u.use(b.Var)
		}
	}
	return risky
}

// notes reports whether b calls the function that stands for the primitive OpNote.
func notes(b *core.Bind) bool {
	if b.Op != core.OpCall {
		return false
	}
	last := b.Func.Body.Last()
	return last != nil && last.Op == core.OpNote
}

func (u *usage) useOperands(b *core.Bind) {
	if b.Op == core.OpField && len(b.Ctor.Type.Ctors) == 1 && u.home[b.Var] == u.home[b.Args[0]] { // a closure would hold it whole
		u.reads[b.Args[0]] = append(u.reads[b.Args[0]], b)
		u.usePart(b.Args[0])
		return
	}
	for _, c := range b.Cases {
		u.use(c.Body.Result)
	}
	given := 0
	if b.Func != nil {
		u.enter(b.Func)
		u.sites[b.Func], given = append(u.sites[b.Func], b), supplied(b)
	}
	for i, arg := range b.Args {
		if i < given && !u.used[b.Func.Params[i]] {
			u.passed[b.Func.Params[i]] = append(u.passed[b.Func.Params[i]], arg)
		} else {
			u.use(arg)
		}
	}
}

// supplied gives how many of b's leading Args are parameters of its function.
func supplied(b *core.Bind) int {
	if b.Op == core.OpThen {
		return len(b.Args) - 1
	}
	return len(b.Args)
}

func (u *usage) sweep(block *core.Block) {
	block.Binds = slices.DeleteFunc(block.Binds, func(b *core.Bind) bool { return !u.used[b.Var] })
	for _, b := range block.Binds {
		for _, c := range b.Cases {
			u.sweep(c.Body)
		}
	}
}

// narrow stops each mention of f from supplying unused parameters. Those that a closure has yet to get are in its type,
// so they stay, marked as ignored. A mention that leaves more of them open than f then has goes through an adapter.
func (u *usage) narrow(f *core.Func) {
	params, most := f.Params, 0
	for _, b := range u.sites[f] {
		most = max(most, supplied(b))
	}
	// without gives the vars that stand for parameters of f, less the unused ones among the first n.
	without := func(n int, vars []*core.Var) (kept []*core.Var) {
		for i, v := range vars {
			if i >= n || u.used[params[i]] {
				kept = append(kept, v)
			}
		}
		return kept
	}
	for _, param := range params {
		param.Ignored = !u.used[param]
	}
	f.Params = without(most, params)
	adapters := map[int]*core.Func{}
	for _, b := range u.sites[f] {
		n := supplied(b)
		b.Args = without(n, b.Args)
		if !slices.ContainsFunc(params[n:most], func(v *core.Var) bool { return v.Ignored }) {
			continue
		}
		if adapters[n] == nil {
			own := make([]*core.Var, len(params))
			for i, param := range params {
				own[i] = &core.Var{Name: param.Name, Type: param.Type, Ignored: param.Ignored}
			}
			adapter := &core.Func{Name: f.Name, Span: f.Span, Params: without(n, own), Result: f.Result}
			adapter.Body = (&core.Builder{Span: f.Span}).Block(func(bd *core.Builder) *core.Var { return bd.Call(f, without(most, own)...) })
			adapters[n] = adapter
		}
		b.Func = adapters[n]
	}
}

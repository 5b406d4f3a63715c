package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/reuse"
)

type optimizer struct {
	prog   *core.Program
	passes Passes
	info   map[*core.Func]*funcInfo

	specialised map[string]*core.Func
	shapeOf     map[string]*core.Shape
	// budget is how many more bindings may be copied to make specialised functions and shapes. It keeps the output
	// linear in the input.
	budget int

	final     map[*core.Func]*core.Block // bodies with their shapes assigned
	localised map[*core.Global]*core.Var
	fusion    fusion

	flows  map[*core.Func]*listFlow
	joints map[joint]*core.Func
}

type progress uint8

const (
	waiting progress = iota
	started
	simplified
)

type funcInfo struct {
	id        int
	progress  progress
	size      int  // bindings in the body
	recursive bool // it breaks a cycle of direct calls, so it is never inlined
	peeled    bool // it is the first turn of a loop over plain data, which another version goes on with
	leaf      bool // it is a small choice of a scalar, which Go inlines as well as we could
	fused     bool // it advances a shape with members
	// lineage holds the source functions that were merged to make this one, starting with the one that it is a
	// version of.
	lineage []*core.Func
	// write makes the body, if that has been put off.
	write func() *core.Block
}

// Run rewrites p into the form that codegen takes, with the chosen passes on the way. It is needed with None too.
func Run(p *core.Program, passes Passes) {
	o := &optimizer{
		prog: p, passes: passes, info: map[*core.Func]*funcInfo{},
		specialised: map[string]*core.Func{}, shapeOf: map[string]*core.Shape{}, budget: 2000,
		final: map[*core.Func]*core.Block{}, localised: map[*core.Global]*core.Var{},
	}
	for _, f := range p.Funcs {
		o.budget += 10 * o.infoOf(f).size
	}
	p.InPlace, p.Recycle = o.on(inPlace), o.on(recycle)
	if o.on(fuse) {
		o.startFusion()
	}

	// Bodies keep their signal primitives until the end, since they may yet be inlined into a new Advance.
	visited := map[*core.Func]bool{nil: true}
	used := map[*core.Global]bool{}
	for _, g := range p.Roots() {
		used[g] = true
	}
	var work, splits []*core.Func
	for _, g := range p.Globals {
		if used[g] = used[g] || p.Partial || p.Stored != nil; used[g] {
			work = append(work, g.Init)
		}
	}
	for _, c := range p.Collections {
		work = append(work, c.Funcs()...)
	}
	work = append(work, p.Stored.Makers()...)
	for i := 0; i < len(work) || len(splits) > 0; i++ {
		if i == len(work) { // few tails are ever split, so that code gets only what is left of the budgets
			work, splits = append(work, splits...), nil
		}
		f := work[i]
		if visited[f] {
			continue
		}
		visited[f] = true
		o.finalBody(f).Walk(func(b *core.Bind) {
			if code := b.Code(); code != nil {
				work, splits = append(work, code), append(splits, b.Split())
			} else if b.Global != nil {
				used[b.Global], work = true, append(work, b.Global.Init)
			}
		})
	}
	for f, body := range o.final {
		f.Body = body
	}
	p.Globals = slices.DeleteFunc(p.Globals, func(g *core.Global) bool { return !used[g] })
	if p.Gather(); o.on(tidy) {
		o.tidy()
	}
	if o.on(lists) && !p.MayHang && o.removeLists() && o.on(tidy) {
		o.tidy()
	}
	if o.on(loops) {
		o.mergeLoops()
		p.Gather()
	}
	if o.on(reuseNodes) {
		reuse.Run(p)
	}
}

func (o *optimizer) finalBody(f *core.Func) *core.Block {
	if o.final[f] == nil {
		o.simplify(f)
		o.final[f] = o.assignShapes(f.Body)
	}
	return o.final[f]
}

func (o *optimizer) on(pass Passes) bool { return o.passes&pass != 0 }

func (o *optimizer) infoOf(f *core.Func) *funcInfo {
	if o.info[f] == nil {
		o.info[f] = &funcInfo{id: len(o.info), lineage: []*core.Func{f}}
		if f.Body != nil {
			o.info[f].size = size(f.Body)
		}
	}
	return o.info[f]
}

func size(block *core.Block) int {
	n := 0
	block.Walk(func(b *core.Bind) { n += 1 + len(b.Args)/8 })
	return n
}

package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// maxLocalised is the size, in bindings, up to which a top-level value takes in others.
const maxLocalised = 80

// localise moves a top-level signal or Later into the one top-level value that mentions it, where fusion can see it.
// It is still evaluated once, since only mentions that are outside every lambda and delay count.
func (o *optimizer) localise() {
	mentioners := map[*core.Global][]*core.Func{}
	called := map[*core.Func]bool{}
	for _, f := range o.prog.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			called[b.Func] = true
			if b.Global != nil {
				mentioners[b.Global] = append(mentioners[b.Global], f)
			}
		})
	}
	hostOf := map[*core.Func]*core.Func{} // for each Init that runs once, the one that its code is in now
	for _, g := range slices.Backward(o.prog.Globals) {
		if called[g.Init] {
			continue
		}
		hostOf[g.Init] = g.Init
		if len(mentioners[g]) == 0 || g == o.prog.Main || g.Type.Kind != core.Sig && g.Type.Kind != core.Later {
			continue
		}
		host := hostOf[mentioners[g][0]]
		if host == nil || slices.ContainsFunc(mentioners[g], func(f *core.Func) bool { return hostOf[f] != host }) ||
			o.infoOf(host).size+o.infoOf(g.Init).size > maxLocalised {
			continue
		}
		host.Body = &core.Block{Binds: slices.Concat(g.Init.Body.Binds, host.Body.Binds), Result: host.Body.Result}
		o.infoOf(host).size += o.infoOf(g.Init).size
		hostOf[g.Init], o.localised[g] = host, g.Init.Body.Result
	}
	o.prog.Globals = slices.DeleteFunc(o.prog.Globals, func(g *core.Global) bool { return o.localised[g] != nil })
}

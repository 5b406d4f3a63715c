package lower

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// closeFunctions gives each function its free variables as leading parameters, and passes them at each mention. A
// function's free variables include those of the functions that it mentions, so a closure holds exactly what it needs.
func closeFunctions(funcs []*core.Func) {
	type use struct {
		f *core.Func
		v *core.Var
	}
	owner := map[*core.Var]*core.Func{}
	mentioners := map[*core.Func][]*core.Func{}
	var uses []use
	for _, f := range funcs {
		for _, param := range f.Params {
			owner[param] = f
		}
		uses = append(uses, use{f, f.Body.Result})
		f.Body.Walk(func(b *core.Bind) {
			owner[b.Var] = f
			if b.Func != nil {
				mentioners[b.Func] = append(mentioners[b.Func], f)
			}
			for _, arg := range b.Args {
				uses = append(uses, use{f, arg})
			}
			for _, c := range b.Cases {
				uses = append(uses, use{f, c.Body.Result})
			}
		})
	}

	free := map[*core.Func][]*core.Var{}
	seen := map[use]bool{}
	for i := 0; i < len(uses); i++ {
		u := uses[i]
		if u.v.Lit != nil || owner[u.v] == u.f || seen[u] {
			continue
		}
		seen[u] = true
		free[u.f] = append(free[u.f], u.v)
		for _, f := range mentioners[u.f] {
			uses = append(uses, use{f, u.v})
		}
	}

	for _, f := range funcs {
		f.Params = slices.Concat(free[f], f.Params)
		f.Body.Walk(func(b *core.Bind) {
			if len(free[b.Func]) > 0 {
				b.Args = slices.Concat(free[b.Func], b.Args)
			}
		})
	}
}

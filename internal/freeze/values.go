package freeze

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// mentionsOf gives the top-level definitions with a body that each one mentions.
func mentionsOf(defs []*typed.Def) map[*typed.Def][]*typed.Def {
	mentions := map[*typed.Def][]*typed.Def{}
	for _, def := range defs {
		mentions[def] = nil
	}
	for _, def := range defs {
		eachMention(def.Body, func(d *typed.Def) {
			if _, isTop := mentions[d]; isTop {
				mentions[def] = append(mentions[def], d)
			}
		})
	}
	return mentions
}

// spread marks each definition from which the edges lead to one of those given.
func spread(from []*typed.Def, edges map[*typed.Def][]*typed.Def) map[*typed.Def]bool {
	back := map[*typed.Def][]*typed.Def{}
	for def, targets := range edges {
		for _, target := range targets {
			back[target] = append(back[target], def)
		}
	}
	marked := map[*typed.Def]bool{}
	for work := slices.Clone(from); len(work) > 0; work = work[1:] {
		if !marked[work[0]] {
			marked[work[0]], work = true, append(work, back[work[0]]...)
		}
	}
	return marked
}

// storedValues finds the top-level values that saved state names: the roots, those whose evaluation may touch the machine,
// and those that reach any of these. The rest are the same in every instance at every time, and are evaluated again.
func (z *freezer) storedValues(p *typed.Program, values []*typed.Def, mentions map[*typed.Def][]*typed.Def) map[*typed.Def]bool {
	eager, effects := map[*typed.Def][]*typed.Def{}, []*typed.Def(nil)
	for def := range mentions {
		var visit func(*typed.Expr)
		visit = func(at *typed.Expr) {
			if z.touchesMachine(*at) {
				effects = append(effects, def)
			}
			if v, ok := (*at).(*typed.Var); ok {
				eager[def] = append(eager[def], v.Def)
			}
			if _, delayed := (*at).(*typed.Delay); !delayed {
				typed.Parts(*at, visit)
			}
		}
		visit(&def.Body)
	}
	touching := spread(effects, eager)
	own := slices.DeleteFunc(slices.Clone(values), func(d *typed.Def) bool { return !touching[d] })
	reaching, stored := spread(append(own, p.Roots()...), mentions), map[*typed.Def]bool{}
	for _, value := range values {
		stored[value] = reaching[value]
	}
	return stored
}

func (z *freezer) touchesMachine(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Prim:
		return e.Op == typed.OpCons || e.Op == typed.OpChan
	case *typed.Var:
		_, result := split(e.Type, -1)
		return e.Def.Extern != nil && (e.Def.CallsGo() || isBuiltin(e.Def, "Now") || isBuiltin(e.Def, "Before") || !z.plain(result))
	}
	return false
}

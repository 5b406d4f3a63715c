package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// A top-level value is no root: it lives while code that mentions it can still run. So code is counted like data. A
// closure, a Later or a tail refers to the use of its function, which refers to the values that it mentions and to the
// uses of the functions that it mentions. Recursive functions share one use, so there are no cycles.
type use struct {
	index int // of its count in the instance's state
	name  string
	value *core.Global // either this,
	parts []*use       // or two or more of these
}

func (g *Generator) findUses() (uses []*use, useOf map[*core.Func]*use) {
	add := func(u *use) *use {
		u.index, uses = len(uses), append(uses, u)
		return u
	}
	useOf = map[*core.Func]*use{}
	ofValue := map[*core.Global]*use{}
	for _, group := range graph.ComponentsFrom(g.Prog.Funcs, mentionedFuncs) {
		var parts []*use
		seen := map[*use]bool{nil: true}
		include := func(u *use) {
			if !seen[u] {
				seen[u], parts = true, append(parts, u)
			}
		}
		mention := func(v *core.Global) {
			if v != nil && v.Init != nil && g.Counted(v.Type) {
				if ofValue[v] == nil {
					ofValue[v] = add(&use{name: v.Name, value: v})
				}
				include(ofValue[v])
			}
		}
		for _, f := range group {
			for _, v := range f.Reaches {
				mention(v)
			}
			f.Body.Walk(func(b *core.Bind) {
				mention(b.Global)
				include(useOf[b.Code()])
				include(useOf[b.Split()])
			})
		}
		if len(parts) > 1 {
			parts = []*use{add(&use{name: group[0].Name, parts: parts})}
		}
		for _, f := range group {
			if len(parts) == 1 {
				useOf[f] = parts[0]
			}
		}
	}
	return uses, useOf
}

func mentionedFuncs(f *core.Func) []*core.Func {
	var funcs []*core.Func
	f.Body.Walk(func(b *core.Bind) { funcs = append(funcs, b.Code(), b.Split()) })
	return slices.DeleteFunc(funcs, func(f *core.Func) bool { return f == nil })
}

// traceCode counts a reference to the top-level values that f can reach.
func (g *Generator) traceCode(f *core.Func, d jen.Code) *jen.Statement {
	if u := g.program.useOf[f]; u != nil {
		return g.traceUse(u, d)
	}
	return jen.Null()
}

func (g *Generator) traceUse(u *use, d jen.Code) *jen.Statement {
	m := jen.Id("m")
	return jen.Id(g.Once("use", u, "Use"+Title(u.name), func(name string) {
		g.Declare(jen.Func().Id(name).Add(g.traceParams()).Block(
			jen.If(g.State(m).Dot("uses").Index(jen.Lit(u.index)).Dot("Flip").Call(jen.Id("d"))).BlockFunc(func(body *jen.Group) {
				if u.value != nil {
					body.Add(g.trace(g.Global(m, u.value), u.value.Type, jen.Id("d")))
				}
				for _, part := range u.parts {
					body.Add(g.traceUse(part, jen.Id("d")))
				}
			}),
		))
	})).Call(m, d)
}

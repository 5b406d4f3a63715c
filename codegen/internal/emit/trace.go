package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

func (g *Generator) traceParams() *jen.Statement {
	return jen.Params(g.MachineParam(), jen.Id("d").Add(g.RT("Delta")))
}

// trace gives the statement that applies the rt.Delta d to x, in the machine m. Plain data needs none.
func (g *Generator) trace(x jen.Code, t *core.Type, d jen.Code) *jen.Statement {
	if !g.Counted(t) {
		return jen.Null()
	}
	if t.Ctors != nil {
		g.ForType("Trace", t, func(string) { g.writeDataTrace(t) })
	}
	if isTree(t) {
		x = jen.Parens(g.treeObject(t)).Call(x)
	}
	return jen.Add(x).Dot("Trace").Call(jen.Id("m"), d)
}

func (g *Generator) writeDataTrace(t *core.Type) {
	self := jen.Id("self")
	var arms []arm
	for _, c := range t.Ctors {
		if !slices.ContainsFunc(c.Fields, g.Counted) {
			continue
		}
		a := arm{ctor: c}
		for i, field := range c.Fields {
			a.body = append(a.body, g.trace(g.Field(self, c, i), field, jen.Id("d")))
		}
		arms = append(arms, a)
	}
	l := g.layout(t)
	var parts []jen.Code
	switch {
	case len(arms) == 0:
	case !l.tagged || len(arms) == len(t.Ctors):
		parts = g.branch(self, arms)
	case len(arms) == 1:
		parts = []jen.Code{jen.If(g.Is(self, arms[0].ctor)).Block(arms[0].body...)}
	default:
		parts = g.branch(self, append(arms, arm{}))
	}
	switch {
	case isTree(t):
		g.writeSharedTrace(g.treeObject(t), l.refsField, parts)
	case l.boxed:
		g.writeSharedTrace(g.GoType(t), l.refsField, parts)
	default:
		g.writeTrace(g.GoType(t), parts)
	}
}

// writeTrace declares the Trace method of a type whose parts the given statements trace.
func (g *Generator) writeTrace(receiver jen.Code, parts []jen.Code) {
	g.Declare(method(receiver, "Trace").Add(g.traceParams()).Block(parts...))
}

// writeSharedTrace is writeTrace for a type that has a count of its own, in the named field.
func (g *Generator) writeSharedTrace(receiver jen.Code, refs string, parts []jen.Code) {
	self, d := jen.Id("self"), jen.Id("d")
	g.Declare(method(receiver, "Trace").Add(g.traceParams()).Block(
		jen.If(jen.Add(self).Op("!=").Nil().Op("&&").Add(self).Dot(refs).Dot("Flip").Call(d)).Block(
			jen.Id("m").Dot("Spread").Call(self, d),
		),
	))
	g.Declare(method(receiver, "TraceParts").Add(g.traceParams()).Block(parts...))
}

// method starts a method whose receiver is named self.
func method(receiver jen.Code, name string) *jen.Statement {
	return jen.Func().Params(jen.Id("self").Add(receiver)).Id(name)
}

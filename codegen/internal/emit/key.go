package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file hashes and orders the keys of a keyed collection, which are any plain data.

// hashKey adds x to a hash.
func (g *Generator) hashKey(hash, x jen.Code, t *core.Type) *jen.Statement {
	switch t.Kind {
	case core.Unit:
		return jen.Add(hash)
	case core.Int, core.Nat:
		return g.RT("HashInt").Call(hash, x)
	case core.Char:
		return g.RT("HashInt").Call(hash, jen.Int64().Call(x))
	case core.Float:
		return g.RT("HashFloat").Call(hash, x)
	case core.String:
		return g.RT("HashString").Call(hash, x)
	}
	return g.ForType("Hash", t, func(name string) {
		hash, x := jen.Id("hash"), jen.Id("x")
		body := g.Match(x, t, func(c *core.Ctor) (arm []jen.Code) {
			if len(t.Ctors) > 1 {
				arm = append(arm, jen.Add(hash).Op("=").Add(g.RT("HashInt")).Call(hash, jen.Lit(c.Index)))
			}
			for i, field := range c.Fields {
				switch part := g.Field(x, c, i); {
				case i == len(c.Fields)-1 && field == t:
					return append(arm, jen.Add(x).Op("=").Add(part))
				case field.Kind != core.Unit:
					arm = append(arm, jen.Add(hash).Op("=").Add(g.hashKey(hash, part, field)))
				}
			}
			return append(arm, jen.Return(hash))
		})
		g.Declare(jen.Func().Id(name).Params(jen.Add(hash).Uint64(), jen.Add(x, g.GoType(t))).Uint64().Block(alongSpine(t, body)...))
	}).Call(hash, x)
}

// compareKeys gives the sign of a - b, in the order of List.precedes.
func (g *Generator) compareKeys(a, b jen.Code, t *core.Type) *jen.Statement {
	switch {
	case t.Kind == core.Unit:
		return jen.Lit(0)
	case t.Kind == core.String:
		return jen.Qual("strings", "Compare").Call(a, b)
	case t.Ctors == nil:
		return jen.Qual("cmp", "Compare").Call(a, b)
	}
	return g.ForType("Order", t, func(name string) {
		a, b, order := jen.Id("a"), jen.Id("b"), jen.Id("order")
		decide := func(compared jen.Code) jen.Code {
			return jen.If(jen.Add(order).Op(":=").Add(compared), jen.Add(order).Op("!=").Lit(0)).Block(jen.Return(order))
		}
		var body []jen.Code
		if len(t.Ctors) > 1 {
			body = append(body, decide(jen.Qual("cmp", "Compare").Call(g.tagOf(t).Call(a), g.tagOf(t).Call(b))))
		}
		body = append(body, g.Match(a, t, func(c *core.Ctor) (arm []jen.Code) {
			for i, field := range c.Fields {
				x, y := g.Field(a, c, i), g.Field(b, c, i)
				if i == len(c.Fields)-1 && field == t {
					return append(arm, jen.List(a, b).Op("=").List(x, y))
				}
				arm = append(arm, decide(g.compareKeys(x, y, field)))
			}
			return append(arm, jen.Return(jen.Lit(0)))
		})...)
		g.Declare(jen.Func().Id(name).Params(a, jen.Add(b, g.GoType(t))).Int().Block(alongSpine(t, body)...))
	}).Call(a, b)
}

// alongSpine repeats a body if a constructor of t ends in another t, as a list's does.
func alongSpine(t *core.Type, body []jen.Code) []jen.Code {
	if slices.ContainsFunc(t.Ctors, func(c *core.Ctor) bool { return len(c.Fields) > 0 && c.Fields[len(c.Fields)-1] == t }) {
		return []jen.Code{jen.For().Block(body...)}
	}
	return body
}

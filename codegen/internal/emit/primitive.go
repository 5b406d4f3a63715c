package emit

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// primitive names a wrapper around a function of rt/prim, which takes a List as a slice and gives a Maybe as two results.
func (g *Generator) primitive(e *core.Extern) *jen.Statement {
	return jen.Id(g.Once("primitive", e, "Prim"+e.Decl.Extern.Name, func(name string) {
		var params, args []jen.Code
		for i, t := range e.Params {
			arg := jen.Id("a" + strconv.Itoa(i))
			params = append(params, jen.Add(arg, g.GoType(t)))
			if t.Kind == core.List {
				arg = g.sliceFromList(t).Call(arg)
			}
			args = append(args, arg)
		}
		result := func(v jen.Code, t *core.Type) jen.Code {
			if t.Kind == core.List {
				return g.listFromSlice(t).Call(v)
			}
			return v
		}
		call := g.RuntimePackage("prim", e.Decl.Extern.Name).Call(args...)
		g.Declare(jen.Func().Id(name).Params(params...).Add(g.GoType(e.Result)).BlockFunc(func(body *jen.Group) {
			if e.Result.Kind != core.Maybe {
				body.Return(result(call, e.Result))
				return
			}
			body.If(jen.List(jen.Id("v"), jen.Id("ok")).Op(":=").Add(call), jen.Id("ok")).Block(
				jen.Return(g.Construct(e.Result.Ctors[core.CtorJust], result(jen.Id("v"), e.Result.Elem()))))
			body.Return(g.Construct(e.Result.Ctors[core.CtorNothing]))
		}))
	}))
}

func (g *Generator) sliceFromList(t *core.Type) *jen.Statement {
	return g.ForType("Slice", t, func(name string) {
		slice := jen.Id("items")
		g.Declare(jen.Func().Id(name).Params(jen.Id("list").Add(g.GoType(t))).Params(jen.Add(slice).Index().Add(g.GoType(t.Elem()))).Block(
			g.EachItem(jen.Id("list"), t, func(item *jen.Statement) []jen.Code {
				return []jen.Code{jen.Add(slice).Op("=").Append(slice, item)}
			}),
			jen.Return(slice),
		))
	})
}

package emit

import (
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// primitive names a wrapper around a function of the runtime, which takes and gives a List as a slice, and gives a Maybe
// or a tuple as several results.
func (g *Generator) primitive(e *core.Extern) *jen.Statement {
	pkg, function, elsewhere := strings.Cut(e.Decl.Extern.Name, "/")
	if !elsewhere {
		pkg, function = "prim", pkg
	}
	return jen.Id(g.Once("primitive", e, Title(pkg)+function, func(name string) {
		var params, args []jen.Code
		for i, t := range e.Params {
			arg := jen.Id("a" + strconv.Itoa(i))
			params = append(params, jen.Add(arg, g.GoType(t)))
			if t.Kind == core.List {
				arg = g.sliceFromList(t).Call(arg)
			}
			args = append(args, arg)
		}
		header := jen.Func().Id(name).Params(params...).Add(g.GoType(e.Result))
		if pkg == "prim" && e.Result.Kind == core.List && e.Result.Elem().Kind == core.String {
			g.Declare(header.Block(g.cut(function, args, e.Result)...))
			return
		}
		g.Declare(header.Block(g.returnResults(g.RuntimePackage(pkg, function).Call(args...), e.Result)...))
	}))
}

// piecesOnStack is how many pieces a text can be cut into without a slice on the heap.
const piecesOnStack = 16

// cut calls a primitive that cuts its last argument into pieces, in the form that takes a buffer. The cells for a short text are
// made in one allocation. Each then holds the others, but so does each piece.
func (g *Generator) cut(function string, args []jen.Code, t *core.Type) []jen.Code {
	pieces, cells, list, i := jen.Id("pieces"), jen.Id("cells"), jen.Id("list"), jen.Id("i")
	cons, cell := t.Ctors[core.CtorCons], jen.Add(cells).Index(i)
	buffer := jen.Make(jen.Index().String(), jen.Lit(0), jen.Lit(piecesOnStack))
	return []jen.Code{
		jen.Add(pieces).Op(":=").Add(g.RuntimePackage("prim", function+"Into")).Call(append([]jen.Code{buffer}, args...)...),
		jen.If(jen.Op("!").Add(g.RuntimePackage("prim", "Short")).Call(args[len(args)-1])).Block(jen.Return(g.listFromSlice(t).Call(pieces))),
		jen.Var().Add(list, g.GoType(t)),
		jen.Add(cells).Op(":=").Make(jen.Index().Add(g.dataType(t)), jen.Len(pieces)),
		jen.For(jen.Add(i).Op(":=").Len(cells).Op("-").Lit(1), jen.Add(i).Op(">=").Lit(0), jen.Add(i).Op("--")).Block(
			jen.List(g.Field(cell, cons, 0), g.Field(cell, cons, 1), list).Op("=").List(jen.Add(pieces).Index(i), list, jen.Op("&").Add(cell))),
		jen.Return(list),
	}
}

// returnResults returns the results of a primitive's call as a t.
func (g *Generator) returnResults(call jen.Code, t *core.Type) []jen.Code {
	switch t.Kind {
	case core.Maybe:
		return []jen.Code{
			jen.If(jen.List(jen.Id("v"), jen.Id("ok")).Op(":=").Add(call), jen.Id("ok")).Block(
				jen.Return(g.Construct(t.Ctors[core.CtorJust], g.fromResult(jen.Id("v"), t.Elem())))),
			jen.Return(g.Construct(t.Ctors[core.CtorNothing])),
		}
	case core.Tuple:
		var results, fields []jen.Code
		for i, field := range t.Args {
			v := jen.Id("v" + strconv.Itoa(i))
			results, fields = append(results, v), append(fields, g.fromResult(v, field))
		}
		return []jen.Code{jen.List(results...).Op(":=").Add(call), jen.Return(g.Construct(t.Ctors[0], fields...))}
	}
	return []jen.Code{jen.Return(g.fromResult(call, t))}
}

// fromResult converts one result of a primitive: a scalar, or slices of them to any depth.
func (g *Generator) fromResult(v jen.Code, t *core.Type) jen.Code {
	switch {
	case t.Kind != core.List:
		return v
	case t.Elem().Kind != core.List:
		return g.listFromSlice(t).Call(v)
	}
	return g.ForType("MakeNested", t, func(name string) {
		slices, inner := jen.Id("items"), t
		for ; inner.Kind == core.List; inner = inner.Elem() {
			slices.Index()
		}
		items, i, list := jen.Id("items"), jen.Id("i"), jen.Id("list")
		g.Declare(jen.Func().Id(name).Params(slices.Add(g.GoType(inner))).Params(jen.Add(list, g.GoType(t))).Block(
			jen.For(jen.Id("i").Op(":=").Len(items).Op("-").Lit(1), jen.Id("i").Op(">=").Lit(0), jen.Id("i").Op("--")).Block(
				jen.Add(list).Op("=").Add(g.Construct(t.Ctors[core.CtorCons], g.fromResult(jen.Add(items).Index(i), t.Elem()), list))),
			jen.Return(list),
		))
	}).Call(v)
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

package jsonlines

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/ir/core"
)

// jsonReaders gives the method of wire.Reader for each type that has one.
var jsonReaders = map[core.Kind]string{
	core.Unit: "Unit", core.Bool: "Bool", core.Int: "Int", core.Nat: "Nat", core.Float: "Float", core.Char: "Char",
	core.String: "Text",
}

// jsonDecode gives the next value of the *wire.Reader r. The type must be plain data.
func (g generator) jsonDecode(r jen.Code, t *core.Type) *jen.Statement {
	if method, ok := jsonReaders[t.Kind]; ok {
		return jen.Add(r).Dot(method).Call()
	}
	return g.jsonDecoder(t).Call(r)
}

// jsonDecoder names the function that takes a *wire.Reader and gives a t.
func (g generator) jsonDecoder(t *core.Type) *jen.Statement {
	reader := jen.Op("*").Add(g.RuntimePackage("wire", "Reader"))
	if method, ok := jsonReaders[t.Kind]; ok {
		return jen.Parens(reader).Dot(method)
	}
	return g.ForType("Decode", t, func(name string) {
		body := append(g.jsonDecodeData(t), jen.Return(jen.Id("x")))
		g.Declare(jen.Func().Id(name).Params(jen.Id("r").Add(reader)).Params(jen.Id("x").Add(g.GoType(t))).Block(body...))
	})
}

func callReader(method string, args ...jen.Code) *jen.Statement {
	return jen.Id("r").Dot(method).Call(args...)
}

func eachJSONItem(body ...jen.Code) *jen.Statement {
	return jen.For(jen.Id("ok").Op(":=").Add(callReader("Array")), jen.Id("ok"), jen.Id("ok").Op("=").Add(callReader("NextItem"))).Block(body...)
}

// jsonDecodeData sets x from r. After a fault, x may be any value, or nil.
func (g generator) jsonDecodeData(t *core.Type) []jen.Code {
	if t.IsCollection() {
		return g.decodeCollection(t)
	}
	switch t.Kind {
	case core.List:
		cons := t.Ctors[core.CtorCons]
		return []jen.Code{
			jen.Id("end").Op(":=").Op("&").Id("x"),
			eachJSONItem(
				jen.Id("cell").Op(":=").Add(g.Construct(cons, g.jsonDecode(jen.Id("r"), t.Elem()), nil)),
				jen.List(jen.Op("*").Id("end"), jen.Id("end")).Op("=").List(jen.Id("cell"), jen.Op("&").Add(g.Field(jen.Id("cell"), cons, 1))),
			),
		}
	case core.Maybe:
		return append([]jen.Code{jen.If(callReader("Null")).Block(jen.Return(g.Construct(t.Ctors[core.CtorNothing])))},
			g.jsonDecodeCtors(t, t.Ctors[core.CtorJust:])...)
	}
	return g.jsonDecodeCtors(t, t.Ctors)
}

func (g generator) jsonDecodeCtors(t *core.Type, ctors []*core.Ctor) []jen.Code {
	if len(ctors) == 1 && !jsonFormOf(ctors[0]).named {
		return g.jsonDecodeFields(ctors[0])
	}
	table := g.jsonTable("Ctor", t.Decl, t.Decl.Name, len(ctors), func(i int) jen.Dict {
		return jen.Dict{jen.Id("Name"): jen.Lit(ctors[i].Name), jen.Id("HasFields"): jen.Lit(len(ctors[i].Fields) > 0)}
	})
	return []jen.Code{jen.Switch(callReader("Ctor", table)).BlockFunc(func(cases *jen.Group) {
		for i, c := range ctors {
			body := g.jsonDecodeFields(c)
			if len(c.Fields) > 0 {
				body = append(body, callReader("EndCtor"))
			}
			cases.Case(jen.Lit(i)).Block(body...)
		}
	})}
}

// jsonTable names a slice of n descriptions, of the type in package wire that is named kind.
func (g generator) jsonTable(kind string, subject any, hint string, n int, row func(int) jen.Dict) *jen.Statement {
	return jen.Id(g.Once("json"+kind, subject, kind+"sOf"+emit.Title(hint), func(name string) {
		g.Declare(jen.Var().Id(name).Op("=").Index().Add(g.RuntimePackage("wire", kind)).ValuesFunc(func(rows *jen.Group) {
			for i := range n {
				rows.Values(row(i))
			}
		}))
	}))
}

// jsonDecodeFields sets x to a c, whose name has been read if it is written.
func (g generator) jsonDecodeFields(c *core.Ctor) []jen.Code {
	vars := make([]jen.Code, len(c.Fields))
	for i := range vars {
		vars[i] = jen.Id("f" + strconv.Itoa(i))
	}
	var body []jen.Code
	switch form := jsonFormOf(c); {
	case len(c.Fields) == 0:
	case form.transparent:
		vars[0] = g.jsonDecode(jen.Id("r"), c.Fields[0])
	case form.record:
		body = g.jsonDecodeRecord(c, vars)
	default:
		tuple := jen.Id("tuple")
		body = append(body, jen.Add(tuple).Op(":=").Add(callReader("Tuple", jen.Lit(len(vars)))))
		for i, t := range c.Fields {
			if i > 0 {
				body = append(body, callReader("Comma", tuple))
			}
			body = append(body, jen.Add(vars[i]).Op(":=").Add(g.jsonDecode(jen.Id("r"), t)))
		}
		body = append(body, callReader("EndTuple", tuple))
	}
	return append(body, jen.Id("x").Op("=").Add(g.Construct(c, vars...)))
}

func (g generator) jsonDecodeRecord(c *core.Ctor, vars []jen.Code) (body []jen.Code) {
	table := g.jsonTable("Field", c, c.Name, len(vars), func(i int) jen.Dict {
		return jen.Dict{jen.Id("Name"): jen.Lit(c.Decl.Fields[i].Name), jen.Id("Optional"): jen.Lit(c.Fields[i].Kind == core.Maybe)}
	})
	var cases []jen.Code
	for i, t := range c.Fields {
		if t.Kind == core.Maybe {
			body = append(body, jen.Add(vars[i]).Op(":=").Add(g.Construct(t.Ctors[core.CtorNothing])))
		} else {
			body = append(body, jen.Var().Add(vars[i]).Add(g.GoType(t)))
		}
		cases = append(cases, jen.Case(jen.Lit(i)).Block(jen.Add(vars[i]).Op("=").Add(g.jsonDecode(jen.Id("r"), t))))
	}
	return append(body,
		jen.Id("record").Op(":=").Add(callReader("Record", table)),
		jen.For(callReader("NextField", jen.Op("&").Id("record"))).Block(jen.Switch(jen.Id("record").Dot("Index")).Block(cases...)),
	)
}

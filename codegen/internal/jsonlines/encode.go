package jsonlines

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/rt/wire"
)

// jsonScalars gives the suffix of wire's Append function for each scalar.
var jsonScalars = map[core.Kind]string{
	core.Bool: "Bool", core.Int: "Int", core.Nat: "Int", core.Float: "Float", core.Char: "Char", core.String: "Text",
}

// jsonConstants holds the types whose values all look the same.
var jsonConstants = map[core.Kind]string{
	core.Unit:     "null",
	core.Function: `{"opaque":"function"}`,
	core.Later:    `{"opaque":"later"}`,
	core.Delay:    `{"opaque":"delay"}`,
}

// jsonEncode gives b with the JSON of x appended. Unless t is plain data, a *jsonl.Host named h must be in scope.
func (g generator) jsonEncode(b, x jen.Code, t *core.Type) *jen.Statement {
	if text, ok := jsonConstants[t.Kind]; ok {
		return jsonAppend(b, text)
	}
	if scalar, ok := jsonScalars[t.Kind]; ok {
		return g.RuntimePackage("wire", "Append"+scalar).Call(b, x)
	}
	if t.Kind == core.Chan {
		return g.RuntimePackage("jsonl", "AppendChan").Call(jen.Id("h"), b, x, g.payload(t.Elem()))
	}
	encoder := g.ForType("Encode", t, func(name string) { g.writeJSONEncoder(name, t) })
	if g.Counted(t) {
		return encoder.Call(jen.Id("h"), b, x)
	}
	return encoder.Call(b, x)
}

func jsonAppend(b jen.Code, text string) *jen.Statement {
	return jen.Append(b, jen.Lit(text).Op("..."))
}

func (g generator) writeJSONEncoder(name string, t *core.Type) {
	b, x := jen.Id("b"), jen.Id("x")
	params := []jen.Code{jen.Id("b").Index().Byte(), jen.Id("x").Add(g.GoType(t))}
	if g.Counted(t) {
		params = append([]jen.Code{g.jsonlHostParam()}, params...)
	}
	var body []jen.Code
	switch {
	case t.IsCollection():
		body = g.encodeCollection(t)
	case t.Kind == core.Sig:
		body = []jen.Code{
			jen.Id("h").Dot("See").Call(jen.Op("&").Id("x").Dot("Source")),
			jen.Return(g.jsonEncode(b, jen.Id("x").Dot("Head"), t.Elem())),
		}
	case t.Kind == core.List:
		body = []jen.Code{
			jen.Id("b").Op("=").Add(jsonAppend(b, "[")),
			g.EachItem(x, t, func(item *jen.Statement) []jen.Code {
				return []jen.Code{
					jen.If(jen.Id("cell").Op("!=").Id("x")).Block(jen.Id("b").Op("=").Add(jsonAppend(b, ","))),
					jen.Id("b").Op("=").Add(g.jsonEncode(b, item, t.Elem())),
				}
			}),
			jen.Return(jsonAppend(b, "]")),
		}
	default:
		body = g.Match(x, t, func(c *core.Ctor) []jen.Code { return g.jsonEncodeCtor(b, x, c) })
	}
	g.Declare(jen.Func().Id(name).Params(params...).Index().Byte().Block(body...))
}

func (g generator) jsonEncodeCtor(b, x jen.Code, c *core.Ctor) []jen.Code {
	form := jsonFormOf(c)
	switch {
	case form.transparent && len(c.Fields) == 0:
		return []jen.Code{jen.Return(jsonAppend(b, "null"))}
	case form.transparent:
		return []jen.Code{jen.Return(g.jsonEncode(b, g.Field(x, c, 0), c.Fields[0]))}
	case len(c.Fields) == 0:
		return []jen.Code{jen.Return(jsonAppend(b, jsonQuote(c.Name)))}
	}
	before, after := "[", "]"
	if form.record {
		before, after = "{", "}"
	}
	if form.named {
		before, after = "{"+jsonQuote(c.Name)+":"+before, after+"}"
	}
	var body []jen.Code
	for i, t := range c.Fields {
		if form.record {
			before += jsonQuote(c.Decl.Fields[i].Name) + ":"
		}
		body = append(body, jen.Add(b).Op("=").Add(g.jsonEncode(jsonAppend(b, before), g.Field(x, c, i), t)))
		before = ","
	}
	return append(body, jen.Return(jsonAppend(b, after)))
}

func jsonQuote(name string) string { return string(wire.AppendText(nil, name)) }

// A jsonForm says how a constructor is written.
type jsonForm struct {
	transparent bool // nothing as null, or just as its payload
	named       bool // its fields are under its name
	record      bool // its fields are an object, not an array
}

func jsonFormOf(c *core.Ctor) jsonForm {
	switch t := c.Type; t.Kind {
	case core.Tuple:
		return jsonForm{}
	case core.Maybe:
		bare := c.Index == core.CtorNothing || !jsonNullable(t.Elem())
		return jsonForm{transparent: bare, named: !bare}
	}
	record := c.Decl.Record && len(c.Fields) > 0
	return jsonForm{record: record, named: !record || len(c.Type.Ctors) > 1}
}

// jsonNullable reports whether some value of t is written as null.
func jsonNullable(t *core.Type) bool {
	for t.Kind == core.Sig {
		t = t.Elem()
	}
	return t.Kind == core.Unit || t.Kind == core.Maybe
}

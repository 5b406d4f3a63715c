package jsonlines

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

func (g generator) keyForm(t *core.Type) *jen.Statement {
	switch {
	case t.Kind == core.String, t.Kind == core.Char, t.Kind == core.Data && t.Decl.IsEnum():
		return g.RuntimePackage("wire", "TextKey")
	case t.Kind == core.Float:
		return g.RuntimePackage("wire", "FloatKey")
	}
	return g.RuntimePackage("wire", "JSONKey")
}

// encodeCollection returns b with x appended: a Map as an object, or a Set as an array.
func (g generator) encodeCollection(t *core.Type) []jen.Code {
	b, opening, closing := jen.Id("b"), "[", "]"
	if t.IsMap() {
		opening, closing = "{", "}"
	}
	set := func(value jen.Code) jen.Code { return jen.Add(b).Op("=").Add(value) }
	return []jen.Code{
		set(jsonAppend(b, opening)),
		jen.Id("empty").Op(":=").Len(b),
		g.EachEntry(jen.Id("x"), t, func(key, value jen.Code) []jen.Code {
			comma, writeKey := jen.If(jen.Len(b).Op("!=").Id("empty")).Block(set(jsonAppend(b, ","))), set(g.jsonEncode(b, key, t.Args[0]))
			if !t.IsMap() {
				return []jen.Code{comma, writeKey}
			}
			named := g.RuntimePackage("wire", "EndKey").Call(b, jen.Id("start"), g.keyForm(t.Args[0]))
			return []jen.Code{comma, jen.Id("start").Op(":=").Len(b), writeKey, set(g.jsonEncode(named, value, t.Args[1]))}
		}),
		jen.Return(jsonAppend(b, closing)),
	}
}

// decodeCollection sets x from r. What has been read after a fault may be nil, so it is never inserted.
func (g generator) decodeCollection(t *core.Type) []jen.Code {
	r, x, key, value := jen.Id("r"), jen.Op("&").Id("x"), jen.Id("key"), jen.Id("value")
	start := jen.Id("x").Op("=").Add(g.Empty(t))
	if !t.IsMap() {
		return []jen.Code{start, eachJSONItem(
			jen.If(jen.Add(key).Op(":=").Add(g.jsonDecode(r, t.Args[0])), jen.Op("!").Add(callReader("Failed"))).Block(g.Inserter(t).Call(x, key)),
		)}
	}
	add := jen.Func().Params(jen.Add(key, g.GoType(t.Args[0])), jen.Add(value, g.GoType(t.Args[1]))).Bool().
		Block(jen.Return(g.Inserter(t).Call(x, key, value)))
	return []jen.Code{start, g.RuntimePackage("wire", "ReadMap").Call(r, g.keyForm(t.Args[0]), g.jsonDecoder(t.Args[0]), g.jsonDecoder(t.Args[1]), add)}
}

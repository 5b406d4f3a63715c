package jsonlines

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/shape"
	"rizzo2go/rt/wire"
)

// outputs gives Program.Outputs.
func (g generator) outputs() *jen.Statement {
	return jen.Index().Add(g.RuntimePackage("jsonl", "Output")).ValuesFunc(func(rows *jen.Group) {
		for _, o := range g.Prog.Outputs {
			rows.Values(jen.Dict{jen.Id("Name"): jen.Lit(o.Name), jen.Id("Shape"): g.shape(o.Decl.Item())})
		}
	})
}

// events gives Program.Events, whose machine is m.
func (g generator) events(m jen.Code) *jen.Statement {
	b, s := jen.Id("b"), jen.Id("s")
	cases := make([]jen.Code, len(g.Prog.Outputs))
	for i, o := range g.Prog.Outputs {
		line := func(item *jen.Statement) []jen.Code {
			return []jen.Code{jen.Add(b).Op("=").Add(jsonAppend(g.jsonEncode(b, item, o.Item), "\n"))}
		}
		head := jen.Add(s).Dot("Head")
		cases[i] = jen.Case(jen.Lit(i)).Block(jen.If(
			jen.Add(s).Op(":=").Add(g.Global(m, o.Signal)), jen.Id("h").Dot("Updated").Call(jen.Op("&").Add(s).Dot("Source")),
		).Block(g.Match(head, o.Signal.Type.Elem(), func(c *core.Ctor) []jen.Code {
			switch {
			case c.Index == core.CtorNothing:
				return []jen.Code{jen.Return(b)}
			case o.Each:
				return []jen.Code{g.EachItem(g.Field(head, c, 0), c.Fields[0], line), jen.Return(b)}
			}
			return append(line(g.Field(head, c, 0)), jen.Return(b))
		})...))
	}
	return jen.Func().Params(g.jsonlHostParam(), jen.Add(b).Index().Byte(), jen.Id("output").Int()).Index().Byte().Block(
		jen.Switch(jen.Id("output")).Block(cases...), jen.Return(b),
	)
}

var shapeKinds = [...]string{
	wire.OtherShape: "Other", wire.UnitShape: "Unit", wire.BoolShape: "Bool", wire.IntShape: "Int", wire.NatShape: "Nat",
	wire.FloatShape: "Float", wire.CharShape: "Char", wire.TextShape: "Text", wire.EnumShape: "Enum", wire.MaybeShape: "Maybe",
	wire.ListShape: "List", wire.TupleShape: "Tuple", wire.RecordShape: "Record",
}

// shape gives the *wire.Shape of t.
func (g generator) shape(t *typed.Type) *jen.Statement {
	return jen.Op("&").Add(g.RuntimePackage("wire", "Shape"), g.shapeFields(shape.Of(t, g.Prog.Source.Builtins)))
}

func (g generator) shapeFields(s *wire.Shape) *jen.Statement {
	fields := jen.Dict{jen.Id("Kind"): g.RuntimePackage("wire", shapeKinds[s.Kind]+"Shape")}
	if s.Names != nil {
		fields[jen.Id("Names")] = jen.Index().String().ValuesFunc(func(names *jen.Group) {
			for _, name := range s.Names {
				names.Lit(name)
			}
		})
	}
	if s.Parts != nil {
		fields[jen.Id("Parts")] = jen.Index().Op("*").Add(g.RuntimePackage("wire", "Shape")).ValuesFunc(func(parts *jen.Group) {
			for _, part := range s.Parts {
				parts.Add(g.shapeFields(part))
			}
		})
	}
	return jen.Values(fields)
}

package goapi

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

func (g *generator) writeEnum(name string, t *core.Type, summary string) {
	d, names, shared := t.Decl, g.public().ofCtor, g.sharedHome(t)
	declaration := docComment(summary, d.Doc).Type().Id(name)
	if shared == nil {
		g.Declare(declaration.Int())
	} else {
		g.Declare(declaration.Op("=").Add(g.from(shared, shared.names.ofData[d])))
	}
	g.Declare(docComment("The values of " + name + ".").Const().DefsFunc(func(defs *jen.Group) {
		for i, c := range d.Ctors {
			switch def := defs.Add(docComment(c.Doc)).Id(names[c]); {
			case shared != nil:
				def.Id(name).Op("=").Add(g.from(shared, shared.names.ofCtor[c]))
			case i == 0:
				def.Id(name).Op("=").Iota()
			}
		}
	}))
	if shared == nil {
		g.writeEnumMethods(name, d)
	}
}

func (g *generator) writeEnumMethods(name string, d *typed.Data) {
	names := g.public().ofCtor
	g.Declare(docComment("String gives the name of the constructor in Rizzo.").
		Func().Params(jen.Id("v").Id(name)).Id("String").Params().String().Block(
		jen.Switch(jen.Id("v")).BlockFunc(func(cases *jen.Group) {
			for _, c := range d.Ctors {
				cases.Case(jen.Id(names[c])).Block(jen.Return(jen.Lit(c.Name)))
			}
		}),
		jen.Return(jen.Qual("fmt", "Sprintf").Call(jen.Lit(name+"(%d)"), jen.Int().Call(jen.Id("v")))),
	))
	g.writeJSONMethods(jen.Id(name))
	v, text, own := jen.Id("v"), jen.Id("text"), g.Opts.Methods[name]
	if !slices.Contains(own, "MarshalText") {
		g.Declare(docComment("MarshalText gives the name of the constructor, so that a Go map with such keys is good JSON.").
			Func().Params(jen.Add(v).Id(name)).Id("MarshalText").Params().Params(jen.Index().Byte(), jen.Error()).
			Block(jen.Return(g.Host("MarshalEnumFrom").Call(jen.Op("&").Add(v)))))
	}
	if !slices.Contains(own, "UnmarshalText") {
		g.Declare(docComment("UnmarshalText reads the name of a constructor.").
			Func().Params(jen.Add(v).Op("*").Id(name)).Id("UnmarshalText").Params(jen.Add(text).Index().Byte()).Error().
			Block(jen.Return(g.Host("UnmarshalEnumTo").Call(text, v))))
	}
}

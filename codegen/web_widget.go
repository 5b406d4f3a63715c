package codegen

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// isGui reports whether t is the type of this name in the module Gui.
func isGui(t *core.Type, name string) bool {
	return t.Kind == core.Data && t.Decl.Module == "Gui" && t.Decl.Name == name
}

// describer names the function that turns a private value of t into what package rt/web takes for it.
func (g *generator) describer(t *core.Type) *jen.Statement {
	return g.forType("Describe", t, func(name string) {
		x := jen.Id("x")
		var body []jen.Code
		if t.Kind == core.List {
			body = []jen.Code{
				jen.Var().Id("items").Add(g.describedType(t)),
				g.eachItem(x, t, func(item *jen.Statement) []jen.Code {
					return []jen.Code{jen.Id("items").Op("=").Append(jen.Id("items"), g.describe(item, t.Elem())[0])}
				}),
				jen.Return(jen.Id("items")),
			}
		} else {
			body = g.match(x, t, func(c *core.Ctor) []jen.Code { return []jen.Code{jen.Return(g.describeCtor(x, c))} })
		}
		g.declare(jen.Func().Id(name).Params(jen.Add(x, g.goType(t))).Add(g.describedType(t)).Block(body...))
	})
}

func (g *generator) describedType(t *core.Type) *jen.Statement {
	switch {
	case isGui(t, "Widget"), isGui(t, "Colour"):
		return g.web(t.Decl.Name)
	case isGui(t, "Layout"):
		return jen.String()
	case t.Kind == core.List:
		return jen.Index().Add(g.describedType(t.Elem()))
	case t.Kind == core.Maybe:
		return g.goType(t.Elem())
	}
	return g.goType(t)
}

func (g *generator) describeCtor(x jen.Code, c *core.Ctor) jen.Code {
	fields := g.describeFields(x, c)
	switch t := c.Type; {
	case isGui(t, "Widget"):
		return g.web(title(c.Name)).Call(fields...)
	case t.Kind == core.Maybe && c.Index == core.CtorJust:
		return fields[0]
	case t.Kind == core.Maybe: // of an index
		return jen.Lit(-1)
	case len(fields) > 0:
		return g.web("RGB").Call(fields...)
	}
	return jen.Lit(c.Name)
}

func (g *generator) describeFields(x jen.Code, c *core.Ctor) (args []jen.Code) {
	for i, t := range c.Fields {
		args = append(args, g.describe(g.field(x, c, i), t)...)
	}
	return args
}

// describe gives the arguments that stand for x: one, or for a control such as a Button, one for each field.
func (g *generator) describe(x jen.Code, t *core.Type) []jen.Code {
	switch {
	case t.Kind == core.Data && len(t.Ctors) == 1:
		return g.describeFields(x, t.Ctors[0])
	case t.Kind == core.Data:
		x = g.describer(t).Call(x)
	case t.Kind == core.Sig && t.Elem().Kind == core.List && isGui(t.Elem().Elem(), "Widget"):
		x = g.web("ConvertItems").Call(x, g.describer(t.Elem()))
	case t.Kind == core.Sig && t.Elem().Kind > core.Bool:
		x = g.web("Convert").Call(x, g.describer(t.Elem()))
	}
	return []jen.Code{x}
}

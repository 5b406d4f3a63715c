package page

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/ir/core"
)

// IsGui reports whether t is the type of this name in the module Gui.
func IsGui(t *core.Type, name string) bool {
	return t.Kind == core.Data && t.Decl.Module == "Gui" && t.Decl.Name == name
}

// describer names the function that turns a private value of t into what package rt/web takes for it.
func (g Generator) describer(t *core.Type) *jen.Statement {
	role := "Describe"
	if g.Prog.Stored != nil { // which describes its types to package state
		role = "Present"
	}
	return g.ForType(role, t, func(name string) {
		x := jen.Id("x")
		var body []jen.Code
		if t.Kind == core.List {
			body = []jen.Code{
				jen.Var().Id("items").Add(g.describedType(t)),
				g.EachItem(x, t, func(item *jen.Statement) []jen.Code {
					return []jen.Code{jen.Id("items").Op("=").Append(jen.Id("items"), g.describe(item, t.Elem())[0])}
				}),
				jen.Return(jen.Id("items")),
			}
		} else {
			body = g.Match(x, t, func(c *core.Ctor) []jen.Code { return []jen.Code{jen.Return(g.describeCtor(x, c))} })
		}
		g.Declare(jen.Func().Id(name).Params(jen.Add(x, g.GoType(t))).Add(g.describedType(t)).Block(body...))
	})
}

func (g Generator) describedType(t *core.Type) *jen.Statement {
	switch {
	case IsGui(t, "Widget"), IsGui(t, "Colour"):
		return g.Web(t.Decl.Name)
	case IsGui(t, "Layout"):
		return jen.String()
	case t.Kind == core.List:
		return jen.Index().Add(g.describedType(t.Elem()))
	case t.Kind == core.Maybe:
		return g.GoType(t.Elem())
	}
	return g.GoType(t)
}

func (g Generator) describeCtor(x jen.Code, c *core.Ctor) jen.Code {
	fields := g.describeFields(x, c)
	switch t := c.Type; {
	case IsGui(t, "Widget"):
		return g.Web(emit.Title(c.Name)).Call(fields...)
	case t.Kind == core.Maybe && c.Index == core.CtorJust:
		return fields[0]
	case t.Kind == core.Maybe: // of an index
		return jen.Lit(-1)
	case len(fields) > 0:
		return g.Web("RGB").Call(fields...)
	}
	return jen.Lit(c.Name)
}

func (g Generator) describeFields(x jen.Code, c *core.Ctor) (args []jen.Code) {
	for i, t := range c.Fields {
		args = append(args, g.describe(g.Field(x, c, i), t)...)
	}
	return args
}

// describe gives the arguments that stand for x: one, or for a control such as a Button, one for each field.
func (g Generator) describe(x jen.Code, t *core.Type) []jen.Code {
	switch {
	case t.Kind == core.Data && len(t.Ctors) == 1:
		return g.describeFields(x, t.Ctors[0])
	case t.Kind == core.Data:
		x = g.describer(t).Call(x)
	case t.Kind == core.Sig && t.Elem().Kind == core.List && IsGui(t.Elem().Elem(), "Widget"):
		x = g.Web("ConvertItems").Call(x, g.describer(t.Elem()))
	case t.Kind == core.Sig && t.Elem().Kind > core.Bool:
		x = g.Web("Convert").Call(x, g.describer(t.Elem()))
	}
	return []jen.Code{x}
}

package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// showBuffer is the length of text that show makes with one allocation.
const showBuffer = 64

// show appends x to the bytes b in source syntax. Where nested is true, x is the argument of a constructor.
func (g *Generator) show(b, x jen.Code, t *core.Type, nested jen.Code) *jen.Statement {
	switch t.Kind {
	case core.Int, core.Nat:
		return g.RT("ShowInt").Call(b, x, nested)
	case core.Float:
		return g.RT("ShowFloat").Call(b, x, nested)
	case core.Char:
		return g.RT("ShowChar").Call(b, x)
	case core.String:
		return g.RT("ShowString").Call(b, x)
	}
	return g.ForType("Show", t, func(name string) {
		g.Declare(jen.Func().Id(name).Params(jen.Id("b").Index().Byte(), jen.Id("x").Add(g.GoType(t)), jen.Id("nested").Bool()).
			Index().Byte().Block(append(g.showBody(t), jen.Return(jen.Id("b")))...))
	}).Call(b, x, nested)
}

func showText(text string) jen.Code {
	return jen.Id("b").Op("=").Append(jen.Id("b"), jen.Lit(text).Op("..."))
}

func (g *Generator) showPart(x jen.Code, t *core.Type, nested bool) jen.Code {
	return jen.Id("b").Op("=").Add(g.show(jen.Id("b"), x, t, jen.Lit(nested)))
}

func (g *Generator) showBody(t *core.Type) []jen.Code {
	x := jen.Id("x")
	switch t.Kind {
	case core.Unit:
		return []jen.Code{showText("()")}
	case core.List:
		return []jen.Code{showText("["), g.EachItem(x, t, func(item *jen.Statement) []jen.Code {
			return []jen.Code{jen.If(jen.Id("cell").Op("!=").Add(x)).Block(showText(", ")), g.showPart(item, t.Elem(), false)}
		}), showText("]")}
	}
	return g.Match(x, t, func(c *core.Ctor) []jen.Code {
		if len(c.Fields) == 0 {
			return []jen.Code{showText(c.Name)}
		}
		positional := c.Decl != nil && !c.Decl.Record
		var body []jen.Code
		for i, field := range c.Fields {
			body = append(body, showText(textBefore(c, i)), g.showPart(g.Field(x, c, i), field, positional))
		}
		if c.Decl == nil {
			return append(body, showText(")"))
		}
		if !positional {
			body = append(body, showText(" }"))
		}
		bracket := func(text string) jen.Code { return jen.If(jen.Id("nested")).Block(showText(text)) }
		return append(append([]jen.Code{bracket("(")}, body...), bracket(")"))
	})
}

// textBefore gives what show writes before field i.
func textBefore(c *core.Ctor, i int) string {
	first, later, label := c.Name+" ", " ", ""
	if c.Decl == nil {
		first, later = "(", ", "
	} else if c.Decl.Record {
		first, later, label = c.Name+" { ", ", ", c.Decl.Fields[i].Name+" = "
	}
	if i == 0 {
		return first + label
	}
	return later + label
}

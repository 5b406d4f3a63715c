package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

func shapeTitle(shape *core.Shape) string {
	if shape.Advance == nil {
		return "Never"
	}
	return Title(shape.Advance.Name)
}

// ticked tests whether x, as the given kind of leaf, has ticked.
func (g *Generator) ticked(leaf core.Op, x jen.Code, t *core.Type) *jen.Statement {
	if leaf == core.OpLater {
		return jen.Add(x).Dot("Ticked").Call(jen.Id("m"))
	}
	test := jen.Id("m").Dot("Ticked").Call(source(x))
	if leaf == core.OpWatch {
		test.Op("&&").Add(g.Is(jen.Add(x).Dot("Head"), t.Elem().Ctors[core.CtorJust]))
	}
	return test
}

func source(x jen.Code) *jen.Statement { return jen.Op("&").Add(x).Dot("Source") }

// clockTicked tests whether any leaf of self has ticked.
func (c *capture) clockTicked(leaves []core.Leaf) *jen.Statement {
	if len(leaves) == 0 {
		return jen.False()
	}
	test := jen.Null()
	for i, leaf := range leaves {
		if i > 0 {
			test.Op("||")
		}
		test.Add(c.g.ticked(leaf.Op, c.field(leaf.Field), c.vars[leaf.Field].Type))
	}
	return test
}

// makeLater builds an immutable Later.
func (g *Generator) makeLater(shape *core.Shape, fields []jen.Code) *jen.Statement {
	c := g.newCapture(shape.Advance, shape.Fields())
	return c.value(g.Once("later", shape, shapeTitle(shape)+"Later", func(name string) {
		receiver := c.declareValue(name)
		g.Declare(method(receiver, "Ticked").Params(g.MachineParam()).Bool().Block(jen.Return(c.clockTicked(shape.Leaves))))

		clock, owner := jen.Id("clock"), jen.Id("owner")
		clockType := jen.Op("*").Add(g.RT("Clock"))
		last := jen.Add(clock)
		for _, leaf := range shape.Leaves {
			if leaf.Op == core.OpLater {
				last = c.field(leaf.Field).Dot("Listen").Call(last, owner)
			} else {
				last = jen.Add(last).Dot("Add").Call(source(c.field(leaf.Field)), owner)
			}
		}
		g.Declare(method(receiver, "Listen").Params(jen.Add(clock, clockType), jen.Add(owner).Op("*").Add(g.RT("Node"))).
			Add(clockType).Block(jen.Return(last)))

		advance := method(receiver, "Advance").Params(g.MachineParam()).Add(g.GoType(shape.Type.Elem()))
		if shape.Advance == nil {
			g.Declare(advance.Block(jen.Panic(jen.Lit("never does not tick"))))
			return
		}
		w := g.newWriter(shape.Advance, c)
		w.block(shape.Advance.Body, w.returning())
		w.finish(advance)
	}), fields)
}

package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

func (g *Generator) shapeTitle(shape *core.Shape) string {
	if shape.Advance == nil {
		return "Never" + g.typeHint(&core.Func{Result: shape.Type.Elem()})
	}
	return g.program.titles[shape.Advance]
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

// nestsSelects reports whether a shape chooses between sides of which one may be any Later, however deep. Each level of
// such a nest asks whether the next has ticked, so the answer must be remembered, or advancing it would be quadratic.
func nestsSelects(shape *core.Shape) bool {
	if !slices.ContainsFunc(shape.Leaves, func(leaf core.Leaf) bool { return leaf.Op == core.OpLater }) {
		return false
	}
	chooses := len(shape.Leaves) > 1
	shape.Advance.Body.Walk(func(b *core.Bind) { chooses = chooses || b.Op == core.OpTicked })
	return chooses
}

// makeLater builds an immutable Later.
func (g *Generator) makeLater(shape *core.Shape, fields []jen.Code) *jen.Statement {
	c := g.newCapture(shape.Advance, shape.Fields(), "memo")
	return c.value(g.Once("later", shape, g.shapeTitle(shape)+"Later", func(name string) {
		var extra []jen.Code
		ticked := []jen.Code{jen.Return(c.clockTicked(shape.Leaves))}
		if nestsSelects(shape) {
			m, memo := jen.Id("m"), jen.Id("self").Dot("memo")
			extra = append(extra, jen.Id("memo").Add(g.RT("Memo")))
			ticked = []jen.Code{
				jen.If(jen.Add(memo).Dot("Stale").Call(m)).Block(jen.Add(memo).Dot("Set").Call(m, c.clockTicked(shape.Leaves))),
				jen.Return(jen.Add(memo).Dot("Ticked").Call()),
			}
		}
		receiver := c.declareValue(name, extra...)
		if g.Saver != nil {
			g.Saver.Later(receiver, shape, c.fields())
		}
		g.Declare(method(receiver, "Ticked").Params(g.MachineParam()).Bool().Block(ticked...))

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

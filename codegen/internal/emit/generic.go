package emit

import (
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// maxGenericDepth bounds the nesting of generic types, whose names Go spells out in full.
const maxGenericDepth = 4

// asGeneric gives a Map, a list, a Maybe or a tuple as an instance of a generic struct, or nil if it needs a struct of its own: one
// that is counted has methods, and Go refuses an alias that leads back to itself. Without methods, an instance costs Go nothing.
func (g *Generator) asGeneric(t *core.Type) *jen.Statement {
	l := g.layout(t)
	if isTree(t) {
		return g.treeNode(t)
	}
	if t.Kind == core.Data || l.counted || l.mutual || t.Depth > maxGenericDepth || l.boxed && t.Kind != core.List {
		return nil
	}
	title := map[core.Kind]string{core.List: "List", core.Maybe: "Maybe", core.Tuple: "Tuple" + strconv.Itoa(len(t.Args))}[t.Kind]
	if l.marked {
		title = "Reused" + title
	}
	params, args := make([]jen.Code, len(t.Args)), make([]jen.Code, len(t.Args))
	for i, arg := range t.Args {
		params[i], args[i] = jen.Id("T"+strconv.Itoa(i)), g.GoType(arg)
	}
	return jen.Id(g.Once("generic", title, title, func(name string) {
		slots := append(slices.Clone(params), jen.Op("*").Id(name).Types(params...)) // only a list has the last
		g.Declare(jen.Type().Id(name).Types(jen.List(params...).Any()).Add(g.structOf(t, func(i int) jen.Code { return slots[i] })))
	})).Types(args...)
}

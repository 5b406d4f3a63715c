package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes OpSeek, OpFind and OpReplace.

// A branch is a variable that holds a node of a search tree.
type branch struct{ node, smaller, key, value, larger jen.Code }

func (g *Generator) branchOf(name string, tree *core.Type) branch {
	node, c := jen.Id(name), tree.Ctors[1]
	return branch{node, g.Field(node, c, 1), g.Field(node, c, 2), g.Field(node, c, 3), g.Field(node, c, 4)}
}

// seek names the function that gives the node of a key, or nil.
func (g *Generator) seek(tree *core.Type) *jen.Statement {
	return g.ForType("Seek", tree, func(name string) {
		at, key, order, keyType := g.branchOf("node", tree), jen.Id("key"), jen.Id("order"), tree.Args[0]
		more := jen.Add(at.node).Op("!=").Nil()
		var loop jen.Code
		switch keyType.Kind {
		case core.Int, core.Nat, core.Char:
			loop = jen.For(more.Op("&&").Add(at.key).Op("!=").Add(key)).Block(
				jen.Add(at.node).Op("=").Add(g.pick(tree)).Call(jen.Add(key).Op("<").Add(at.key), at.smaller, at.larger))
		default:
			loop = jen.For(more).Block(
				jen.If(jen.Add(order).Op(":=").Add(g.compareKeys(key, at.key, keyType)), jen.Add(order).Op("<").Lit(0)).
					Block(jen.Add(at.node).Op("=").Add(at.smaller)).
					Else().If(jen.Add(order).Op(">").Lit(0)).Block(jen.Add(at.node).Op("=").Add(at.larger)).
					Else().Block(jen.Break()))
		}
		g.Declare(jen.Func().Id(name).Params(jen.Add(key, g.GoType(keyType)), jen.Add(at.node, g.GoType(tree))).Add(g.GoType(tree)).
			Block(loop, jen.Return(at.node)))
	})
}

// pick names a function that chooses one of two nodes without a jump. A processor guesses half the turns of a search wrongly,
// and Go uses a conditional move only where it cannot see that the result is an address.
func (g *Generator) pick(tree *core.Type) *jen.Statement {
	return g.ForType("Pick", tree, func(name string) {
		first, a, b := jen.Id("first"), jen.Id("a"), jen.Id("b")
		g.File.Comment("//go:noinline")
		g.Declare(jen.Func().Id(name).Params(jen.Add(first).Bool(), a, jen.Add(b, g.GoType(tree))).Add(g.GoType(tree)).Block(
			jen.If(first).Block(jen.Add(b).Op("=").Add(a)),
			jen.Return(b),
		))
	})
}

func (g *Generator) find(tree, result *core.Type) *jen.Statement {
	return g.ForType("Find", tree, func(name string) {
		at, key, root := g.branchOf("node", tree), jen.Id("key"), jen.Id("root")
		g.Declare(jen.Func().Id(name).Params(jen.Add(key, g.GoType(tree.Args[0])), jen.Add(root, g.GoType(tree))).Add(g.GoType(result)).Block(
			jen.If(jen.Add(at.node).Op(":=").Add(g.seek(tree)).Call(key, root), jen.Add(at.node).Op("!=").Nil()).Block(
				jen.Return(g.Construct(result.Ctors[core.CtorJust], g.share(at.value, tree.Args[1])))),
			jen.Return(g.Construct(result.Ctors[core.CtorNothing])),
		))
	})
}

// replace names the function for OpReplace, which also takes the node to search from. If the key's node is owned then so is
// the path to it, which can stay as it is.
func (g *Generator) replace(tree, result *core.Type) *jen.Statement {
	return g.ForType("Replace", tree, func(name string) {
		at, key, value, root := g.branchOf("node", tree), jen.Id("key"), jen.Id("value"), jen.Id("root")
		link, old, order := jen.Id("link"), jen.Id("old"), jen.Id("order")
		copyPath := jen.For(jen.Add(link).Op(":=").Op("&").Add(root), jen.Empty(), jen.Empty()).Block(
			jen.Add(old).Op(":=").Op("*").Add(link),
			jen.Add(at.node).Op("=").Add(g.own(tree)).Call(old),
			jen.Op("*").Add(link).Op("=").Add(at.node),
			jen.If(jen.Add(order).Op(":=").Add(g.compareKeys(key, at.key, tree.Args[0])), jen.Add(order).Op("<").Lit(0)).
				Block(jen.Add(link).Op("=").Op("&").Add(at.smaller)).
				Else().If(jen.Add(order).Op(">").Lit(0)).Block(jen.Add(link).Op("=").Op("&").Add(at.larger)).
				Else().Block(jen.Break()),
		)
		if g.layout(tree).marked {
			copyPath = jen.If(jen.Op("!").Add(at.node).Dot(ownedField)).Block(copyPath)
		}
		g.Declare(jen.Func().Id(name).
			Params(jen.Add(key, g.GoType(tree.Args[0])), jen.Add(value, g.GoType(tree.Args[1])), root, jen.Id("from").Add(g.GoType(tree))).Add(g.GoType(result)).Block(
			jen.Add(at.node).Op(":=").Add(g.seek(tree)).Call(key, jen.Id("from")),
			jen.If(jen.Add(at.node).Op("==").Nil()).Block(jen.Return(g.Construct(result.Ctors[0], jen.False(), root))),
			copyPath,
			jen.List(at.key, at.value).Op("=").List(key, value),
			jen.Return(g.Construct(result.Ctors[0], jen.True(), root)),
		))
	})
}

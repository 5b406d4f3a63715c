package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes what concerns a Map, which is stored as a node of package rt/tree.

// isTree reports whether t is stored so. A Map whose keys plainly have no order is never searched, and is ordinary data:
// Go spells out the arguments of a generic type, which could double at each level.
func isTree(t *core.Type) bool {
	return t.IsMap() && !t.Args[0].IsMap() && t.Args[0].Kind < core.Function
}

// treeSlots are the fields of the constructor for a branch, as parts of that node.
var treeSlots = []string{"Size", "Sides[0]", "Key", "Value", "Sides[1]"}

// tree names something in rt/tree, under an alias that no variable of the user's can hide.
func (g *Generator) tree(name string) *jen.Statement {
	g.File.ImportAlias(g.Opts.Runtime+"/tree", "rztree")
	return jen.Qual(g.Opts.Runtime+"/tree", name)
}

func (g *Generator) treeNode(t *core.Type) *jen.Statement {
	return g.tree("Node").Types(g.GoType(t.Args[0]), g.GoType(t.Args[1]))
}

// treeBranch makes a node. A nil argument is a nil pointer.
func (g *Generator) treeBranch(t *core.Type, owned bool, args []jen.Code) *jen.Statement {
	args = slices.Clone(args)
	for i, arg := range args {
		if arg == nil {
			args[i] = jen.Nil()
		}
	}
	return g.tree("Branch").Types(g.GoType(t.Args[0]), g.GoType(t.Args[1])).Call(append(args, jen.Lit(owned))...)
}

// treeObject names a type of the file's own for the node of a Map that is counted, which can have the methods for that.
func (g *Generator) treeObject(t *core.Type) *jen.Statement {
	return jen.Op("*").Add(g.ForType("Counted", t, func(name string) { g.Declare(jen.Type().Id(name).Add(g.treeNode(t))) }))
}

// treeKeys gives the *tree.Keys for a type.
func (g *Generator) treeKeys(t *core.Type) *jen.Statement {
	if name := map[core.Kind]string{core.Int: "Ints", core.Nat: "Ints", core.Float: "Floats", core.String: "Strings"}[t.Kind]; name != "" {
		return g.tree(name)
	}
	return g.ForType("KeysOf", t, func(name string) {
		a, b, hash := jen.Id("a"), jen.Id("b"), jen.Id("hash")
		g.Declare(jen.Var().Id(name).Op("=").Op("&").Add(g.tree("Keys")).Types(g.GoType(t)).Values(jen.Dict{
			jen.Id("Compare"): jen.Func().Params(a, jen.Add(b, g.GoType(t))).Int().Block(jen.Return(g.compareKeys(a, b, t))),
			jen.Id("Hash"):    jen.Func().Params(jen.Add(hash).Uint64(), jen.Add(a, g.GoType(t))).Uint64().Block(jen.Return(g.hashKey(hash, a, t))),
		}))
	})
}

func (w *writer) seek(key, root jen.Code, t *core.Type) *jen.Statement {
	if kind := t.Args[0].Kind; kind == core.Int || kind == core.Nat {
		return w.tree("SeekInt").Call(key, root)
	}
	return w.tree("Seek").Call(w.treeKeys(t.Args[0]), key, root)
}

// search writes an OpFind, an OpInsert or an OpRemove.
func (w *writer) search(b *core.Bind) *jen.Statement {
	searched, sought := b.MapOperands()
	t, key := searched.Type, b.Args[0]
	var found jen.Code
	switch {
	case sought != nil:
		found = w.expr(sought)
	case b.Op == core.OpFind:
		found = w.seek(w.expr(key), w.expr(searched), t)
	default:
		found = w.seek(w.atom(key), w.atom(searched), t)
	}
	switch mark := jen.Lit(w.layout(t).marked); b.Op {
	case core.OpFind:
		return w.valueAt(t, b.Var.Type).Call(found)
	case core.OpInsert:
		insert := w.tree("Insert")
		if t.Args[1].Kind >= core.Function { // Go cannot infer an interface from a struct that implements it
			insert.Types(w.GoType(key.Type), w.GoType(t.Args[1]))
		}
		return insert.Call(w.treeKeys(key.Type), w.expr(key), w.expr(b.Args[1]), w.expr(searched), found, mark)
	default:
		return w.tree("Remove").Call(w.treeKeys(key.Type), w.expr(key), w.expr(searched), found, mark)
	}
}

// valueAt names the function that gives the value of a node, if there is one.
func (g *Generator) valueAt(t, result *core.Type) *jen.Statement {
	return g.ForType("ValueIn", t, func(name string) {
		node := jen.Id("node")
		g.Declare(jen.Func().Id(name).Params(jen.Add(node, g.GoType(t))).Add(g.GoType(result)).Block(
			jen.If(jen.Add(node).Op("==").Nil()).Block(jen.Return(g.Construct(result.Ctors[core.CtorNothing]))),
			jen.Return(g.Construct(result.Ctors[core.CtorJust], g.share(jen.Add(node).Dot("Value"), t.Args[1]))),
		))
	})
}

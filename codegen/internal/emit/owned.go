package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file writes what updates data in place. Package reuse has the rules.

// share gives x, a value of type t, once no node of it can be changed any more.
func (g *Generator) share(x jen.Code, t *core.Type) *jen.Statement {
	if !g.Prog.Ownership.Holds[t] {
		return jen.Add(x)
	}
	return g.ForType("Share", t, func(name string) {
		x := jen.Id("x")
		g.Declare(jen.Func().Id(name).Params(jen.Add(x, g.GoType(t))).Add(g.GoType(t)).Block(append(g.shareNodes(x, t), jen.Return(x))...))
	}).Call(x)
}

// shareNodes goes by slots, since those that a constructor does not use are nil.
func (g *Generator) shareNodes(x jen.Code, t *core.Type) []jen.Code {
	l := g.layout(t)
	parts := func(x jen.Code, skip int) (statements []jen.Code) {
		for i, s := range l.slots {
			if i != skip && g.Prog.Ownership.Holds[s.typ] {
				statements = append(statements, g.share(jen.Add(x).Dot(s.name), s.typ))
			}
		}
		return statements
	}
	if !l.boxed {
		return parts(x, -1)
	}
	if !l.marked {
		return []jen.Code{jen.If(jen.Add(x).Op("!=").Nil()).Block(parts(x, -1)...)}
	}
	node, onward, next := jen.Id("node"), -1, jen.Nil()
	for i, s := range l.slots {
		if s.typ == t {
			onward, next = i, jen.Add(node).Dot(s.name)
		}
	}
	owned := jen.Add(node).Dot(l.ownedField)
	return []jen.Code{jen.For(jen.Add(node).Op(":=").Add(x), jen.Add(node).Op("!=").Nil().Op("&&").Add(owned), jen.Add(node).Op("=").Add(next)).
		Block(append([]jen.Code{jen.Add(owned).Op("=").False()}, parts(node, onward)...)...)}
}

// shareAll gives the statements that share each of values, which are held in vars.
func (g *Generator) shareAll(values []jen.Code, vars []*core.Var) (statements []jen.Code) {
	for i, v := range vars {
		if g.Prog.Ownership.Holds[v.Type] {
			statements = append(statements, g.share(values[i], v.Type))
		}
	}
	return statements
}

// shareArguments shares the arguments that are passed to a function of type t.
func (g *Generator) shareArguments(args []jen.Code, t *core.Type) []jen.Code {
	args = slices.Clone(args)
	for i := range args {
		args[i], t = g.share(args[i], t.Args[0]), t.Elem()
	}
	return args
}

// own gives a node that may be overwritten: x if that is owned, or else a copy. Its type must be marked.
func (g *Generator) own(x jen.Code, t *core.Type) *jen.Statement {
	if isTree(t) {
		return g.tree("Own").Call(x, jen.True())
	}
	return g.ForType("Own", t, func(name string) {
		x, copied, owned := jen.Id("x"), jen.Id("copied"), g.layout(t).ownedField
		g.Declare(jen.Func().Id(name).Params(jen.Add(x, g.GoType(t))).Add(g.GoType(t)).Block(
			jen.If(jen.Add(x).Dot(owned)).Block(jen.Return(x)),
			jen.Add(copied).Op(":=").Op("*").Add(x),
			jen.Add(copied).Dot(owned).Op("=").True(),
			jen.Return(jen.Op("&").Add(copied)),
		))
	}).Call(x)
}

// overwrite writes an OpReuse. A field whose operand has no value yet is left for the caller to set.
func (w *writer) overwrite(b *core.Bind) {
	w.define(b.Var, operand{code: w.own(w.expr(b.Args[0]), b.Var.Type)})
	var targets, values []jen.Code
	for i, value := range w.exprs(b.Args[1:]) {
		if value != nil {
			targets, values = append(targets, w.Field(w.expr(b.Var), b.Ctor, b.Changed[i])), append(values, value)
		}
	}
	if len(targets) > 0 {
		w.add(jen.List(targets...).Op("=").List(values...))
	}
}

// lastField points to the last cell of a queue's list, or is nil. If that cell is owned then so are those before it.
const lastField = "last"

// slide names the function for OpSlide on a queue of type t. It takes constant time if it owns the list, and copies it if not.
func (g *Generator) slide(t *core.Type) *jen.Statement {
	return g.ForType("Slide", t, func(name string) {
		listType := t.Ctors[0].Fields[1]
		cons := listType.Ctors[core.CtorCons]
		x, q, end := jen.Id("x"), jen.Id("q"), jen.Id("end")
		room, list, last := g.Field(q, t.Ctors[0], 0), g.Field(q, t.Ctors[0], 1), jen.Add(q).Dot(lastField)
		rest := func(cell jen.Code) *jen.Statement { return g.Field(cell, cons, 1) }
		set := func(target, value jen.Code) jen.Code { return jen.Add(target).Op("=").Add(value) }

		var quick []jen.Code
		remember := jen.Null()
		if g.layout(t).queue {
			remember = jen.Add(set(last, jen.Op("*").Add(end)))
			quick = []jen.Code{jen.If(jen.Add(last).Op("!=").Nil().Op("&&").Add(last).Dot(g.layout(listType).ownedField)).Block(
				jen.If(jen.Add(room).Op(">").Lit(0)).Block(
					jen.Add(room).Op("--"),
					set(rest(last), g.construct(cons, true, x)),
					set(last, rest(last)),
					jen.Return(q),
				),
				set(rest(last), list), // the first cell becomes the last
				set(jen.List(last, list), jen.List(list, rest(list))),
				set(jen.List(g.Field(last, cons, 0), rest(last)), jen.List(x, jen.Nil())),
				jen.Return(q),
			)}
		}
		g.Declare(jen.Func().Id(name).Params(jen.Add(x, g.GoType(listType.Elem())), jen.Add(q, g.GoType(t))).Add(g.GoType(t)).Block(append(quick,
			jen.Add(end).Op(":=").Op("&").Add(list),
			g.EachItem(list, listType, func(item *jen.Statement) []jen.Code {
				return []jen.Code{set(jen.Op("*").Add(end), g.construct(cons, true, item)), set(end, jen.Op("&").Add(rest(jen.Parens(jen.Op("*").Add(end)))))}
			}),
			set(jen.Op("*").Add(end), g.construct(cons, true, x)),
			remember,
			jen.If(jen.Add(room).Op(">").Lit(0)).Block(jen.Add(room).Op("--")).Else().If(set(list, rest(list)), jen.Add(list).Op("==").Nil()).Block(
				jen.Return(g.Construct(t.Ctors[0]))),
			jen.Return(q),
		)...))
	})
}

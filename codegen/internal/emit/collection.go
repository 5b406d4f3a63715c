package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

func (g *Generator) collection(t *core.Type) *core.Collection {
	return g.Prog.Collections[slices.IndexFunc(g.Prog.Collections, func(c *core.Collection) bool { return c.Type == t })]
}

func (g *Generator) callPure(f *core.Func, args ...jen.Code) *jen.Statement {
	return g.funcName(f).Call(g.afterMachine(f, jen.Nil(), args)...)
}

// EachEntry loops over the Map or Set x in order. A Set's element is the key, and has no value.
func (g *Generator) EachEntry(x jen.Code, t *core.Type, body func(key, value jen.Code) []jen.Code) *jen.Statement {
	toList := g.collection(t).ToList
	return g.EachItem(g.callPure(toList, x), toList.Result, func(item *jen.Statement) []jen.Code {
		if !t.IsMap() {
			return body(item, nil)
		}
		pair := toList.Result.Elem().Ctors[0]
		return body(g.Field(item, pair, 0), g.Field(item, pair, 1))
	})
}

// Empty gives the empty Map or Set of a plain type.
func (g *Generator) Empty(t *core.Type) *jen.Statement { return g.callPure(g.collection(t).Empty) }

// Inserter names the function that takes a pointer to a Map and an entry, or to a Set and an element. It adds that, and
// reports whether it is new.
func (g *Generator) Inserter(t *core.Type) *jen.Statement {
	return g.ForType("Insert", t, func(name string) {
		c, x := g.collection(t), jen.Op("*").Id("x")
		params, args := []jen.Code{jen.Id("x").Op("*").Add(g.GoType(t))}, []jen.Code(nil)
		for i, arg := range t.Args {
			id := jen.Id([...]string{"key", "value"}[i])
			params, args = append(params, jen.Add(id, g.GoType(arg))), append(args, id)
		}
		g.Declare(jen.Func().Id(name).Params(params...).Bool().Block(
			jen.Id("before").Op(":=").Add(g.callPure(c.Size, x)),
			jen.Add(x).Op("=").Add(g.share(g.callPure(c.Insert, append(args, x)...), t)),
			jen.Return(g.callPure(c.Size, x).Op(">").Id("before")),
		))
	})
}

func (b Border) collectionToGo(t *core.Type, f *extern.Form) []jen.Code {
	x, v, keys, values := jen.Id("x"), jen.Id("v"), jen.Id("keys"), jen.Id("values")
	if f.Kind == extern.GoMap {
		return []jen.Code{jen.Add(v).Op("=").Make(f.Type), b.EachEntry(x, t, func(key, value jen.Code) []jen.Code {
			return []jen.Code{jen.Add(v).Index(b.ToGo(key, t.Args[0], f.Key)).Op("=").Add(b.ToGo(value, t.Args[1], f.Elem))}
		}), jen.Return(v)}
	}
	body, result := []jen.Code{jen.Var().Add(keys).Index().Add(f.Key.Type)}, b.Host("SortedSet").Call(keys)
	if t.IsMap() {
		body, result = append(body, jen.Var().Add(values).Index().Add(f.Elem.Type)), b.Host("SortedMap").Call(keys, values)
	}
	return append(body, b.EachEntry(x, t, func(key, value jen.Code) []jen.Code {
		add := []jen.Code{jen.Add(keys).Op("=").Append(keys, b.ToGo(key, t.Args[0], f.Key))}
		if t.IsMap() {
			add = append(add, jen.Add(values).Op("=").Append(values, b.ToGo(value, t.Args[1], f.Elem)))
		}
		return add
	}), jen.Return(result))
}

// collectionFromGo inserts the entries one by one, so the result is sound whatever Go code has built.
func (b Border) collectionFromGo(t *core.Type, f *extern.Form) []jen.Code {
	x, key, value, entries := jen.Id("x"), jen.Id("key"), jen.Id("value"), jen.Id("v")
	args := []jen.Code{jen.Op("&").Add(x), b.fromGo(key, t.Args[0], f.Key)}
	if !t.IsMap() {
		return []jen.Code{jen.Add(x).Op("=").Add(b.Empty(t)), jen.For(jen.Add(key).Op(":=").Range().Add(entries).Dot("All").Call()).
			Block(b.Inserter(t).Call(args...)), jen.Return(x)}
	}
	if f.Kind == extern.Collection {
		entries = b.Host("Entries").Call(entries)
	}
	return []jen.Code{jen.Add(x).Op("=").Add(b.Empty(t)), jen.For(jen.List(key, value).Op(":=").Range().Add(entries)).Block(
		jen.If(jen.Op("!").Add(b.Inserter(t)).Call(append(args, b.fromGo(value, t.Args[1], f.Elem))...)).
			Block(b.RuntimePackage("foreign", "RepeatedKey").Call(jen.Id("bad"), key)),
	), jen.Return(x)}
}

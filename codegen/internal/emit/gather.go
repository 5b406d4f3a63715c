package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// gatherArities gives the number of arguments that a keyed collection passes to each of its functions, which are the
// operands of OpGather after the first.
var gatherArities = []int{2, 1, 1}

// gather stores a keyed collection.
func (w *writer) gather(b *core.Bind) *jen.Statement {
	functions, source := b.Args[1:4], b.Args[4]
	start := functions[0].Type
	return w.RT("Gather").Types(w.CollectionTypes(start, b.Var.Type)...).Call(w.marked(b, jen.Id("m"), w.expr(b.Args[0]),
		jen.Op("&").Add(w.RulesType(start, functions[1].Type, functions[2].Type, b.Var.Type)).Values(w.exprs(functions)...),
		w.KeysType(source.Type).Values(w.expr(source)))...)
}

// CollectionTypes gives the type arguments of rt.Gather, from the types of the function that starts a member and of the result.
func (g *Generator) CollectionTypes(start, collection *core.Type) []jen.Code {
	return []jen.Code{g.GoType(start.Args[0]), g.GoType(start.Elem().Args[0].Elem()), g.GoType(start.Result(2).Elem()), g.GoType(collection.Elem())}
}

// KeysType names the rt.Keys for a signal of events.
func (g *Generator) KeysType(source *core.Type) *jen.Statement {
	return g.ForType("Keys", source, func(name string) {
		just := source.Elem().Ctors[core.CtorJust]
		pair := just.Fields[0].Ctors[0]
		keyType, valueType := pair.Fields[0], pair.Fields[1]
		self, signal, key, value := jen.Id(name), jen.Id("self").Dot("source"), jen.Id("key"), jen.Id("value")
		head, keyParam, valueParam := jen.Add(signal).Dot("Head"), jen.Add(key, g.GoType(keyType)), jen.Add(value, g.GoType(valueType))
		event := g.Field(head, just, 0)

		g.Declare(jen.Type().Id(name).Struct(jen.Id("source").Add(g.GoType(source))))
		g.Declare(method(self, "Source").Params().Op("*").Add(g.RT("Node")).Block(jen.Return(jen.Op("&").Add(signal).Dot("Node"))))
		g.Declare(method(self, "Key").Params().Params(keyParam, jen.Id("hash").Uint64(), jen.Id("ok").Bool()).Block(
			jen.If(g.Is(head, just)).Block(jen.Return(
				g.share(g.Field(event, pair, 0), keyType), g.hashKey(jen.Lit(0), g.Field(event, pair, 0), keyType), jen.True())),
			jen.Return(),
		))
		g.Declare(method(self, "Value").Params(jen.Id("to").Op("*").Add(g.GoType(valueType))).Block(
			jen.Op("*").Id("to").Op("=").Add(g.share(g.Field(event, pair, 1), valueType))))
		g.Declare(method(self, "Hash").Params(keyParam).Uint64().Block(jen.Return(g.hashKey(jen.Lit(0), key, keyType))))
		g.Declare(method(self, "Compare").Params(jen.Id("a"), jen.Id("b").Add(g.GoType(keyType))).Int().Block(
			jen.Return(g.compareKeys(jen.Id("a"), jen.Id("b"), keyType))))
		g.Declare(method(self, "Counted").Params().Bool().Block(jen.Return(jen.Lit(g.Counted(valueType)))))
		g.Declare(method(self, "Trace").Params(g.MachineParam(), valueParam, jen.Id("d").Add(g.RT("Delta"))).Block(
			g.trace(value, valueType, jen.Id("d"))))
	})
}

// RulesType names the rt.Rules of a collection, which holds functions of the first three types.
func (g *Generator) RulesType(start, stays, tells, collection *core.Type) *jen.Statement {
	return jen.Id(g.Once("rules", [2]*core.Type{start, tells}, "Rules"+g.typeName(start.Result(2).Elem()), func(name string) {
		self, d, result := jen.Op("*").Id(name), jen.Id("d"), collection.Elem()
		names, types := []string{"start", "stays", "tells"}, []*core.Type{start, stays, tells}
		var fields, traces []jen.Code
		for i, t := range types {
			fields, traces = append(fields, jen.Id(names[i]).Add(g.GoType(t))), append(traces, g.trace(jen.Id("self").Dot(names[i]), t, d))
		}
		g.Declare(jen.Type().Id(name).Struct(fields...))
		call := func(function string, args ...jen.Code) jen.Code {
			args = g.shareArguments(args, types[slices.Index(names, function)])
			return jen.Id("self").Dot(function).Dot(callMethod(len(args))).Call(withMachine(args)...)
		}
		for i, t := range types[:2] {
			signature, args := g.callSignature(t, gatherArities[i])
			g.Declare(method(self, Title(names[i])).Add(signature).Block(jen.Return(call(names[i], args...))))
		}
		key, member := jen.Id("key"), jen.Id("member")
		head := jen.Add(member).Dot("Head")
		g.Declare(method(self, "Add").
			Params(g.MachineParam(), jen.Add(key, g.GoType(start.Args[0])), jen.Add(member, g.GoType(start.Result(2))),
				jen.Id("result"), jen.Id("old").Add(g.GoType(result))).
			Params(g.GoType(result), jen.Bool(), jen.Bool()).
			Block(g.prepend(call("tells", head), tells.Elem(), result),
				jen.Return(jen.Id("result"), g.Is(jen.Id("result"), result.Ctors[core.CtorJust]), call("stays", head))))
		g.Declare(method(self, "Counted").Params().Bool().Block(jen.Return(jen.Lit(g.Counted(result)))))
		g.Declare(method(self, "TraceResult").Params(g.MachineParam(), jen.Id("result").Add(g.GoType(result)), jen.Add(d, g.RT("Delta"))).Block(
			g.trace(jen.Id("result"), result, d)))
		g.writeTrace(self, traces)
	}))
}

// prepend adds key and what is told, if anything is, to result. The first entry takes the place of the first of old, if nothing
// has shared that, so an update of one member need not allocate.
func (g *Generator) prepend(told jen.Code, toldType, resultType *core.Type) jen.Code {
	news, result, old, cell := jen.Id("told"), jen.Id("result"), jen.Id("old"), jen.Id("cell")
	tells, just := toldType.Ctors[core.CtorJust], resultType.Ctors[core.CtorJust]
	list := resultType.Elem()
	cons, rest := list.Ctors[core.CtorCons], g.Field(result, just, 0)
	entry := g.Construct(list.Elem().Ctors[0], jen.Id("key"), g.share(g.Field(news, tells, 0), toldType.Elem()))
	body := []jen.Code{jen.Add(result).Op("=").Add(g.Construct(just, g.Construct(cons, entry, rest)))}
	if l := g.layout(list); l.marked {
		body = []jen.Code{
			jen.Add(cell).Op(":=").Add(g.Field(old, just, 0)),
			jen.If(jen.Add(rest).Op("!=").Nil().Op("||").Add(cell).Op("==").Nil().Op("||").Op("!").Add(cell).Dot(l.ownedField)).
				Block(jen.Add(cell).Op("=").Add(g.construct(cons, true))),
			jen.List(g.Field(cell, cons, 0), g.Field(cell, cons, 1), result).Op("=").List(entry, rest, g.Construct(just, cell)),
		}
	}
	return jen.If(jen.Add(news).Op(":=").Add(told), g.Is(news, tells)).Block(body...)
}

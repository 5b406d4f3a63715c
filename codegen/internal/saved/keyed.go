package saved

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A port and a keyed collection have tails of the runtime's, so the Keys and the Rules that they hold describe them.

// declareKeyed writes that method, if f is one of the two.
func (g *generator) declareKeyed(f *core.Form) {
	self, n := jen.Id("self"), jen.Id("n")
	declare := func(receiver jen.Code, body ...jen.Code) {
		g.Declare(jen.Func().Params(jen.Add(self, receiver)).Id("DescribeSignal").Params(g.writerParam(), jen.Add(n).Op("*").Add(g.RT("Node"))).Block(body...))
	}
	// A unit is never described, so its variable must not be declared.
	local := func(name string, t *core.Type) *jen.Statement {
		if t.Kind == core.Unit {
			return jen.Id("_")
		}
		return jen.Id(name)
	}
	switch f.Kind {
	case typed.FormPort:
		key, head, parts := local("key", f.Fields[1]), local("head", f.Fields[2]), jen.Null()
		if f.Fields[1].Kind != core.Unit || f.Fields[2].Kind != core.Unit {
			parts = jen.List(key, head).Op(":=").Add(g.RT("PortParts")).Types(g.GoType(f.Fields[1]), g.GoType(f.Fields[2])).Call(n)
		}
		declare(g.KeysType(f.Fields[0]), append([]jen.Code{parts}, g.apply(f, jen.Add(self).Dot("source"), key, head)...)...)
	case typed.FormCollection:
		list, members, port, member := f.Fields[5], jen.Id("members"), jen.Id("port"), jen.Id("member")
		pair := list.Elem().Ctors[0]
		visit := jen.Func().Params(jen.Add(port, g.GoType(pair.Fields[0])), jen.Add(member, g.GoType(pair.Fields[1]))).Block(
			jen.Add(members).Op("=").Add(g.Construct(list.Ctors[core.CtorCons], g.Construct(pair, port, member), members)))
		declare(jen.Op("*").Add(g.RulesType(f.Fields[1], f.Fields[2], f.Fields[3], f.Type)), append([]jen.Code{
			jen.Var().Add(members, g.GoType(list)),
			jen.List(jen.Id("seeFirst"), jen.Id("keys"), jen.Id("head")).Op(":=").Add(g.collectionCall("CollectionParts", f)).Call(n, visit),
		}, g.apply(f, jen.Id("seeFirst"), jen.Add(self).Dot("start"), jen.Add(self).Dot("stays"), jen.Add(self).Dot("tells"),
			jen.Id("keys").Assert(g.KeysType(f.Fields[4])).Dot("source"), members, jen.Id("head"))...)...)
	}
}

func (g *generator) collectionCall(name string, f *core.Form) *jen.Statement {
	return g.RT(name).Types(g.CollectionTypes(f.Fields[1], f.Type)...)
}

func (g *generator) buildPort(f *core.Form, fields []jen.Code) jen.Code {
	return g.RT("ResumePort").Types(g.GoType(f.Fields[1]), g.GoType(f.Fields[2])).
		Call(jen.Id("m"), g.KeysType(f.Fields[0]).Values(fields[0]), fields[1], fields[2])
}

func (g *generator) buildCollection(f *core.Form, fields []jen.Code) []jen.Code {
	collection, members, add, pair := jen.Id("collection"), jen.Id("members"), jen.Id("add"), f.Fields[5].Elem().Ctors[0]
	return []jen.Code{
		jen.Add(collection).Op(":=").Add(g.Call(f.Make, fields[:5]...)),
		jen.Add(members).Op(":=").Add(fields[5]),
		jen.Add(add).Op(":=").Add(g.collectionCall("ResumeCollection", f)).Call(jen.Id("m"), collection, fields[6]),
		g.EachItem(members, f.Fields[5], func(item *jen.Statement) []jen.Code {
			return []jen.Code{jen.Add(add).Call(g.Field(item, pair, 0), g.Field(item, pair, 1))}
		}),
		jen.Return(collection),
	}
}

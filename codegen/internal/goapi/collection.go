package goapi

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

const (
	mapDoc = ` is an immutable map, in the order of its keys. A nil one can be sent, as the empty map.

	Get(key K) (V, bool)    the value of a key
	Len() int               the number of entries
	All() iter.Seq2[K, V]   the entries in order; maps.Collect makes a Go map of them`
	setDoc = ` is an immutable set, in order. The zero value is empty.

	Has(element A) bool   whether it is in the set
	Len() int             the number of elements
	All() iter.Seq[A]     the elements in order`
)

func (g *generator) writeCollection(name string, t *core.Type) {
	doc := setDoc
	if t.IsMap() {
		doc = mapDoc
	}
	g.Declare(docComment(name + doc).Type().Add(g.declareGeneric(name, t)).Op("=").Add(g.instantiate(g.Host(t.Decl.Name), t)))
}

// writeCollectionMakers declares the functions that build a Map or a Set.
func (g *generator) writeCollectionMakers() {
	p, k, v := g.public(), jen.Id(g.typeParam("K")), jen.Id(g.typeParam("V"))
	for _, d := range p.datas {
		if d.Collection == nil {
			continue
		}
		maker := func(name, doc string, typeParams []jen.Code, param, typ, arg jen.Code, args ...jen.Code) {
			g.yieldingName(name)
			g.Declare(g.documented("func", name, doc).Types(typeParams...).Params(jen.Add(param, typ)).Id(p.ofData[d]).Types(args...).
				Block(jen.Return(g.Host(name).Call(arg))))
		}
		if !d.Collection.Keyed {
			maker("SetOf", " gives the set of the elements.", []jen.Code{jen.Add(k).Any()},
				jen.Id("elements"), jen.Op("...").Add(k), jen.Id("elements").Op("..."), k)
			continue
		}
		entries := jen.Id("entries")
		maker("MapOf", " copies a Go map.", []jen.Code{jen.Add(k).Comparable(), jen.Add(v).Any()}, entries, jen.Map(k).Add(v), entries, k, v)
		maker("CollectMap", " makes a map of entries in any order. The last with a key wins.", []jen.Code{jen.List(k, v).Any()},
			entries, jen.Qual("iter", "Seq2").Types(k, v), entries, k, v)
	}
}

package proggen

import "fmt"

// A collection is a Map or a Set. The generator makes them only at the program's edges, from and into lists.
type collection struct {
	module, name string
	items        *typ // a list
}

func (g *generator) collection() collection {
	key := pick(g, g.plainType(), g.plainType(), tString)
	if value := g.plainType(); g.chance(70) {
		return collection{"Map", fmt.Sprintf("(Map %s %s)", key.atom(), value.atom()), dList.of(tuple(key, value))}
	}
	return collection{"Set", fmt.Sprintf("(Set %s)", key.atom()), dList.of(key)}
}

// declareCollectionInput declares an input of a collection, and shows a signal of its items.
func (g *generator) declareCollectionInput(s scope) scope {
	c, input, name := g.collection(), g.fresh("k"), g.fresh("v")
	g.declare(text(nil, "input % : Chan %", input, c.name), input)
	g.declare(text(nil, "% = [] :: mkSig (%.toList |> wait %)", name, c.module, input), name)
	g.show(word(sig(c.items), name), s)
	return s.with(name, sig(c.items))
}

func (g *generator) declareCollectionOutput(s scope) {
	c, name := g.collection(), g.fresh("out")
	g.declare(text(nil, "output % : Sig %\n% = map %.fromList %", name, c.name, name, c.module, g.expr(sig(c.items), s, 1+g.IntN(4))), name)
}

package proggen

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

type generator struct {
	*rand.Rand
	program  *Program
	names    int
	inModule bool
	symbols  bool   // write the paper's symbols
	timers   bool   // use Time
	plains   []*typ // the few plain types that this program keeps using, so that its parts fit together
	others   []*typ // the same for types that hold signals, channels or functions
}

// Generate writes the program for a seed.
func Generate(seed uint64) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), program: &Program{}}
	g.symbols, g.timers, g.inModule = g.chance(10), g.chance(30), g.chance(20)
	g.chooseTypes()

	var s scope
	for range g.IntN(3) {
		s = g.declareFunction(s)
	}
	if g.inModule {
		g.inModule = false
		for i := range s.functions {
			if g.chance(50) {
				s.functions[i].name = moduleName + "." + s.functions[i].name
			}
		}
	}
	s = g.declareInput(s, tInt)
	for range 1 + g.IntN(2) {
		s = g.declareInput(s, g.plainType())
	}
	for left := 2 + g.IntN(3); left >= 0; left-- {
		if g.chance(35) {
			s = g.declareFunction(s)
		}
		s = g.declareValue(s, left == 0)
	}
	return g.program
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// An option is one way to make a node. It gives nil where it does not apply.
type option struct {
	weight int
	make   func() *node
}

// oneOf tries options at random, by weight, until one applies.
func (g *generator) oneOf(options ...option) *node {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	for total > 0 {
		i := 0
		for at := g.IntN(total); at >= options[i].weight; i++ {
			at -= options[i].weight
		}
		if n := options[i].make(); n != nil {
			return n
		}
		total -= options[i].weight
		options[i].weight = 0
	}
	return nil
}

// when gives weight if cond holds, else 0.
func when(cond bool, weight int) int {
	if cond {
		return weight
	}
	return 0
}

// fresh gives a new name, now and then one that Go could not use as it is.
func (g *generator) fresh(stem string) string {
	g.names++
	if g.chance(4) {
		return fmt.Sprintf(pick(g, "%s%d'", "%s_%d", "κ%s%d", "%s%d₁"), stem, g.names)
	}
	return fmt.Sprintf("%s%d", stem, g.names)
}

func (g *generator) symbol(ascii, paper string) string {
	if g.symbols {
		return paper
	}
	return ascii
}

func (g *generator) declare(text *node, names ...string) {
	g.program.decls = append(g.program.decls, decl{names, g.inModule, text})
}

func (g *generator) declareInput(s scope, t *typ) scope {
	name := g.fresh("k")
	g.declare(text(nil, "input % : %", name, channel(t)), name)
	return s.with(name, channel(t))
}

// declareValue declares a top-level value, and mostly shows it in main. One that is not shown lives only as long as
// other code mentions it.
func (g *generator) declareValue(s scope, last bool) scope {
	name, t := g.fresh("v"), sig(g.elementType(s))
	switch n := g.IntN(100); {
	case last:
	case n < 12:
		t = later(t)
	case n < 24:
		t = g.anyType(s)
	case n < 32:
		return g.declareRecursiveValues(s, t)
	}
	body := g.expr(t, s, 6+g.IntN(8))
	if g.chance(70) {
		g.declare(text(nil, "% : %\n% = %", name, t, name, body), name)
	} else {
		g.declare(text(nil, "% = %", name, annotate(body)), name)
	}
	if last || g.chance(65) {
		g.show(word(t, name), s)
	}
	return s.with(name, t)
}

// show adds n to main, in a form whose behaviour the output reveals.
func (g *generator) show(n *node, s scope) {
	switch t := n.typ; {
	case t.name == "Later":
		n = text(sig(dMaybe.of(t.args[0])), "(nothing :: mkSig (just |> %))", n)
	case t.name == "Sig" && t.args[0].name == "->":
		f := t.args[0]
		n = text(sig(f.args[1]), `(map (\call -> call %) %)`, g.expr(f.args[0], s, 0), n)
	case t.name == "Sig" && t.args[0].name == "Later":
		e := dMaybe.of(t.args[0].args[0])
		n = text(sig(sig(e)), `(map (\next -> nothing :: mkSig (just |> next)) %)`, n)
	}
	g.program.shown = append(g.program.shown, n)
}

// A scope is what an expression may mention. Later entries are nearer.
type scope struct {
	variables []variable
	functions []function
	typeVars  []*typ // each has a value within reach
	guarded   []function
	again     []function // recursive calls that are allowed here, and likely
}

type variable struct {
	name string
	typ  *typ
}

// A function is anything that is called with all of its arguments at once. It may have none.
type function struct {
	name     string
	typeVars []*typ
	params   []*typ
	result   *typ
	same     []string // in a recursive call, the caller's own arguments, or ""
	counts   bool     // its work grows with its whole-number arguments
}

func (s scope) with(name string, t *typ) scope {
	s.variables = append(slices.Clip(s.variables), variable{name, t})
	return s
}

func (s scope) withFunction(f ...function) scope {
	s.functions = append(slices.Clip(s.functions), f...)
	return s
}

// delayed is the scope under a delay, where guarded calls are allowed.
func (s scope) delayed() scope {
	s.again, s.guarded = slices.Concat(s.again, s.guarded), nil
	return s
}

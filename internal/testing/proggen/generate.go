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
	called   int // how many of the top-level functions a value has been given to call
	inModule bool
	symbols  bool   // write the paper's symbols
	timers   bool   // use Time
	steady   bool   // store nothing
	plains   []*typ // the few plain types that this program keeps using, so that its parts fit together
	others   []*typ // the same for types that hold signals, channels or functions
}

// maxBytes keeps programs small, since building them is what a differential test spends its time on.
const maxBytes = 3200

// Generate writes the program for a seed.
func Generate(seed uint64) *Program { return generateSmall(seed, false) }

func generateSmall(seed uint64, steady bool) *Program {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		if p := generate(random, steady); p.size() <= maxBytes {
			return p
		}
	}
}

func generate(random *rand.Rand, steady bool) *Program {
	g := &generator{Rand: random, program: &Program{}, steady: steady}
	g.symbols, g.timers, g.inModule = g.chance(10), g.chance(30), g.chance(20)
	g.chooseTypes()

	var s scope
	for range g.IntN(2) + when(g.inModule, 1) {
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
	for range pick(g, 0, 1, 1, 1, 2) {
		s = g.declareInput(s, g.plainType())
	}
	s = g.declareSource(s)
	if g.chance(12) {
		s = g.declareCollectionInput(s)
	}
	if g.chance(15) {
		s = g.declareConstant(s)
	}
	if g.timers || g.chance(60) {
		s = g.declareLibraryCall(s)
	}
	for left := 1 + g.IntN(3); left >= 0 || g.called < len(s.functions); left-- {
		if left >= 0 && g.called == len(s.functions) && g.chance(45) {
			s = g.declareFunction(s)
		}
		s = g.declareValue(s, left == 0)
	}
	if g.chance(12) {
		g.declareCollectionOutput(s)
	}
	for g.chance(25) {
		g.declareOutput(s)
	}
	if g.chance(15) {
		g.declareCarried(s)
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

// declareSource declares a signal that follows an input, so that there is something running to build on.
func (g *generator) declareSource(s scope) scope {
	k := pick(g, s.variables...)
	name, t := g.fresh("v"), sig(k.typ.args[0])
	body := text(t, "(% :: mkSig (wait %))", g.expr(t.args[0], s, 0), k.name)
	g.declare(text(nil, "% : %\n% = %", name, t, name, body), name)
	return s.with(name, t)
}

// exercise writes a signal that calls f: at once if f gives a signal, and otherwise at each tick of some clock.
func (g *generator) exercise(f function, s scope) *node {
	b := f.unbound()
	g.instantiate(f, b, s)
	t := b.apply(f.result)
	if t.name == "Sig" && g.chance(50) {
		return graph{g, s, true}.applied(t, f, b, 1)
	}
	if t.name == "Sig" || t.name == "Later" {
		return g.arguments(t, f, b, s, 1+len(f.params))
	}
	source := g.source(s, -1)
	pattern, inner := g.binder(source.typ.args[0], s)
	call := g.arguments(t, f, b, inner, 3*len(f.params))
	return text(sig(t), `(% :: mkSig ((\% -> %) |> %))`, g.expr(t, s, 0), pattern, call, source)
}

// declareValue declares a top-level value, and mostly shows it in main. One that is not shown lives only as long as
// other code mentions it.
func (g *generator) declareValue(s scope, last bool) scope {
	name, t := g.fresh("v"), sig(g.elementType(s))
	var body *node
	switch n := g.IntN(100); {
	case g.called < len(s.functions):
		body = g.exercise(s.functions[g.called], s)
		t, last = body.typ, true
		g.called++
	case g.chance(45):
		from := s
		if g.chance(60) { // only the inputs
			from.variables = slices.DeleteFunc(slices.Clone(s.variables), func(v variable) bool { return v.typ.name != "Chan" })
		}
		parts := graph{g, from, true}
		body = pick(g, parts.signal, parts.signal, parts.signal, parts.switching, parts.switching, parts.copying)(t.args[0], 2+g.IntN(3))
	case last:
	case n < 12:
		t = later(t)
	case n < 24:
		t = g.anyType(s)
	case n < 38:
		return g.declareRecursiveValues(s, t)
	}
	if body == nil {
		body = g.expr(t, s, 6+g.IntN(8))
	}
	if g.chance(70) {
		g.declare(text(nil, "% : %\n% = %", name, t, name, body), name)
	} else {
		g.declare(text(nil, "% = %", name, annotate(body)), name)
	}
	if last || g.chance(75) {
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

// unbound gives a binding in which each of f's type variables is still to be found.
func (f function) unbound() binding {
	b := binding{}
	for _, v := range f.typeVars {
		b[v] = nil
	}
	return b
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

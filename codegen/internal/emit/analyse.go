package emit

import (
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// programFacts are what must be known of the whole program before any of it is written.
type programFacts struct {
	arities  map[*core.Type][]int         // the numbers of arguments that closures of each type are applied to
	tails    map[*core.Type][]*core.Shape // the shapes that signals of each type can have
	uses     []*use
	useOf    map[*core.Func]*use
	recurs   map[any]bool        // see findRecurring
	followed map[*core.Type]bool // see findFollowed
	titles   map[*core.Func]string
	pure     map[*core.Func]bool // those that need no machine
	// callsGo is set if the program reaches a user's extern. A step can then panic, so it must remember the heads that
	// it overwrites, and the host must be ready to restore them.
	callsGo bool
}

// A closure is a function that holds its first few arguments.
type closure struct {
	f    *core.Func
	held int
	typ  *core.Type
}

func (c closure) missing() int { return len(c.f.Params) - c.held }

// with gives the closure that holds n more arguments, which is fewer than it needs.
func (c closure) with(n int) closure { return closure{c.f, c.held + n, c.typ.Result(n)} }

func (g *Generator) analyse() programFacts {
	facts := programFacts{arities: map[*core.Type][]int{}, tails: map[*core.Type][]*core.Shape{}}
	calls := callTable{arities: facts.arities, closures: map[*core.Type][]closure{}, known: map[closure]bool{}}
	isTail := map[*core.Shape]bool{}
	for _, f := range g.Prog.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			switch {
			case b.Op == core.OpClosure:
				calls.addClosure(closure{b.Func, len(b.Args), b.Var.Type})
			case b.Op == core.OpApply:
				calls.addArity(b.Args[0].Type, len(b.Args)-1)
			case b.Op == core.OpGather:
				for i, n := range gatherArities {
					calls.addArity(b.Args[1+i].Type, n)
				}
			case (b.Op == core.OpSignal || b.Op == core.OpSkip) && !isTail[b.Shape]:
				isTail[b.Shape] = true
				facts.tails[b.Var.Type] = append(facts.tails[b.Var.Type], b.Shape)
			}
		})
	}
	facts.callsGo = slices.ContainsFunc(g.Prog.Externs, func(e *core.Extern) bool { return e.Decl.CallsGo() })
	facts.uses, facts.useOf = g.findUses()
	facts.titles, facts.pure = g.findTitles(), findPure(g.Prog)
	return facts
}

// findPure gives the functions that are passed no machine. One without parameters is, so that every call has an argument to
// carry the mark of its position.
func findPure(p *core.Program) map[*core.Func]bool {
	pure := map[*core.Func]bool{}
	for _, group := range graph.ComponentsFrom(p.Funcs, mentionedFuncs) {
		for _, f := range group {
			pure[f] = len(f.Params) > 0
		}
		all := true
		for _, f := range group {
			f.Body.Walk(func(b *core.Bind) {
				all = all && b.Op < core.OpChan && b.Op != core.OpGlobal && b.Op != core.OpApply && (b.Op != core.OpCall || pure[b.Func])
			})
		}
		for _, f := range group {
			pure[f] = pure[f] && all
		}
	}
	return pure
}

// A callTable finds each way in which a closure can be applied. Too few arguments make another closure, and too many
// are passed on to the result.
type callTable struct {
	arities  map[*core.Type][]int
	closures map[*core.Type][]closure
	known    map[closure]bool
}

func (t callTable) addClosure(c closure) {
	if t.known[c] {
		return
	}
	t.known[c] = true
	t.closures[c.typ] = append(t.closures[c.typ], c)
	for _, n := range t.arities[c.typ] {
		t.apply(c, n)
	}
}

func (t callTable) addArity(typ *core.Type, n int) {
	if slices.Contains(t.arities[typ], n) {
		return
	}
	t.arities[typ] = append(t.arities[typ], n)
	for _, c := range t.closures[typ] {
		t.apply(c, n)
	}
}

func (t callTable) apply(c closure, n int) {
	if n < c.missing() {
		t.addClosure(c.with(n))
	} else if n > c.missing() {
		t.addArity(c.f.Result, n-c.missing())
	}
}

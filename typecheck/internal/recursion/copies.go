package recursion

import (
	"maps"
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// A recursive mention makes a new copy of what it names. This file follows each copy that holds a signal through the
// program, to find what becomes of it. It only serves messages, so it may be wrong either way, and gives up if it runs
// out of work.

// A fate is what may happen to a copy.
type fate uint8

const (
	kept    fate = 1 << iota // it becomes part of the recursion's own result
	peeked                   // its current value is read by the recursion itself
	read                     // its current value is read anywhere
	awaited                  // something waits for its clock
	escaped                  // it is passed to a function that is not known
)

// feedsBack reports whether the copy is used as an input, rather than just taking over.
func (f fate) feedsBack() bool { return f&(read|escaped) != 0 || f&awaited != 0 && f&kept == 0 }

// A trail says that a value holds a copy, or a part of one. Its path leads there through constructors and the heads of
// signals. A function, a Later or a Delay has the trails of its result, and a signal also those of what it goes on as.
type trail struct {
	origin *typed.Var // nil for the argument of a summary
	path   string     // of steps
}

type trails map[trail]bool

const (
	stepLength = 3
	longest    = 4 * stepLength // what lies deeper counts as lying there
	headStep   = "\xff\xff\xff"
)

func step(ctor, field int) string { return string([]byte{byte(ctor), byte(field >> 8), byte(field)}) }

func (ts trails) with(more trails) trails {
	if len(ts) == 0 {
		return more
	}
	if len(more) > 0 {
		ts = maps.Clone(ts)
		maps.Copy(ts, more)
	}
	return ts
}

func (ts trails) mapPaths(f func(path string) (string, bool)) trails {
	if len(ts) == 0 {
		return nil
	}
	mapped := trails{}
	for t := range ts {
		if path, ok := f(t.path); ok {
			mapped[trail{t.origin, path}] = true
		}
	}
	return mapped
}

func (ts trails) under(step string) trails {
	return ts.mapPaths(func(path string) (string, bool) { return step + path[:min(len(path), longest-stepLength)], true })
}

func (ts trails) at(step string) trails {
	return ts.mapPaths(func(path string) (string, bool) {
		return path[min(len(path), stepLength):], path == "" || path[:stepLength] == step
	})
}

// whole keeps the trails of the value itself.
func (ts trails) whole() trails {
	return ts.mapPaths(func(path string) (string, bool) { return "", path == "" })
}

// A tracer runs frames until none learns more.
type tracer struct {
	*Graph
	work      int
	changed   bool
	running   []*frame
	summaries map[argument]*frame
	live      map[*typed.Type]bool
}

// An argument is a parameter of a top-level function, with where in it a copy lies.
type argument struct {
	def   *typed.Def
	index int
	path  string
}

// A frame follows copies through top-level definitions: those that a recursive group makes, or else as a summary, the
// one in an argument.
type frame struct {
	*tracer
	defs  []*typed.Def
	held  map[*typed.Def]trails
	scope *scope    // nil in a summary
	arg   *argument // nil outside one
	fate  fate      // of the argument
}

// A scope is a recursive group of top-level definitions, or a single one, with the mentions in it that make copies.
type scope struct {
	origins []*typed.Var // in order
	// blockOf gives, for what they name, the Let or Fix that defines it, or nil at the top level.
	blockOf map[*typed.Def]typed.Expr
}

// traceCopies sets the fate of each copy that the given top-level definitions make.
func (g *Graph) traceCopies(own []*typed.Def) (scopes []*scope) {
	t := &tracer{Graph: g, work: baseBudget + budgetPerCall*len(own), summaries: map[argument]*frame{}, live: map[*typed.Type]bool{}}
	index := make(map[*typed.Def]int, len(own))
	for i, def := range own {
		index[def] = i
	}
	groups, _ := graph.Components(len(own), func(i int) (mentioned []int) {
		typed.Walk(own[i].Body, func(e typed.Expr) {
			if v, ok := e.(*typed.Var); ok && v.Afresh {
				if j, ok := index[v.Def]; ok {
					mentioned = append(mentioned, j)
				}
			}
		})
		return mentioned
	})
	for _, members := range groups {
		f := &frame{tracer: t, held: map[*typed.Def]trails{}, scope: &scope{blockOf: map[*typed.Def]typed.Expr{}}}
		slices.Sort(members)
		for _, i := range members {
			f.defs = append(f.defs, own[i])
			f.findOrigins(own[i].Body)
		}
		if f.scope.origins == nil {
			continue
		}
		if t.settle(f); t.work < 0 {
			for _, v := range f.scope.origins {
				delete(g.fates, v)
			}
			break
		}
		scopes = append(scopes, f.scope)
	}
	return scopes
}

func (f *frame) findOrigins(body typed.Expr) {
	blockOf := f.scope.blockOf
	typed.Walk(body, func(expr typed.Expr) {
		switch e := expr.(type) {
		case *typed.Let:
			for _, def := range e.Defs {
				if f.Recursive[def] {
					blockOf[def] = e
				}
			}
		case *typed.Fix:
			if e.Type.Kind != typed.KindFunc {
				blockOf[e.Self] = e
			}
		case *typed.Var:
			if _, isSelf := blockOf[e.Def].(*typed.Fix); (e.Afresh || isSelf) && isLive(e.Type) {
				f.scope.origins, f.fates[e] = append(f.scope.origins, e), 0
			}
		}
	})
}

// isLive reports whether a value of the type, or the result of a function, can hold a signal, a Later or a channel.
func isLive(t *typed.Type) bool { return holdsLive(t, false, map[*typed.Data]bool{}) }

func holdsLive(t *typed.Type, ifUnknown bool, seen map[*typed.Data]bool) bool {
	switch t.Kind {
	case typed.KindSig, typed.KindLater, typed.KindChan:
		return true
	case typed.KindVar:
		return ifUnknown
	case typed.KindFunc:
		return holdsLive(t.Args[1], ifUnknown, seen)
	case typed.KindData:
		if !seen[t.Data] {
			seen[t.Data] = true
			for _, ctor := range t.Data.Ctors {
				if slices.ContainsFunc(ctor.Fields, func(f typed.Field) bool { return holdsLive(f.Type, false, seen) }) {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(t.Args, func(arg *typed.Type) bool { return holdsLive(arg, ifUnknown, seen) })
}

// keepLive drops the trails of a value that is plain data, since every copy of it is as good as another.
func (t *tracer) keepLive(ts trails, typ *typed.Type) trails {
	if len(ts) == 0 {
		return nil
	}
	live, known := t.live[typ]
	if !known {
		live = holdsLive(typ, true, map[*typed.Data]bool{})
		t.live[typ] = live
	}
	if !live {
		return nil
	}
	return ts
}

func (t *tracer) settle(first *frame) {
	t.running = []*frame{first}
	for t.changed = true; t.changed && t.work >= 0; {
		t.changed = false
		for i := 0; i < len(t.running); i++ { // a frame may add more
			f := t.running[i]
			var passed trails
			if f.arg != nil {
				passed = f.pass(f.arg.def.Body, f.arg.index, trails{{path: f.arg.path}: true}, 0)
			}
			for _, def := range f.defs {
				f.define(def, f.eval(def.Body).with(passed))
			}
		}
	}
}

func (t *tracer) summary(arg argument) *frame {
	if t.summaries[arg] == nil {
		f := &frame{tracer: t, defs: []*typed.Def{arg.def}, held: map[*typed.Def]trails{}, arg: &arg}
		t.summaries[arg], t.running, t.changed = f, append(t.running, f), true
	}
	return t.summaries[arg]
}

package lower

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// Polymorphism can make a short program stand for an exponentially large one. These limits stop that early.
const (
	maxInstances = 50_000
	maxTypes     = 100_000
	maxTypeDepth = 1_000
	// Sig, Later and Chan are generic in Go, whose compiler takes minutes over a few hundred inside each other.
	maxRun = 64
)

type lowerer struct {
	prog    *core.Program
	types   *core.Types
	top     *scope
	globals map[*typed.Def]*core.Global
	derived map[derivedKey]*core.Func
	exposed map[*core.Type]bool
	tables  []*core.Global
	markers map[*core.Var]*core.Builder

	unwritten []unwrittenFunc
	instances int // of polymorphic definitions
	err       error
}

type unwrittenFunc struct {
	f    *core.Func
	body func(*core.Builder) *core.Var
}

// Lower translates all that the entry point and the outputs reach. The error is a diag.Diagnostic if the program is over a limit.
func Lower(p *typed.Program) (*core.Program, error) {
	types := core.NewTypes(p.Builtins)
	l := &lowerer{
		prog: &core.Program{Source: p, Types: types}, types: types,
		globals: map[*typed.Def]*core.Global{}, derived: map[derivedKey]*core.Func{}, exposed: map[*core.Type]bool{},
		markers: map[*core.Var]*core.Builder{},
	}
	l.top = l.newScope(nil, "main")
	l.top.define(p.Defs)
	for _, input := range p.Inputs {
		l.globals[input] = &core.Global{Name: input.Name, Decl: input, Type: l.top.typeOf(input.Type)}
		l.prog.Inputs = append(l.prog.Inputs, l.globals[input])
	}
	if p.Main != nil {
		l.prog.Main = l.entryPoint(p.Main)
	}
	for _, o := range p.Outputs {
		l.prog.Outputs = append(l.prog.Outputs, l.output(o))
	}
	if p.Stored != nil {
		l.prog.Stored = l.stored(p.Stored)
	}
	for _, g := range slices.Concat(l.prog.Inputs, l.prog.Roots()) {
		l.expose(g.Type, g.Decl.Span)
	}
	for i := 0; i < len(l.unwritten) && l.err == nil; i++ {
		next := l.unwritten[i]
		next.f.Body = (&core.Builder{Span: next.f.Span}).Block(next.body)
		if l.err == nil && types.LongestRun() > maxRun {
			l.err = diag.Diagnostic{
				Span:    p.Roots()[0].Span,
				Message: fmt.Sprintf("this program needs a type with more than %d of Sig, Later and Chan directly inside each other", maxRun),
			}
		}
	}
	if l.err != nil {
		return nil, l.err
	}
	for _, written := range l.unwritten {
		l.placeConstants(written.f.Body)
	}
	slices.Reverse(l.tables) // one may hold those that were found in it
	l.prog.Globals = l.tables
	for _, def := range p.Defs {
		if g := l.globals[def]; g != nil {
			l.prog.Globals = append(l.prog.Globals, g)
		} else if c := l.top.constants[def]; c != nil {
			l.prog.Globals = append(l.prog.Globals, c.globals...)
		}
	}
	for _, root := range l.prog.Roots() {
		if !slices.Contains(l.prog.Globals, root) {
			l.prog.Globals = append(l.prog.Globals, root)
		}
	}
	l.prog.Gather()
	if p.Stored == nil { // in a frozen program, what a closure holds is settled
		dropUnused(l.prog)
	}
	closeFunctions(l.prog.Funcs)
	markShared(l.prog)
	return l.prog, nil
}

func (l *lowerer) entryPoint(main *typed.Def) *core.Global {
	if isValue(main) {
		return l.global(main)
	}
	t := l.top.typeOf(main.Type)
	mention := &typed.Var{Node: typed.Node{Span: main.Span, Type: main.Type}, Def: main}
	init := l.function(main.Name, main.Span, nil, t, func(bd *core.Builder) *core.Var { return l.top.expr(bd, mention) })
	return &core.Global{Name: main.Name, Decl: main, Type: t, Init: init}
}

// global gives the one shared evaluation of a top-level value.
func (l *lowerer) global(def *typed.Def) *core.Global {
	if l.globals[def] == nil {
		init := l.top.instance(def, nil, def.Span)
		l.globals[def] = &core.Global{Name: def.Name, Decl: def, Type: init.Result, Init: init}
	}
	return l.globals[def]
}

// function makes a Func whose body is written later, when all that is in scope there has been bound.
func (l *lowerer) function(name string, span diag.Span, params []*core.Var, result *core.Type, body func(*core.Builder) *core.Var) *core.Func {
	f := &core.Func{Name: name, Span: span, Params: params, Result: result}
	l.unwritten = append(l.unwritten, unwrittenFunc{f, body})
	return f
}

// countInstance enforces the limits on one more instance of def.
func (l *lowerer) countInstance(def *typed.Def, args []*core.Type, at diag.Span) {
	l.instances++
	var problem string
	switch {
	case l.err != nil:
		return
	case l.instances > maxInstances:
		problem = fmt.Sprintf("needs more than %d instances of polymorphic definitions", maxInstances)
	case l.types.Len() > maxTypes:
		problem = fmt.Sprintf("needs more than %d distinct types", maxTypes)
	case slices.ContainsFunc(args, func(t *core.Type) bool { return t.Depth > maxTypeDepth }):
		problem = fmt.Sprintf("needs a type that nests more than %d deep", maxTypeDepth)
	default:
		return
	}
	l.err = diag.Diagnostic{
		Span:    at,
		Message: "this program " + problem,
		Notes:   []string{fmt.Sprintf("A definition is compiled once for each type that it is used at. The limit was passed at this use of `%s`.", def.Name)},
		Hint:    "look for polymorphic functions that call each other at ever larger types",
	}
}

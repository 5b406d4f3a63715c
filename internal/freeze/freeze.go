package freeze

import (
	"cmp"
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

// maxFunctions stops a program whose polymorphism stands for an exponentially large one.
const maxFunctions = 200_000

type freezer struct {
	*types
	source *typed.Program
	unused map[typed.Expr]bool
	top    *scope

	functions  []*function
	functionOf map[*typed.Def]*function
	locals     map[*typed.Def]*local
	derived    map[derivedKey]*typed.Def
}

// Program freezes a program that has an entry point. The error is a diag.Diagnostic if it is over a limit.
func Program(p *typed.Program) (frozen *typed.Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			limit, ok := cause.(diag.Diagnostic)
			if !ok {
				panic(cause)
			}
			err = limit
		}
	}()
	z := &freezer{
		types: newTypes(p.Builtins), source: p, unused: interp.Unused(p.Defs),
		functionOf: map[*typed.Def]*function{}, locals: map[*typed.Def]*local{}, derived: map[derivedKey]*typed.Def{},
	}
	z.top = z.newScope(nil, nil)
	z.top.declare(p.Defs)
	frozen = &typed.Program{File: p.File, Doc: p.Doc, Builtins: p.Builtins, Datas: p.Datas, Inputs: p.Inputs}
	var roots []*typed.Def
	if p.Main != nil {
		frozen.Main = z.entryPoint(p.Main)
		roots = append(roots, frozen.Main)
	}
	for _, o := range p.Outputs {
		value := z.entryPoint(o.Def)
		output := &typed.Output{Def: value, Each: o.Each, Follower: z.follower(o, value)}
		frozen.Outputs, roots = append(frozen.Outputs, output), append(roots, value, output.Follower)
	}
	values := z.top.values(p.Defs)
	for _, root := range roots {
		if !slices.Contains(values, root) {
			values = append(values, root)
		}
	}
	functions := z.lift(values)
	frozen.Defs = slices.Concat(hostDefs(p), values, functions)
	frozen.Stored = z.describe(frozen, values, functions)
	return frozen, nil
}

// entryPoint gives a top-level value for a definition that a host reads, which may be a function.
func (z *freezer) entryPoint(def *typed.Def) *typed.Def {
	if isValue(def) {
		return z.top.value(def, nil)
	}
	value := z.top.like(def)
	value.Body = z.top.expr(mention(def))
	return value
}

// hostDefs gives the definitions that are left as they are: externs, and the code by which hosts reach a Map or a Set.
func hostDefs(p *typed.Program) []*typed.Def {
	kept := map[*typed.Def]bool{}
	var keep func(*typed.Def)
	keep = func(d *typed.Def) {
		if d.Body != nil && !kept[d] {
			kept[d] = true
			eachMention(d.Body, keep)
		}
	}
	for _, data := range p.Datas {
		if c := data.Collection; c != nil {
			for _, d := range []*typed.Def{c.Empty, c.Insert, c.Size, c.ToList} {
				keep(d)
			}
		}
	}
	defs := slices.DeleteFunc(slices.Clone(p.Defs), func(d *typed.Def) bool { return d.Extern == nil && !kept[d] })
	return append(defs, once)
}

func eachMention(e typed.Expr, visit func(*typed.Def)) {
	typed.Walk(e, func(e typed.Expr) {
		if v, ok := e.(*typed.Var); ok {
			visit(v.Def)
		}
	})
}

func (z *freezer) checkLimits(at diag.Span) {
	if len(z.functions) > maxFunctions {
		panic(diag.Diagnostic{
			Span:    cmp.Or(at, z.source.Roots()[0].Span),
			Message: fmt.Sprintf("to save its state, this program needs more than %d instances of functions", maxFunctions),
			Hint:    "look for polymorphic functions that call each other at ever larger types",
		})
	}
}

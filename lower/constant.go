package lower

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A constant is a polymorphic definition of data, which is evaluated where it stands, once for each type that it is
// used at. See typed.Def.IsConstant for why that changes no result.
type constant struct {
	globals []*core.Global // at the top level, in order of first mention
	// A local one's instances are found only as its mentions are translated, so they are written apart, and later take
	// the place of a marker in its block.
	binds core.Builder

	global map[string]*core.Global // by core.Key of the type arguments
	local  map[string]*core.Var
}

// reserve marks where the instances of a local constant go.
func (s *scope) reserve(bd *core.Builder, def *typed.Def) {
	s.markers[bd.Op(s.types.Of(core.Unit), core.OpFail)] = &s.constants[def].binds
}

// constantAt gives the value of a constant of this scope at some types, for a mention in bd.
func (s *scope) constantAt(bd *core.Builder, def *typed.Def, args []*core.Type, at diag.Span) *core.Var {
	c, key := s.constants[def], core.Key(args)
	if s == s.top {
		if c.global[key] == nil {
			init := s.instance(def, args, at)
			c.global[key] = &core.Global{Name: def.Name, Decl: def, Type: init.Result, Init: init}
			c.globals = append(c.globals, c.global[key])
		}
		return read(bd, c.global[key])
	}
	if c.local[key] == nil {
		if s.countInstance(def, args, at); s.err != nil {
			return &core.Var{Type: s.scopeOf(def, args).typeOf(def.Type)}
		}
		c.local[key] = s.scopeOf(def, args).expr(&c.binds, def.Body)
		c.local[key].Name = def.Name
	}
	return c.local[key]
}

// placeConstants replaces each marker in a block with the instances that it stands for.
func (l *lowerer) placeConstants(block *core.Block) {
	var binds []*core.Bind
	for _, b := range block.Binds {
		if instances := l.markers[b.Var]; instances != nil {
			binds = append(binds, instances.Binds...)
			continue
		}
		for _, c := range b.Cases {
			l.placeConstants(c.Body)
		}
		binds = append(binds, b)
	}
	block.Binds = binds
}

// minTable is the length from which a list of literals is worth a top-level value of its own.
const minTable = 8

// isTable reports whether a list is long, and the same at each evaluation.
func isTable(e *typed.List) bool {
	if len(e.Items) < minTable {
		return false
	}
	fixed := true
	typed.Walk(e, func(part typed.Expr) {
		switch part := part.(type) {
		case *typed.Literal, *typed.List, *typed.Tuple, *typed.Construct:
		case *typed.Prim:
			fixed = fixed && part.Op == typed.OpNeg
		default:
			fixed = false
		}
	})
	return fixed
}

// table moves such a list out of its function, so that no call builds it.
func (s *scope) table(t *core.Type, e *typed.List) *core.Global {
	init := s.function("table", e.Span, nil, t, func(bd *core.Builder) *core.Var { return list(bd, t, s.exprs(bd, e.Items)) })
	g := &core.Global{Name: "table", Decl: &typed.Def{Name: "table", Span: e.Span, Type: e.Type, Body: e}, Type: t, Init: init}
	s.tables = append(s.tables, g)
	return g
}

// markShared finds the top-level values that one evaluation can make for every instance: plain data that takes some
// work, and that nothing of an instance can affect.
func markShared(p *core.Program) {
	dependents := map[*core.Func][]*core.Func{}
	var work []*core.Func
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			on := b.Func
			if b.Global != nil {
				on = b.Global.Init
			}
			dependents[on] = append(dependents[on], f)
			if b.Op > core.OpFail || b.Global != nil && on == nil || b.Extern != nil && b.Extern.Decl.CallsGo() {
				work = append(work, f)
			}
		})
	}
	varies := map[*core.Func]bool{}
	for ; len(work) > 0; work = work[1:] {
		if f := work[0]; !varies[f] {
			varies[f], work = true, append(work, dependents[f]...)
		}
	}
	takesWork := func(b *core.Bind) bool {
		return b.Op == core.OpCall || b.Op == core.OpApply || b.Op == core.OpList || b.Op == core.OpExtern || b.Cases != nil
	}
	for _, g := range p.Globals {
		binds := g.Init.Body.Binds
		g.Shared = p.Stored.FormOf(g) == nil && g.Type.Plain() && !varies[g.Init] && (len(binds) >= minTable || slices.ContainsFunc(binds, takesWork))
	}
}

package optimize

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/ir/core"
)

const (
	maxPatternNodes = 8  // in one argument
	maxLineage      = 16 // source functions merged into one
)

// A pattern is how an argument was made, as far as that is worth knowing: a closure, a Later or a Select. Making any of
// these again has no effect, so a specialised function takes the parts and does that itself, where it can see it.
type pattern struct {
	value *core.Var
	made  *core.Bind // nil for a part that is passed as it is
	parts []pattern
}

// specialise redirects a Call, Closure or Then to a version of its function for the arguments that are known.
func (s *simplifier) specialise(b core.Bind) core.Bind {
	if !s.on(specialise) {
		return b
	}
	args := b.Args
	if b.Op == core.OpThen {
		args = args[:len(args)-1]
	}
	base := s.infoOf(b.Func)
	lineage := slices.Clone(base.lineage)
	patterns := make([]pattern, len(args))
	for i, arg := range args {
		nodes := maxPatternNodes
		patterns[i] = s.patternOf(arg, &nodes, &lineage)
	}
	// A closure and a full call that know the same of their arguments share a version.
	for len(patterns) > 0 && patterns[len(patterns)-1].made == nil {
		patterns = patterns[:len(patterns)-1]
	}
	if len(patterns) == 0 {
		return b
	}
	var key strings.Builder
	fmt.Fprint(&key, base.id)
	parts := s.describe(&key, patterns, nil)

	version := s.specialised[key.String()]
	// A function that calls itself must go on doing so, or a loop would become mutual recursion.
	if b.Op == core.OpCall && lineage[0] == s.infoOf(s.f).lineage[0] && version != s.f {
		return b
	}
	if version == nil {
		if s.budget <= base.size {
			return b
		}
		s.budget -= base.size + 1
		version = s.newVersion(b.Func, patterns, lineage)
		s.specialised[key.String()] = version
	}
	b.Func, b.Args = version, append(parts, b.Args[len(patterns):]...)
	return b
}

// patternOf finds the pattern of v. It stops at a function that already has lineage[0] inside it, since a program that
// wraps a closure again at each turn would otherwise get a version for each depth.
func (s *simplifier) patternOf(v *core.Var, nodes *int, lineage *[]*core.Func) pattern {
	made := s.made[v]
	if made == nil || *nodes == 0 {
		return pattern{value: v}
	}
	isSelect := made.Op == core.OpConstruct && v.Type.Decl == s.prog.Source.Builtins.Select
	if made.Op != core.OpClosure && !makesLater(made.Op) && !isSelect {
		return pattern{value: v}
	}
	if made.Func != nil {
		inner := s.infoOf(made.Func).lineage
		if slices.Contains(inner, (*lineage)[0]) || len(*lineage)+len(inner) > maxLineage {
			return pattern{value: v}
		}
		*lineage = append(*lineage, inner...)
	}
	*nodes--
	p := pattern{value: v, made: made}
	for _, arg := range made.Args {
		p.parts = append(p.parts, s.patternOf(arg, nodes, lineage))
	}
	return p
}

// describe writes a key for the patterns, and appends the values that they leave open.
func (s *simplifier) describe(key *strings.Builder, patterns []pattern, open []*core.Var) []*core.Var {
	key.WriteByte('(')
	for _, p := range patterns {
		if p.made == nil {
			key.WriteByte('_')
			open = append(open, p.value)
			continue
		}
		fmt.Fprint(key, p.made.Op, p.value.Type.ID)
		if p.made.Func != nil {
			fmt.Fprint(key, "f", s.infoOf(p.made.Func).id)
		} else if p.made.Ctor != nil {
			fmt.Fprint(key, "c", p.made.Ctor.Index)
		}
		open = s.describe(key, p.parts, open)
	}
	key.WriteByte(')')
	return open
}

func (o *optimizer) newVersion(base *core.Func, patterns []pattern, lineage []*core.Func) *core.Func {
	f := &core.Func{Name: base.Name, Span: base.Span, Result: base.Result}
	bd := &core.Builder{Span: base.Span}
	var rebuild func(p pattern) *core.Var
	rebuild = func(p pattern) *core.Var {
		if p.made == nil {
			f.Params = append(f.Params, &core.Var{Name: p.value.Name, Type: p.value.Type})
			return f.Params[len(f.Params)-1]
		}
		b := *p.made
		b.Args = nil
		for _, part := range p.parts {
			b.Args = append(b.Args, rebuild(part))
		}
		return bd.Add(p.value.Type, b)
	}
	// The base's body is shared, so its own parameters must be what the rebuilt arguments are bound to.
	for i, param := range base.Params {
		if i < len(patterns) && patterns[i].made != nil {
			rebuild(patterns[i])
			bd.Binds[len(bd.Binds)-1].Var = param
		} else {
			f.Params = append(f.Params, param)
		}
	}
	if o.prog.Stored != nil {
		describeVersion(f, base, patterns)
	}
	info := o.infoOf(f)
	info.lineage, info.size = lineage, o.infoOf(base).size
	info.write = func() *core.Block {
		o.simplify(base)
		return &core.Block{Binds: slices.Concat(bd.Binds, base.Body.Binds), Result: base.Body.Result}
	}
	return f
}

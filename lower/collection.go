package lower

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// expose adds a Collection for each Map and Set that a host can find in a value of the type.
func (l *lowerer) expose(root *core.Type, at diag.Span) {
	for work := []*core.Type{root}; len(work) > 0; work = work[1:] {
		t := work[0]
		if l.exposed[t] || t.Kind == core.Function || t.Kind == core.Later || t.Kind == core.Delay {
			continue
		}
		l.exposed[t] = true
		if !t.IsCollection() {
			work = append(work, t.Parts()...)
			continue
		}
		work = append(work, t.Args...)
		defs, c := t.Decl.Collection, &core.Collection{Type: t}
		instance := func(def *typed.Def) *core.Func { return l.top.instance(def, t.Args, at) }
		if c.ToList = instance(defs.ToList); t.Plain() {
			c.Empty, c.Insert, c.Size = instance(defs.Empty), instance(defs.Insert), instance(defs.Size)
		}
		l.prog.Collections = append(l.prog.Collections, c)
	}
}

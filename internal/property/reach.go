package property

import (
	"slices"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/sample"
)

// A reach is what the text of some definitions leads to.
type reach struct {
	defs          []*typed.Def // in order of evaluation
	inputs        []*typed.Def
	constants     sample.Constants // outside the library
	timed         bool
	makesChannels bool
	// clock is the mention in the user's code that leads to a reading of the clock, if there is one.
	clock *typed.Var
}

func reachOf(p *typed.Program, roots ...*typed.Def) reach {
	r, seen := reach{constants: sample.Constants{}}, map[*typed.Def]bool{}
	top := map[*typed.Def]bool{}
	for _, d := range slices.Concat(p.Defs, p.Inputs) {
		top[d] = true
	}
	var enter func(d *typed.Def, through *typed.Var)
	enter = func(d *typed.Def, through *typed.Var) {
		if seen[d] {
			return
		}
		if seen[d] = true; d.Body == nil {
			return
		}
		own, unread := !d.Span.File.Library, map[typed.Expr]bool{}
		typed.Walk(d.Body, func(e typed.Expr) {
			switch e := e.(type) {
			case *typed.Literal:
				if own {
					r.constants[e.Type.Kind] = append(r.constants[e.Type.Kind], e.Value)
				}
			case *typed.Prim:
				r.makesChannels = r.makesChannels || e.Op == typed.OpChan
				unread[discarded(e)] = true
			case *typed.Var:
				if own {
					through = e
				}
				r.timed = r.timed || isBuiltin(e.Def, "After", "Every", "Now")
				if r.clock == nil && (isBuiltin(e.Def, "Now") || isBuiltin(e.Def, "Every") && !unread[e]) {
					r.clock = through
				}
				if top[e.Def] {
					enter(e.Def, through)
				}
			}
		})
	}
	for _, root := range roots {
		enter(root, nil)
	}
	unseen := func(d *typed.Def) bool { return !seen[d] }
	r.defs, r.inputs = slices.DeleteFunc(slices.Clone(p.Defs), unseen), slices.DeleteFunc(slices.Clone(p.Inputs), unseen)
	return r
}

func isBuiltin(d *typed.Def, names ...string) bool {
	return d.Extern != nil && !d.CallsGo() && slices.Contains(names, d.Extern.Name)
}

// discarded gives f for `(\_ -> ...) |> f x`, which is also what `... @ f x` stands for, and otherwise nil.
func discarded(e *typed.Prim) typed.Expr {
	if e.Op != typed.OpApplyLater {
		return nil
	}
	delay, isDelay := e.Args[0].(*typed.Delay)
	call, isCall := e.Args[1].(*typed.Apply)
	if isDelay && isCall {
		if f, ok := delay.Body.(*typed.Lambda); ok && f.Ignores(0) {
			return call.Func
		}
	}
	return nil
}

// channelTypes gives what the channels carry that the JSON of a value can hold.
func channelTypes(t *typed.Type) (carried []*typed.Type) {
	var seen []*typed.Type
	var visit func(t *typed.Type)
	visit = func(t *typed.Type) {
		if slices.ContainsFunc(seen, func(u *typed.Type) bool { return interp.SameType(t, u) }) {
			return
		}
		var parts []*typed.Type
		switch seen = append(seen, t); t.Kind {
		case typed.KindChan:
			carried = append(carried, t.Args[0])
		case typed.KindSig, typed.KindTuple:
			parts = t.Args
		case typed.KindData:
			for _, c := range t.Data.Ctors {
				parts = append(parts, interp.FieldTypes(t, c)...)
			}
		}
		for _, part := range parts {
			visit(part)
		}
	}
	visit(t)
	return carried
}

func (r reach) hasInput(name string) bool {
	return slices.ContainsFunc(r.inputs, func(d *typed.Def) bool { return d.Name == name })
}

package recursion

import (
	"maps"

	"rizzo2go/internal/ir/typed"
)

// The constructors of Select.
const (
	leftCtor = iota
	rightCtor
	bothCtor
)

func (f *frame) befall(ts trails, what fate) {
	for t := range ts {
		if t.origin == nil {
			f.changed = f.changed || f.fate&what != what
			f.fate |= what
		} else {
			f.fates[t.origin] |= what
		}
	}
}

func (f *frame) hold(def *typed.Def, ts trails) {
	f.work -= len(ts) + len(f.held[def])
	if all := f.held[def].with(ts); len(all) > len(f.held[def]) {
		f.held[def], f.changed = all, true
	}
}

// define is hold for a definition. A copy ends its journey at a member of its own recursive group, since each mention
// of that is followed separately. Only the copy of a value goes on through the group's functions.
func (f *frame) define(def *typed.Def, ts trails) {
	if f.scope != nil && len(ts) > 0 && (f.Recursive[def] || f.scope.blockOf[def] != nil) {
		ts = maps.Clone(ts)
		maps.DeleteFunc(ts, func(t trail, _ bool) bool {
			copied := t.origin.Def
			if f.scope.blockOf[copied] != f.scope.blockOf[def] {
				return false
			}
			f.fates[t.origin] |= kept
			return def.Type.Kind != typed.KindFunc || copied.Type.Kind == typed.KindFunc
		})
	}
	f.hold(def, ts)
}

// eval gives the trails of an expression's value.
func (f *frame) eval(expr typed.Expr) (ts trails) {
	if f.work--; f.work < 0 {
		return nil
	}
	switch e := expr.(type) {
	case *typed.Var:
		if f.arg == nil || e.Def != f.arg.def { // a summary's own function is looked up like any other
			ts = f.held[e.Def]
		}
		if _, isOrigin := f.fates[e]; isOrigin && f.scope != nil {
			ts = ts.with(trails{{origin: e}: true})
		}
	case *typed.Apply:
		ts = f.eval(e.Func)
		for i, arg := range e.Args {
			ts = ts.with(f.pass(e.Func, i, f.eval(arg), 0))
		}
	case *typed.Lambda:
		ts = f.clauses(e.Clauses, nil)
	case *typed.Let:
		for _, def := range e.Defs {
			f.define(def, f.eval(def.Body))
		}
		ts = f.eval(e.Body)
	case *typed.Case:
		ts = f.clauses(e.Clauses, f.eval(e.Subject))
	case *typed.Rec:
		f.befall(f.eval(e.Subject), escaped)
		ts = f.clauses(e.Clauses, nil)
	case *typed.Fix:
		f.define(e.Self, f.eval(e.Body))
		ts = f.held[e.Self]
	case *typed.Delay:
		ts = f.eval(e.Body)
	case *typed.Construct:
		ts = f.parts(e.Ctor.Index, e.Args)
	case *typed.Tuple:
		ts = f.parts(0, e.Items)
	case *typed.List:
		ts = trails{}
		for _, item := range e.Items {
			maps.Copy(ts, f.eval(item).mapPaths(func(string) (string, bool) { return "", true }))
		}
	case *typed.Prim:
		ts = f.primitive(e)
	}
	f.work -= len(ts)
	return f.keepLive(ts, expr.At().Type)
}

func (f *frame) parts(ctor int, parts []typed.Expr) (ts trails) {
	for i, part := range parts {
		ts = ts.with(f.eval(part).under(step(ctor, i)))
	}
	return ts
}

func (f *frame) clauses(clauses []typed.Clause, subject trails) trails {
	all := trails{}
	for _, c := range clauses {
		f.destructure(c.Patterns[0], subject)
		maps.Copy(all, f.eval(c.Body))
	}
	return all
}

func (f *frame) primitive(e *typed.Prim) trails {
	var args [2]trails
	for i, arg := range e.Args {
		args[i] = f.eval(arg)
	}
	switch e.Op {
	case typed.OpCons:
		return args[0].under(headStep).with(args[1])
	case typed.OpHead:
		return f.head(args[0])
	case typed.OpWatch, typed.OpWait:
		f.befall(args[0].whole(), read|awaited)
		return args[0].mapPaths(func(path string) (string, bool) { return "", path != "" })
	case typed.OpSelect:
		left := args[0].under(step(leftCtor, 0)).with(args[0].under(step(bothCtor, 0)))
		return left.with(args[1].under(step(rightCtor, 0))).with(args[1].under(step(bothCtor, 1)))
	case typed.OpApplyLater:
		f.befall(args[1], awaited)
		fallthrough
	case typed.OpApplyDelay:
		return args[0].with(f.pass(e.Args[0], 0, args[1], 0))
	}
	return args[0].with(args[1])
}

func (f *frame) head(signal trails) trails {
	f.befall(signal.whole(), read|peeked)
	return signal.at(headStep)
}

func (f *frame) destructure(pattern typed.Pattern, ts trails) {
	if ts = f.keepLive(ts, pattern.At().Type); ts == nil {
		return
	}
	switch p := pattern.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			f.hold(p.Def, ts)
		}
	case *typed.PatTuple:
		for i, item := range p.Items {
			f.destructure(item, ts.at(step(0, i)))
		}
	case *typed.PatCtor:
		for i, arg := range p.Args {
			f.destructure(arg, ts.at(step(p.Ctor.Index, i)))
		}
	case *typed.PatSignal:
		if head, ok := p.Head.(*typed.PatAny); !ok || head.Def != nil {
			f.destructure(p.Head, f.head(ts))
		}
		f.destructure(p.Tail, ts)
	}
}

// pass gives a function its i-th argument. It returns the trails of the result that eval does not find by itself: those
// that come through the summary of a top-level function. hops counts the names that have been looked through.
func (f *frame) pass(function typed.Expr, i int, arg trails, hops int) (result trails) {
	const mostHops = 20
	if f.work--; len(arg) == 0 || hops > mostHops || f.work < 0 {
		return nil
	}
	switch e := function.(type) {
	case *typed.Var:
		n := f.nodeOf[e.Def]
		switch {
		case e.Def.Body == nil || n == nil && f.sources[e.Def] == nil: // a parameter, an extern or a definition with an error
			f.befall(arg, escaped)
		case n == nil || n.parent != nil:
			return f.pass(e.Def.Body, i, arg, hops+1)
		default:
			return f.passToTop(e.Def, i, arg)
		}
	case *typed.Lambda:
		for _, c := range e.Clauses {
			if i < len(c.Patterns) {
				f.destructure(c.Patterns[i], arg)
			} else {
				result = result.with(f.pass(c.Body, i-len(c.Patterns), arg, hops))
			}
		}
	case *typed.Case:
		for _, c := range e.Clauses {
			result = result.with(f.pass(c.Body, i, arg, hops))
		}
	case *typed.Apply:
		return f.pass(e.Func, i+len(e.Args), arg, hops)
	case *typed.Let:
		return f.pass(e.Body, i, arg, hops)
	case *typed.Fix:
		return f.pass(e.Body, i, arg, hops)
	case *typed.Delay:
		return f.pass(e.Body, i, arg, hops)
	case *typed.Prim:
		if e.Op == typed.OpApplyDelay || e.Op == typed.OpApplyLater {
			return f.pass(e.Args[0], i+1, arg, hops)
		}
		f.befall(arg, escaped)
	}
	return result
}

func (f *frame) passToTop(def *typed.Def, i int, arg trails) trails {
	result := trails{}
	for t := range arg {
		summary := f.summary(argument{def, i, t.path})
		f.befall(trails{t: true}, summary.fate&^peeked)
		for out := range summary.held[def] {
			result[trail{t.origin, out.path}] = true
		}
	}
	return result
}

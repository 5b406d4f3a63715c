package typecheck_test

import (
	"errors"
	"fmt"
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A validator checks the promises of package typed a second time, without inference.
type validator struct {
	builtins typed.Builtins
	ready    map[*typed.Def]bool // false for a definition that is in scope, but not evaluated yet
	vars     map[*typed.TypeVar]bool
	ends     map[typed.Expr]bool // of guarded clauses
	problems []error
}

func validate(p *typed.Program) error {
	v := &validator{builtins: p.Builtins, ready: map[*typed.Def]bool{}, vars: map[*typed.TypeVar]bool{}, ends: map[typed.Expr]bool{}}
	v.defs(slices.Concat(p.Inputs, p.Defs))
	if p.Main != nil && (len(p.Main.TypeParams) > 0 || !slices.Contains(p.Defs, p.Main)) {
		return errors.New("the entry point is not a monomorphic definition of the program")
	}
	return errors.Join(v.problems...)
}

func (v *validator) require(ok bool, at typed.Node, problem string) bool {
	if !ok {
		v.problems = append(v.problems, fmt.Errorf("%s: %s", at.Span, problem))
	}
	return ok
}

func equalTypes(a, b *typed.Type) bool {
	return a.Kind == b.Kind && a.Data == b.Data && a.Var == b.Var && slices.EqualFunc(a.Args, b.Args, equalTypes)
}

func (v *validator) same(at typed.Node, want *typed.Type) bool {
	return equalTypes(at.Type, want) ||
		v.require(false, at, fmt.Sprintf("has type %s, want %s", at.Type.String(), want.String()))
}

func of(kind typed.Kind, args ...*typed.Type) *typed.Type { return &typed.Type{Kind: kind, Args: args} }

func dataOf(d *typed.Data, args ...*typed.Type) *typed.Type {
	return &typed.Type{Kind: typed.KindData, Data: d, Args: args}
}

// instance substitutes args for params. If pair is not nil, it takes the place of the data type in its first component.
func instance(t *typed.Type, params []*typed.TypeVar, args []*typed.Type, pair *typed.Type) *typed.Type {
	if i := slices.Index(params, t.Var); i >= 0 {
		return args[i]
	}
	if pair != nil && t.Data == pair.Args[0].Data {
		return pair
	}
	result := &typed.Type{Kind: t.Kind, Data: t.Data, Var: t.Var}
	for _, arg := range t.Args {
		result.Args = append(result.Args, instance(arg, params, args, pair))
	}
	return result
}

func (v *validator) closed(t *typed.Type) bool {
	return (t.Kind != typed.KindVar || v.vars[t.Var]) && !slices.ContainsFunc(t.Args, func(arg *typed.Type) bool { return !v.closed(arg) })
}

func (v *validator) defs(defs []*typed.Def) {
	for _, def := range defs {
		v.ready[def] = false
	}
	for _, def := range defs {
		for _, param := range def.TypeParams {
			v.vars[param] = true
		}
		if def.Body != nil {
			v.expr(def.Body, def.Type)
		}
		for _, param := range def.TypeParams {
			delete(v.vars, param)
		}
		v.ready[def] = true
	}
}

func (v *validator) expr(expr typed.Expr, want *typed.Type) {
	at := expr.At()
	if !v.same(at, want) || !v.require(v.closed(want), at, "has a type variable that is not in scope") {
		return
	}
	switch e := expr.(type) {
	case *typed.Var:
		ready, inScope := v.ready[e.Def]
		v.require(inScope && (ready || e.Afresh), at, e.Def.Name+" is mentioned before it is evaluated")
		if v.require(len(e.TypeArgs) == len(e.Def.TypeParams) && v.closed(of(typed.KindTuple, e.TypeArgs...)), at, "has bad type arguments") {
			v.same(at, instance(e.Def.Type, e.Def.TypeParams, e.TypeArgs, nil))
		}
	case *typed.Lambda:
		for _, clause := range e.Clauses {
			t := want
			for _, p := range clause.Patterns {
				v.pattern(p, t.Args[0], nil)
				t = t.Args[1]
			}
			v.body(clause, t)
		}
	case *typed.Apply:
		t := e.Func.At().Type
		v.expr(e.Func, t)
		for _, arg := range e.Args {
			v.expr(arg, t.Args[0])
			t = t.Args[1]
		}
		v.same(at, t)
	case *typed.Let:
		v.defs(e.Defs)
		v.expr(e.Body, want)
		for _, def := range e.Defs {
			delete(v.ready, def)
		}
	case *typed.Case:
		v.match(e.Subject, e.Clauses, want, nil)
	case *typed.Rec:
		v.match(e.Subject, e.Clauses, want, of(typed.KindTuple, e.Subject.At().Type, want))
	case *typed.Unmatched:
		v.require(v.ends[e], at, "is not the end of a guarded clause")
	case *typed.Fix:
		v.same(typed.Node{Span: at.Span, Type: e.Self.Type}, of(typed.KindDelay, want))
		v.ready[e.Self] = true
		v.expr(e.Body, want)
	case *typed.Delay:
		v.expr(e.Body, want.Args[0])
	case *typed.Construct:
		v.require(want.Data == e.Ctor.Data, at, "has a constructor of another type")
		for i, field := range e.Ctor.Fields {
			v.expr(e.Args[i], instance(field.Type, want.Data.Params, want.Args, nil))
		}
	case *typed.Tuple:
		for i, t := range want.Args {
			v.expr(e.Items[i], t)
		}
	case *typed.List:
		for _, item := range e.Items {
			v.expr(item, want.Args[0])
		}
	case *typed.Prim:
		for i, t := range v.operandTypes(e) {
			v.expr(e.Args[i], t)
		}
	}
}

func (v *validator) operandTypes(e *typed.Prim) []*typed.Type {
	switch t := e.Type; e.Op {
	case typed.OpEq, typed.OpNe, typed.OpLt, typed.OpLe, typed.OpGt, typed.OpGe:
		v.same(e.Node, dataOf(v.builtins.Bool))
		return []*typed.Type{e.Args[0].At().Type, e.Args[0].At().Type}
	case typed.OpCons:
		return []*typed.Type{t.Args[0], of(typed.KindLater, t)}
	case typed.OpHead:
		return []*typed.Type{of(typed.KindSig, t)}
	case typed.OpTail:
		return t.Args
	case typed.OpWait:
		return []*typed.Type{of(typed.KindChan, t.Args[0])}
	case typed.OpWatch:
		return []*typed.Type{of(typed.KindSig, dataOf(v.builtins.Maybe, t.Args[0]))}
	case typed.OpSelect:
		return []*typed.Type{of(typed.KindLater, t.Args[0].Args[0]), of(typed.KindLater, t.Args[0].Args[1])}
	case typed.OpApplyDelay, typed.OpApplyLater:
		arg := e.Args[1].At().Type.Args[0]
		return []*typed.Type{of(typed.KindDelay, of(typed.KindFunc, arg, t.Args[0])), of(t.Kind, arg)}
	default:
		return slices.Repeat([]*typed.Type{t}, len(e.Args))
	}
}

func (v *validator) match(subject typed.Expr, clauses []typed.Clause, result, pair *typed.Type) {
	v.require(len(clauses) > 0, subject.At(), "is matched by no clause")
	v.expr(subject, subject.At().Type)
	for _, clause := range clauses {
		v.pattern(clause.Patterns[0], subject.At().Type, pair)
		v.body(clause, result)
	}
}

func (v *validator) body(clause typed.Clause, want *typed.Type) {
	if end := clause.Body; clause.Guarded {
		if let, ok := end.(*typed.Let); ok {
			end = let.Body
		}
		for link, ok := end.(*typed.Case); ok; link, ok = end.(*typed.Case) {
			end = link.Clauses[1].Body
		}
		_, v.ends[end] = end.(*typed.Unmatched)
		v.require(v.ends[end], end.At(), "ends a guarded clause")
	}
	v.expr(clause.Body, want)
}

func (v *validator) pattern(pattern typed.Pattern, t, pair *typed.Type) {
	if !v.same(pattern.At(), t) {
		return
	}
	switch p := pattern.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			v.same(p.Node, p.Def.Type)
			v.ready[p.Def] = v.require(p.Def.Body == nil, p.Node, "binds a definition that has a body")
		}
	case *typed.PatSuc:
		if pair != nil {
			t = pair
		}
		v.pattern(p.Pred, t, nil)
	case *typed.PatTuple:
		for i, item := range t.Args {
			v.pattern(p.Items[i], item, nil)
		}
	case *typed.PatCtor:
		for i, field := range p.Ctor.Fields {
			v.pattern(p.Args[i], instance(field.Type, p.Ctor.Data.Params, t.Args, pair), nil)
		}
	case *typed.PatSignal:
		v.pattern(p.Head, t.Args[0], nil)
		v.pattern(p.Tail, of(typed.KindLater, t), nil)
	}
}

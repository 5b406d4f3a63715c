package freeze

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// This file makes small pieces of tree. Their types need not be interned, unless they go straight into the result.

func typeOf(kind typed.Kind, args ...*typed.Type) *typed.Type {
	return &typed.Type{Kind: kind, Args: args}
}

func variable(name string, t *typed.Type) *typed.Def { return &typed.Def{Name: name, Type: t} }

// bound gives a local definition of an expression's value.
func bound(name string, e typed.Expr) *typed.Def {
	return &typed.Def{Name: name, Span: e.At().Span, Type: e.At().Type, Body: e}
}

func mention(def *typed.Def) *typed.Var {
	return &typed.Var{Node: typed.Node{Span: def.Span, Type: def.Type}, Def: def}
}

func binding(def *typed.Def) *typed.PatAny {
	return &typed.PatAny{Node: typed.Node{Type: def.Type}, Def: def}
}

func wildcard(t *typed.Type) *typed.PatAny { return &typed.PatAny{Node: typed.Node{Type: t}} }

func (ts *types) unitValue() typed.Expr { return &typed.Literal{Node: typed.Node{Type: ts.unit}} }

func call(f typed.Expr, args ...typed.Expr) typed.Expr {
	_, result := split(f.At().Type, len(args))
	return &typed.Apply{Node: typed.Node{Span: f.At().Span, Type: result}, Func: f, Args: args}
}

func prim(t *typed.Type, op typed.Op, args ...typed.Expr) typed.Expr {
	return &typed.Prim{Node: typed.Node{Span: args[0].At().Span, Type: t}, Op: op, Args: args}
}

func lambda(body typed.Expr, params ...typed.Pattern) *typed.Lambda {
	node := body.At()
	for _, param := range slices.Backward(params) {
		node.Type = typeOf(typed.KindFunc, param.At().Type, node.Type)
	}
	return &typed.Lambda{Node: node, Clauses: []typed.Clause{{Patterns: params, Body: body}}}
}

// thunk gives \() -> body.
func (ts *types) thunk(body typed.Expr) *typed.Lambda { return lambda(body, wildcard(ts.unit)) }

// unary gives a Lambda of one parameter that evaluates f and applies it.
func unary(f typed.Expr) *typed.Lambda {
	if written, ok := f.(*typed.Lambda); ok && len(written.Clauses[0].Patterns) == 1 {
		return written
	}
	arrived := variable("arrived", f.At().Type.Args[0])
	return lambda(call(f, mention(arrived)), binding(arrived))
}

func delay(body typed.Expr) typed.Expr {
	return &typed.Delay{Node: typed.Node{Span: body.At().Span, Type: typeOf(typed.KindDelay, body.At().Type)}, Body: body}
}

// then gives f |> later.
func then(f, later typed.Expr) typed.Expr {
	return prim(typeOf(typed.KindLater, f.At().Type.Args[1]), typed.OpApplyLater, delay(f), later)
}

func let(body typed.Expr, defs ...*typed.Def) typed.Expr {
	return &typed.Let{Node: body.At(), Defs: defs, Body: body}
}

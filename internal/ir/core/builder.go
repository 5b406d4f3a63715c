package core

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A Builder collects the bindings of one block.
type Builder struct {
	Binds []*Bind
	// Span is given to bindings that have none.
	Span diag.Span
}

// Add appends b, binding a new variable of type t.
func (bd *Builder) Add(t *Type, b Bind) *Var {
	b.Var = &Var{Type: t}
	if b.Span.File == nil {
		b.Span = bd.Span
	}
	bd.Binds = append(bd.Binds, &b)
	return b.Var
}

// Op appends an operation that has only operands.
func (bd *Builder) Op(t *Type, op Op, args ...*Var) *Var { return bd.Add(t, Bind{Op: op, Args: args}) }

// Call appends a direct call.
func (bd *Builder) Call(f *Func, args ...*Var) *Var {
	return bd.Add(f.Result, Bind{Op: OpCall, Func: f, Args: args})
}

// Construct appends a constructor application. A Bool is a literal instead.
func (bd *Builder) Construct(c *Ctor, args ...*Var) *Var {
	if c.Type.Kind == Bool {
		return Literal(c.Type, int64(c.Index))
	}
	return bd.Add(c.Type, Bind{Op: OpConstruct, Ctor: c, Args: args})
}

// Field appends the reading of one field of x, which is known to be a c.
func (bd *Builder) Field(x *Var, c *Ctor, i int) *Var {
	return bd.Add(c.Fields[i], Bind{Op: OpField, Ctor: c, Index: i, Args: []*Var{x}})
}

// Block builds a nested block.
func (bd *Builder) Block(body func(*Builder) *Var) *Block {
	inner := &Builder{Span: bd.Span}
	result := body(inner)
	return &Block{Binds: inner.Binds, Result: result}
}

// Match appends a Switch with an arm for each constructor of x. With only one, the arm is appended directly.
func (bd *Builder) Match(t *Type, x *Var, arm func(*Builder, *Ctor) *Var) *Var {
	if len(x.Type.Ctors) == 1 {
		return arm(bd, x.Type.Ctors[0])
	}
	cases := make([]Case, len(x.Type.Ctors))
	for i, c := range x.Type.Ctors {
		cases[i] = Case{Ctor: c, Body: bd.Block(func(in *Builder) *Var { return arm(in, c) })}
	}
	return bd.Add(t, Bind{Op: OpSwitch, Args: []*Var{x}, Cases: cases})
}

// If appends a Switch on a Bool.
func (bd *Builder) If(t *Type, cond *Var, yes, no func(*Builder) *Var) *Var {
	return bd.Add(t, Bind{Op: OpSwitch, Args: []*Var{cond}, Cases: []Case{
		{Ctor: cond.Type.Ctors[CtorTrue], Body: bd.Block(yes)},
		{Ctor: cond.Type.Ctors[CtorFalse], Body: bd.Block(no)},
	}})
}

// Literal gives a whole number of any scalar type but String, or the unit.
func Literal(t *Type, n int64) *Var {
	return &Var{Type: t, Lit: &typed.Constant{Int: n, Float: float64(n)}}
}

package model

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// An export is a type that the typed tree holds, with the first place that needed it.
type export struct {
	typ  *Type
	span diag.Span
}

// Export gives the typed tree's form of t, which is empty until finishTypes has run.
func (c *Solver) Export(t *Type, span diag.Span) *typed.Type {
	t = t.Find()
	if t.out == nil {
		t.out = new(typed.Type)
		c.exports = append(c.exports, export{t, span})
	}
	return t.out
}

// ExportAll is Export for each of the types.
func (c *Solver) ExportAll(types []*Type, span diag.Span) []*typed.Type {
	var out []*typed.Type
	for _, t := range types {
		out = append(out, c.Export(t, span))
	}
	return out
}

// Node gives the common part of a node of the typed tree.
func (c *Solver) Node(span diag.Span, t *Type) typed.Node {
	return typed.Node{Span: span, Type: c.Export(t, span)}
}

func (c *Solver) finishType(t *Type) int {
	if t.outSize > 0 {
		return t.outSize
	}
	if t.link == nil && t.IsUnknown() {
		t.link = c.DefaultFor(t.Classes)
	}
	if t.out == nil {
		t.out = new(typed.Type)
	}
	size := 1
	if solution := t.Find(); solution != t {
		size = c.finishType(solution)
		*t.out = *solution.out
	} else {
		out := typed.Type{Kind: t.Kind, Var: t.Param}
		if t.Data != nil {
			out.Data = t.Data.Data
		}
		for _, arg := range t.Args {
			arg = arg.Find()
			size = min(size+c.finishType(arg), MaxTypeSize+1)
			out.Args = append(out.Args, arg.out)
		}
		*t.out = out
	}
	t.outSize = size
	return size
}

// DefaultFor gives the type of an unknown that nothing decides.
func (c *Solver) DefaultFor(classes Class) *Type {
	switch {
	case classes&ClassNum != 0:
		return c.Builtin.int
	case classes&ClassAppend != 0:
		return c.Builtin.String
	}
	return c.Builtin.Unit
}

// FinishExports gives each unknown that is left its default, and fills in every exported type. It gives the places of
// those that are too large.
func (c *Solver) FinishExports() (tooLarge []diag.Span) {
	for _, e := range c.exports {
		if c.finishType(e.typ) > MaxTypeSize {
			tooLarge = append(tooLarge, e.span)
		}
	}
	c.exports = nil
	return tooLarge
}

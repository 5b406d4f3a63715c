package infer

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
)

// x & f a is checked and written as the call f a x, so that field lookup and the checks of recursion treat the two alike.
// All that differs is that x is evaluated first.

func asPipeline(e syntax.Expr) *syntax.Binary {
	if b, ok := e.(*syntax.Binary); ok && b.Op == syntax.OpInto {
		return b
	}
	return nil
}

// endsInPipeline reports whether the function of an application is (&), or is itself made with &.
func endsInPipeline(function syntax.Expr) bool {
	switch e := function.(type) {
	case *syntax.Paren:
		return endsInPipeline(e.Expr)
	case *syntax.OpFunc:
		return e.Op == syntax.OpInto
	}
	return asPipeline(function) != nil
}

func (c *checker) checkPipeline(e syntax.Expr, want explain.Goal) typed.Expr {
	if b := asPipeline(e); b != nil && c.refuseOperatorAfter(b) {
		return c.placeholder(b.Span, want.Type)
	}
	function, args, fromLast := syntax.Spine(e, nil, nil)
	f := c.callee(function)
	for _, i := range fromLast {
		f.Piped = append(f.Piped, len(args)-1-i)
	}
	call := c.checkCall(e.At(), f, args, want)
	// A message shows the first line of its place, but it is the last stage that gave the wrong type.
	if m, ok := c.MisfitAt(e); ok && asPipeline(e) != nil && asPipeline(e).OpSpan.Line() > e.At().Line() {
		m.Span.Start = asPipeline(e).OpSpan.Start
	}
	return call
}

// evaluatePipedFirst moves the arguments that & passes into a let. It gives nil if none needs to be.
func (f callee) evaluatePipedFirst(args []typed.Expr) *typed.Let {
	var let *typed.Let
	for _, i := range f.Piped {
		// With nothing to evaluate or call before it, the argument is first as it stands.
		ready := f.build != nil && len(args) <= f.arity || i == 0 && (f.build != nil || isInert(f.expr))
		if isInert(args[i]) || ready && !slices.ContainsFunc(args[:i], func(arg typed.Expr) bool { return !isInert(arg) }) {
			continue
		}
		if let == nil {
			let = &typed.Let{}
		}
		args[i] = evaluateFirst(let, "piped", args[i])
	}
	return let
}

// isInert reports whether it plainly makes no difference when an expression is evaluated.
func isInert(expr typed.Expr) bool {
	switch e := expr.(type) {
	case *typed.Var:
		return !e.Afresh
	case *typed.Literal, *typed.Lambda, *typed.Delay:
		return true
	}
	return false
}

// refuseOperatorAfter reports xs & length == 3 and a < b & b < c. No operator that binds more tightly gives a function.
func (c *checker) refuseOperatorAfter(e *syntax.Binary) bool {
	right, ok := e.Right.(*syntax.Binary)
	if !ok {
		return false
	}
	_, t := c.infer(e.Left)
	d := c.Errorf(right.Span, "the right side of `&` must be a function, but this is the result of `%s`", right.OpSpan.Text())
	if t.Data == c.Builtin.Bool {
		d.Hint = explain.AndHint
		return true
	}
	for inner, ok := right.Left.(*syntax.Binary); ok; inner, ok = right.Left.(*syntax.Binary) {
		right = inner
	}
	pipeline := e.Span
	pipeline.End = right.Left.At().End
	d.Notes = []string{"`&` binds more loosely than every operator but `::`."}
	d.Hint = fmt.Sprintf("put the pipeline in brackets: `(%s) %s ...`", explain.Brief(pipeline), right.OpSpan.Text())
	return true
}

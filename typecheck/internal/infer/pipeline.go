package infer

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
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

// spine reads e, applied to args, as one call. piped counts the arguments that & passes from the last argument.
func spine(e syntax.Expr, args []syntax.Expr, piped []int) (syntax.Expr, []syntax.Expr, []int) {
	switch e := e.(type) {
	case *syntax.Paren:
		return spine(e.Expr, args, piped)
	case *syntax.Apply:
		return spine(e.Func, slices.Concat(e.Args, args), piped)
	case *syntax.Binary:
		if e.Op == syntax.OpInto {
			return spine(e.Right, slices.Concat([]syntax.Expr{e.Left}, args), append(piped, len(args)))
		}
	case *syntax.OpFunc:
		if rest := len(args) - 2; e.Op == syntax.OpInto && rest >= 0 && !slices.Contains(piped, rest) {
			piped = slices.DeleteFunc(piped, func(i int) bool { return i > rest })
			return spine(args[1], slices.Concat(args[:1], args[2:]), append(piped, rest))
		}
	}
	return e, args, piped
}

func (c *checker) checkPipeline(e syntax.Expr, want goal) typed.Expr {
	if b := asPipeline(e); b != nil && c.refuseOperatorAfter(b) {
		return c.placeholder(b.Span, want.typ)
	}
	function, args, fromLast := spine(e, nil, nil)
	f := c.callee(function)
	for _, i := range fromLast {
		f.piped = append(f.piped, len(args)-1-i)
	}
	call := c.checkCall(e.At(), f, args, want)
	// A message shows the first line of its place, but it is the last stage that gave the wrong type.
	if m, ok := c.misfitAt(e); ok && asPipeline(e) != nil && asPipeline(e).OpSpan.Line() > e.At().Line() {
		m.Span.Start = asPipeline(e).OpSpan.Start
	}
	return call
}

// evaluatePipedFirst moves the arguments that & passes into a let. It gives nil if none needs to be.
func (f callee) evaluatePipedFirst(args []typed.Expr) *typed.Let {
	var let *typed.Let
	for _, i := range f.piped {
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

const andHint = "the logical and is `&&`"

// refuseOperatorAfter reports xs & length == 3 and a < b & b < c. No operator that binds more tightly gives a function.
func (c *checker) refuseOperatorAfter(e *syntax.Binary) bool {
	right, ok := e.Right.(*syntax.Binary)
	if !ok {
		return false
	}
	_, t := c.infer(e.Left)
	d := c.errorf(right.Span, "the right side of `&` must be a function, but this is the result of `%s`", right.OpSpan.Text())
	if t.data == c.builtin.bool {
		d.Hint = andHint
		return true
	}
	for inner, ok := right.Left.(*syntax.Binary); ok; inner, ok = right.Left.(*syntax.Binary) {
		right = inner
	}
	pipeline := e.Span
	pipeline.End = right.Left.At().End
	d.Notes = []string{"`&` binds more loosely than every operator but `::`."}
	d.Hint = fmt.Sprintf("put the pipeline in brackets: `(%s) %s ...`", brief(pipeline), right.OpSpan.Text())
	return true
}

// nothingToPipeInto reports that f has the type t once it has the arguments before the one that & passes.
func (c *checker) nothingToPipeInto(f callee, before []syntax.Expr, t *ty) {
	span := f.span
	if n := len(before); n > 0 {
		span.End = max(span.End, before[n-1].At().End)
	}
	d := c.errorf(span, "the right side of `&` must be a function, but this is %s", c.describe(t))
	if t.data == c.builtin.bool {
		d.Hint = andHint
	} else if len(before) > 0 {
		d.Hint = "`&` passes the last argument, so leave that one out"
	}
}

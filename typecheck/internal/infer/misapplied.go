package infer

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// This file recognises mistakes in the shape of a call. Each makes one or more arguments misfit, and gets one error.

// A misfit is an expression that was reported for its type.
type misfit struct {
	*draft
	found *ty
}

func (c *checker) misfitAt(e syntax.Expr) (misfit, bool) {
	m, ok := c.misfits[bare(e).At()]
	return m, ok
}

func (m misfit) isFunction() bool { return m.found.find().kind == typed.KindFunc }

// retract takes back an error that another one explains.
func (c *checker) retract(m misfit) {
	c.diagnostics = slices.DeleteFunc(c.diagnostics, func(d *draft) bool { return d == m.draft })
}

// explainCall looks at a call in which something was reported. params are those that f was known to have.
func (c *checker) explainCall(f callee, params []*ty, args []syntax.Expr) {
	if f.piped != nil { // its arguments are not in the order in which they are written
		return
	}
	i := slices.IndexFunc(args, func(arg syntax.Expr) bool { _, ok := c.misfitAt(arg); return ok })
	if i < 0 || i >= len(params) {
		return
	}
	first, _ := c.misfitAt(args[i])
	if f.infix {
		if f.name == string(syntax.OpPipe) && i == 0 {
			c.explainPipeline(first, args[0], args[1])
		}
		return
	}
	tuple, _ := bare(args[i]).(*syntax.Tuple)
	switch param, surplus := params[i].find(), len(args)-len(params); {
	case first.isFunction() && surplus > 0:
		group := args[i].At()
		group.End = args[i+surplus].At().End
		first.Hint = fmt.Sprintf("an argument with arguments of its own needs brackets: `(%s)`", brief(group))
		c.retractSurplus(args[len(params)])
	case param.kind == typed.KindTuple && len(args)-i >= len(param.args) && surplus > 0:
		first.Hint = "it takes one tuple here, so put the values in brackets, with commas: `f (x, y)`"
		c.retractSurplus(args[len(params)])
	case tuple != nil && len(args) == 1 && len(tuple.Items) <= len(params) && len(params) > 1:
		first.Hint = "arguments are separated by spaces, without brackets or commas: `f x y`"
	default:
		for j := i + 1; j < min(len(args), len(params)); j++ {
			if other, ok := c.misfitAt(args[j]); ok && c.fits(first.found, params[j]) && c.fits(other.found, params[i]) {
				first.Notes, first.Hint = nil, fmt.Sprintf("it would fit as argument %d; swap the two", j+1)
				c.retract(other)
				return
			}
		}
	}
}

func (c *checker) retractSurplus(arg syntax.Expr) {
	if m, ok := c.misfitAt(arg); ok {
		c.retract(m)
	}
}

// explainPipeline recognises Elm's value |> f |> g, in which the last operand is a function.
func (c *checker) explainPipeline(first misfit, value, rest syntax.Expr) {
	var functions []syntax.Expr
	for e := asPipe(rest); e != nil; e = asPipe(rest) {
		functions, rest = append(functions, e.Left), e.Right
	}
	functions = append(functions, rest)
	m, ok := c.misfitAt(rest)
	if !ok || !m.isFunction() || first.isFunction() {
		return
	}
	c.retract(m)
	first.Notes = []string{"`|>` is not a pipeline. It takes a function on its left, and applies it when the `Later` on its right arrives."}
	stages := []string{brief(value.At())}
	for _, f := range functions {
		stages = append(stages, callable(f))
	}
	first.Hint = fmt.Sprintf("a pipeline is written with `&`: `%s`", strings.Join(stages, " & "))
	if first.found.find().kind == typed.KindLater && !c.takesLater(functions[0]) {
		slices.Reverse(stages)
		first.Hint = fmt.Sprintf("swap the sides: `%s`", strings.Join(stages, " |> "))
	}
}

// takesLater reports whether a function is a name, perhaps with arguments, whose next parameter is a Later.
func (c *checker) takesLater(function syntax.Expr) bool {
	name, args, _ := spine(function, nil, nil)
	if e, ok := name.(*syntax.Prim); ok {
		return e.Name == "select"
	}
	s := c.symbolOf(name)
	return s != nil && s.typ != nil && arrows(s.typ) > len(args) && paramTypes(s.typ, len(args)+1)[len(args)].find().kind == typed.KindLater
}

// explainLambda recognises \x -> e |> d, where the lambda was meant to end before the |>.
func (c *checker) explainLambda(e *syntax.Lambda) {
	pipe := asPipe(e.Body)
	if pipe == nil {
		return
	}
	if m, ok := c.misfitAt(pipe.Left); ok && m.Notes == nil && !m.isFunction() {
		meant := diag.Span{File: e.Span.File, Start: e.Span.Start, End: pipe.Left.At().End}
		m.Notes = []string{"A lambda reaches as far right as it can, so the `|>` is inside this one."}
		m.Hint = fmt.Sprintf("put the lambda in brackets: `(%s) |> %s`", brief(meant), brief(pipe.Right.At()))
	}
}

func asPipe(e syntax.Expr) *syntax.Binary {
	if b, ok := e.(*syntax.Binary); ok && b.Op == syntax.OpPipe {
		return b
	}
	return nil
}

// callable gives a function's text in a form that an argument or an operator can follow.
func callable(e syntax.Expr) string {
	if _, ok := e.(*syntax.Apply); ok {
		return brief(e.At())
	}
	return excerpt(e.At())
}

// notAFunction reports that f has the type t after taking some of its arguments, and so cannot take the rest.
func (c *checker) notAFunction(f callee, taken int, args []syntax.Expr, t *ty) {
	if slices.Contains(f.piped, taken) {
		c.nothingToPipeInto(f, args[:taken], t)
		return
	}
	name, next := "this", args[taken].At()
	if f.name != "" {
		name = "`" + f.name + "`"
	}
	var d *draft
	if taken == 0 {
		d = c.errorf(f.span, "%s is %s, not a function, but it is given %s", name, c.describe(t), count(len(args), "argument"))
	} else {
		d = c.errorf(next, "%s takes %s, but is given %d", name, count(taken, "argument"), len(args))
		d.Hint = "an argument with arguments of its own needs brackets, as in `f (g x)`"
		c.misfits[bare(args[taken]).At()] = misfit{d, t}
	}
	_, isDelay := f.expr.(*typed.Delay)
	index, _ := args[0].(*syntax.List)
	switch {
	case isDelay:
		d.Hint = "`delay` takes one atom, so put the whole call in brackets: `delay (f x)`"
	case t.kind == typed.KindDelay && taken == 0:
		d.Hint = delayHint
	case next.Line() > f.span.Line() && next.StartsLine():
		d.Hint = fmt.Sprintf("line %d is indented, so it continues this expression; if it should not, line it up with its block", next.Line())
	case taken == 0 && t.data == c.builtin.list && index != nil && len(index.Items) == 1:
		d.Hint = fmt.Sprintf("to get an element, write `List.get %s %s`", excerpt(index.Items[0].At()), excerpt(f.span))
	}
}

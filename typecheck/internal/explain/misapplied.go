package explain

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/model"
)

// This file recognises mistakes in the shape of a call. Each makes one or more arguments misfit, and gets one error.

// A Misfit is an expression that was reported for its type.
type Misfit struct {
	*Draft
	found *model.Type
}

// MisfitAt gives the error about the type of e, if there has been one.
func (c *Explainer) MisfitAt(e syntax.Expr) (Misfit, bool) {
	m, ok := c.misfits[syntax.Bare(e).At()]
	return m, ok
}

func (m Misfit) isFunction() bool { return m.found.Find().Kind == typed.KindFunc }

// retract takes back an error that another one explains.
func (c *Explainer) retract(m Misfit) {
	c.diagnostics = slices.DeleteFunc(c.diagnostics, func(d *Draft) bool { return d == m.Draft })
}

// ExplainCall looks at a call in which something was reported. params are those that f was known to have.
func (c *Explainer) ExplainCall(f Site, params []*model.Type, args []syntax.Expr) {
	if f.Piped != nil { // its arguments are not in the order in which they are written
		return
	}
	i := slices.IndexFunc(args, func(arg syntax.Expr) bool { _, ok := c.MisfitAt(arg); return ok })
	if i < 0 || i >= len(params) {
		return
	}
	first, _ := c.MisfitAt(args[i])
	if f.Infix {
		if f.Name == string(syntax.OpPipe) && i == 0 {
			c.explainPipeline(first, args[0], args[1])
		}
		return
	}
	tuple, _ := syntax.Bare(args[i]).(*syntax.Tuple)
	switch param, surplus := params[i].Find(), len(args)-len(params); {
	case first.isFunction() && surplus > 0:
		group := args[i].At()
		group.End = args[i+surplus].At().End
		first.Hint = fmt.Sprintf("an argument with arguments of its own needs brackets: `(%s)`", Brief(group))
		c.retractSurplus(args[len(params)])
	case param.Kind == typed.KindTuple && len(args)-i >= len(param.Args) && surplus > 0:
		first.Hint = "it takes one tuple here, so put the values in brackets, with commas: `f (x, y)`"
		c.retractSurplus(args[len(params)])
	case tuple != nil && len(args) == 1 && len(tuple.Items) <= len(params) && len(params) > 1:
		first.Hint = "arguments are separated by spaces, without brackets or commas: `f x y`"
	default:
		for j := i + 1; j < min(len(args), len(params)); j++ {
			if other, ok := c.MisfitAt(args[j]); ok && c.Fits(first.found, params[j]) && c.Fits(other.found, params[i]) {
				first.Notes, first.Hint = nil, fmt.Sprintf("it would fit as argument %d; swap the two", j+1)
				c.retract(other)
				return
			}
		}
	}
}

func (c *Explainer) retractSurplus(arg syntax.Expr) {
	if m, ok := c.MisfitAt(arg); ok {
		c.retract(m)
	}
}

// explainPipeline recognises Elm's value |> f |> g, in which the last operand is a function.
func (c *Explainer) explainPipeline(first Misfit, value, rest syntax.Expr) {
	var functions []syntax.Expr
	for e := asPipe(rest); e != nil; e = asPipe(rest) {
		functions, rest = append(functions, e.Left), e.Right
	}
	functions = append(functions, rest)
	m, ok := c.MisfitAt(rest)
	if !ok || !m.isFunction() || first.isFunction() {
		return
	}
	c.retract(m)
	first.Notes = []string{"`|>` is not a pipeline. It takes a function on its left, and applies it when the `Later` on its right arrives."}
	stages := []string{Brief(value.At())}
	for _, f := range functions {
		stages = append(stages, callable(f))
	}
	first.Hint = fmt.Sprintf("a pipeline is written with `&`: `%s`", strings.Join(stages, " & "))
	if first.found.Find().Kind == typed.KindLater && !c.takesLater(functions[0]) {
		slices.Reverse(stages)
		first.Hint = fmt.Sprintf("swap the sides: `%s`", strings.Join(stages, " |> "))
	}
}

// takesLater reports whether a function is a name, perhaps with arguments, whose next parameter is a Later.
func (c *Explainer) takesLater(function syntax.Expr) bool {
	name, args, _ := syntax.Spine(function, nil, nil)
	if e, ok := name.(*syntax.Prim); ok {
		return e.Name == "select"
	}
	s := c.checker.SymbolOf(name)
	return s != nil && s.Typ != nil && model.Arrows(s.Typ) > len(args) && model.ParamTypes(s.Typ, len(args)+1)[len(args)].Find().Kind == typed.KindLater
}

// ExplainLambda recognises \x -> e |> d, where the lambda was meant to end before the |>.
func (c *Explainer) ExplainLambda(e *syntax.Lambda) {
	pipe := asPipe(e.Body)
	if pipe == nil {
		return
	}
	if m, ok := c.MisfitAt(pipe.Left); ok && m.Notes == nil && !m.isFunction() {
		meant := diag.Span{File: e.Span.File, Start: e.Span.Start, End: pipe.Left.At().End}
		m.Notes = []string{"A lambda reaches as far right as it can, so the `|>` is inside this one."}
		m.Hint = fmt.Sprintf("put the lambda in brackets: `(%s) |> %s`", Brief(meant), Brief(pipe.Right.At()))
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
		return Brief(e.At())
	}
	return Excerpt(e.At())
}

// NotAFunction reports that f has the type t after taking some of its arguments, and so cannot take the rest.
func (c *Explainer) NotAFunction(f Site, taken int, args []syntax.Expr, t *model.Type) {
	if slices.Contains(f.Piped, taken) {
		c.nothingToPipeInto(f, args[:taken], t)
		return
	}
	name, next := "this", args[taken].At()
	if f.Name != "" {
		name = "`" + f.Name + "`"
	}
	var d *Draft
	if taken == 0 {
		d = c.Errorf(f.Span, "%s is %s, not a function, but it is given %s", name, c.Describe(t), Count(len(args), "argument"))
	} else {
		d = c.Errorf(next, "%s takes %s, but is given %d", name, Count(taken, "argument"), len(args))
		d.Hint = "an argument with arguments of its own needs brackets, as in `f (g x)`"
		c.misfits[syntax.Bare(args[taken]).At()] = Misfit{d, t}
	}
	index, _ := args[0].(*syntax.List)
	switch {
	case f.Delay:
		d.Hint = "`delay` takes one atom, so put the whole call in brackets: `delay (f x)`"
	case t.Kind == typed.KindDelay && taken == 0:
		d.Hint = delayHint
	case next.Line() > f.Span.Line() && next.StartsLine():
		d.Hint = fmt.Sprintf("line %d is indented, so it continues this expression; if it should not, line it up with its block", next.Line())
	case taken == 0 && t.Data == c.Builtin.List && index != nil && len(index.Items) == 1:
		d.Hint = fmt.Sprintf("to get an element, write `List.get %s %s`", Excerpt(index.Items[0].At()), Excerpt(f.Span))
	}
}

const AndHint = "the logical and is `&&`"

// nothingToPipeInto reports that f has the type t once it has the arguments before the one that & passes.
func (c *Explainer) nothingToPipeInto(f Site, before []syntax.Expr, t *model.Type) {
	span := f.Span
	if n := len(before); n > 0 {
		span.End = max(span.End, before[n-1].At().End)
	}
	d := c.Errorf(span, "the right side of `&` must be a function, but this is %s", c.Describe(t))
	if t.Data == c.Builtin.Bool {
		d.Hint = AndHint
	} else if len(before) > 0 {
		d.Hint = "`&` passes the last argument, so leave that one out"
	}
}

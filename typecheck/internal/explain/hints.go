package explain

import (
	"fmt"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/model"
)

const delayHint = "a `Delay` can only be used at a later step, through `<*>` and `<|>`"

// conversionHint recognises the usual confusions between a type and the wanted one.
func (c *Explainer) conversionHint(span diag.Span, found *model.Type, goal Goal) string {
	want, e := goal.Type.Find(), Excerpt(span)
	const listHint = "`::` builds a signal; to build a list, write `cons x xs`"
	switch list := c.Builtin.List; {
	case found.Data == list && goal.Role == Role{rightSide, string(syntax.OpCons), 0}:
		return listHint
	case found.Kind == typed.KindSig && want.Data == list && strings.Contains(span.Text(), "::"):
		return listHint
	case found.Data == list && want.Kind == typed.KindSig && goal.Role.Name != "" && c.StdDeclares("List", model.ValueSpace, goal.Role.Name):
		return fmt.Sprintf("`%s` works on signals; for a list, use `List.%[1]s`", goal.Role.Name)
	case found.Data == list && (goal.Role.Name == "head" || goal.Role.Name == "tail"):
		return fmt.Sprintf("`%s` works on signals; take a list apart with the pattern `cons x xs`", goal.Role.Name)
	case found.Kind != typed.KindFunc && found.Kind != typed.KindDelay && goal.Role == Role{leftSide, string(syntax.OpPipe), 0}:
		return fmt.Sprintf("`|>` takes a function on its left and a `Later` on its right; to ignore what arrives, write `(\\_ -> %s)`", Brief(span))
	case c.checker.InRecArm() && found.Kind == typed.KindTuple && len(found.Args) == 2 && (c.Fits(found.Args[0], want) || c.Fits(found.Args[1], want)):
		return "in an arm of `rec`, a recursive field holds the pair (original, result)"
	case (found.Kind == typed.KindString || found.Data == list) && goal.Role.Name == string(syntax.OpAdd):
		return "strings and lists are joined with `++`"
	case isNumber(found) && isNumber(want):
		return fmt.Sprintf("write `Math.to%s %s`", want.Kind.TypeName(), e)
	case found.Kind == typed.KindFunc && goal.Role == Role{leftSide, string(syntax.OpSub), 0}:
		return "a negative argument needs brackets, as in `f (-1)`"
	case found.Kind == typed.KindLater:
		return c.laterHint(span, found.Args[0], want, goal.Role)
	case found.Kind == typed.KindSig:
		return c.signalHint(span, found, want, goal.Role)
	case found.Kind == typed.KindChan && c.Fits(model.Later(found.Args[0]), want):
		return fmt.Sprintf("`wait %s` is the channel's next event", e)
	case found.Kind == typed.KindChan && c.Fits(model.Later(model.Sig(found.Args[0])), want):
		return fmt.Sprintf("`mkSig (wait %s)` is a delayed signal of the channel's events", e)
	case found.Kind == typed.KindChan && c.Fits(model.Sig(found.Args[0]), want):
		return fmt.Sprintf("make a signal of the channel's events, with a first value: `start :: mkSig (wait %s)`", e)
	case found.Kind == typed.KindDelay && want.Kind != typed.KindDelay:
		return delayHint
	case want.Kind == typed.KindDelay && c.Fits(found, want.Args[0]):
		return fmt.Sprintf("write `delay %s`", e)
	case found.Kind == typed.KindFunc && want.Kind != typed.KindFunc && want.Param == nil:
		return "this function has not been given all its arguments"
	case want.Kind == typed.KindSig && c.Fits(found, want.Args[0]):
		return fmt.Sprintf("`const %s` is a signal that keeps this value", e)
	case found.Data == c.Builtin.Maybe && c.Fits(found.Args[0], want):
		return "the value may be missing; handle `just` and `nothing` with `case`"
	case want.Data == c.Builtin.Maybe && c.Fits(found, want.Args[0]):
		return fmt.Sprintf("write `just %s`", e)
	case found.Kind == typed.KindChar && (want.Kind == typed.KindString || want.Classes&model.ClassAppend != 0):
		return fmt.Sprintf("a `String` goes in double quotes, and `String.fromChar %s` makes one of a `Char`", e)
	case want.Data == list && goal.Role.Name == string(syntax.OpAppend) && c.Fits(found, want.Args[0]):
		return fmt.Sprintf("`++` joins two lists; write `[%s]`", Brief(span))
	case want.Kind == typed.KindString && (isNumber(found) || found.Classes&model.ClassNum != 0):
		return fmt.Sprintf("`show %s` turns the number into text", e)
	}
	return ""
}

func (c *Explainer) laterHint(span diag.Span, content, want *model.Type, r Role) string {
	switch e := Excerpt(span); {
	case want.Kind == typed.KindSig && c.Fits(content, want) && r.Format == pipedValue:
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one, in brackets, since `&` binds more tightly: `(start :: %s)`", Brief(span))
	case want.Kind == typed.KindSig && c.Fits(model.Sig(content), want) && r.Format == pipedValue:
		return fmt.Sprintf("make a signal of its values, with one to start with: `(start :: mkSig %s)`", e)
	case want.Kind == typed.KindSig && c.Fits(content, want) && r.Format == argument && r.Name != "head" && r.Name != "tail":
		function := r.Name
		if r.Index > 1 {
			function += " ..."
		}
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one to start with, `start :: %s`, or wait for it: `%s |> %[1]s`", Brief(span), function)
	case want.Kind == typed.KindSig && c.Fits(content, want):
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one to start with: `start :: %s`", Brief(span))
	case want.Kind == typed.KindSig && c.Fits(model.Sig(content), want):
		return fmt.Sprintf("make a signal of its values, with one to start with: `start :: mkSig %s`", e)
	case c.Fits(model.Later(model.Sig(content)), want):
		return fmt.Sprintf("`mkSig %s` turns each value that arrives into an update of a signal", e)
	case want.Kind != typed.KindLater:
		return fmt.Sprintf("a `Later` has no value yet; use the value when it arrives: `(\\x -> ...) |> %s`", Brief(span))
	}
	return ""
}

func (c *Explainer) signalHint(span diag.Span, found, want *model.Type, r Role) string {
	switch e := Excerpt(span); {
	case r == Role{rightSide, string(syntax.OpCons), 0}:
		return fmt.Sprintf("the rest of a signal arrives later: `(\\_ -> %s) |> wait k` after an event, or `tail %s` for its updates", Brief(span), e)
	case c.Fits(model.Later(found), want):
		return fmt.Sprintf("`tail %s` is the delayed signal of its updates", e)
	case r.Name == "watch":
		return "`watch` ticks when a signal updates to `just`; for every update, use `tail`"
	case want.Kind != typed.KindSig && c.Fits(found.Args[0], want):
		return fmt.Sprintf("`head %s` is the signal's value now; to follow it as it changes, use `map`", e)
	}
	return ""
}

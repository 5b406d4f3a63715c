package infer

import (
	"cmp"
	"fmt"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

func (c *checker) show(t *ty) string { return newPrinter(c.scope).print(t) }

func (c *checker) describe(t *ty) string { return newPrinter(c.scope).describe(t) }

// describe gives a type as a phrase for a message.
func (p *printer) describe(t *ty) string {
	switch t = t.find(); {
	case !t.isUnknown() || t == p.focus:
	case t.classes&classNum != 0:
		return "a number"
	case t.classes&classAppend != 0:
		return "a string or a list"
	case t.classes != 0:
		return "plain data"
	}
	return "`" + p.print(t) + "`"
}

// expect makes the type of the expression at span the wanted one, or reports why it is not.
func (c *checker) expect(span diag.Span, found *ty, want goal) {
	why := c.unify(found, want.typ)
	if why == nil {
		return
	}
	if why.cause == oversized {
		c.tooLarge(span)
		c.unify(brokenType(), want.typ)
		return
	}
	p := newPrinter(c.scope)
	if why.cause == containsItself {
		p.focus = why.part
	}
	wanted, got := p.describe(want.typ), p.describe(found)
	var d *draft
	switch {
	case why.cause == containsItself:
		d = c.errorf(span, "this would need a type that contains itself")
		d.Notes = []string{fmt.Sprintf("It is %s and must be %s, for the same `%s`.", got, wanted, focusName)}
	case want.role.format == "":
		d = c.errorf(span, "expected %s, but this is %s", wanted, got)
	default:
		d = c.errorf(span, "%s must be %s, but this is %s", want.role, wanted, got)
	}
	for _, t := range []*ty{want.typ.find(), found.find()} {
		if t.alias != nil {
			d.Notes = append(d.Notes, fmt.Sprintf("`%s` stands for `%s`.", p.print(t), p.print(&ty{kind: t.kind, args: t.args, data: t.data})))
		}
	}
	c.misfits[span] = misfit{d, found}
	c.explain(d, p, why)
	if why.cause == differ && !why.namesakes() || why.cause == unsatisfied && why.class&classPlain == 0 {
		d.Hint = cmp.Or(c.conversionHint(span, found.find(), want), d.Hint)
	}
	c.unify(brokenType(), want.typ)
}

// expectPattern makes the type that a pattern matches the type of the value, or reports why it is not.
func (c *checker) expectPattern(span diag.Span, pattern, value *ty) bool {
	why := c.unify(pattern, value)
	if why == nil {
		return true
	}
	p := newPrinter(c.scope)
	message := fmt.Sprintf("this pattern matches %s, but the value is %s", p.describe(pattern), p.describe(value))
	if why.cause == oversized {
		c.tooLarge(span)
	} else if c.isNews(message) {
		d := c.errorf(span, "%s", message)
		c.explain(d, p, why)
		switch value = value.find(); {
		case pattern.kind == typed.KindSig && value.data == c.builtin.list:
			d.Hint = "`::` takes a signal apart; for a list, write `cons x xs`"
		case value.kind == typed.KindLater:
			d.Hint = "a `Later` has no value yet; match what arrives, in a function on the left of `|>`"
		case pattern.kind == typed.KindNat && value.kind == typed.KindInt:
			d.Hint = "`zero` and `suc` take a `Nat` apart; change the type to `Nat`"
		case value.kind == typed.KindSig && c.fits(pattern, value.args[0]):
			d.Hint = fmt.Sprintf("to match the signal's current value, write `%s :: _`", span.Text())
		}
	}
	c.unify(brokenType(), pattern)
	return false
}

// explain adds what the two types alone do not show.
func (c *checker) explain(d *draft, p *printer, why *clash) {
	part := p.print(why.part)
	anyType := func(name string) string {
		return fmt.Sprintf("`%s` is a type variable of a signature, so the definition must work for any type in its place.", name)
	}
	switch {
	case why.cause == escapes:
		d.Notes = append(d.Notes, anyType(part), "Here it meets something from outside that definition, which has one fixed type.")
	case why.cause == unsatisfied && why.part.param != nil:
		d.Notes = append(d.Notes, anyType(part))
		d.Hint = fmt.Sprintf("start the signature with `%s %s =>`", why.class.names()[0], part)
	case why.cause == unsatisfied && why.class&classPlain != 0:
		c.explainNotPlain(d, why.part)
	case why.cause != differ:
	case why.part.param != nil:
		d.Notes = append(d.Notes, anyType(part))
	case why.other.param != nil:
		d.Notes = append(d.Notes, anyType(p.print(why.other)))
	case why.namesakes():
		d.Notes = append(d.Notes, fmt.Sprintf("There are two types named `%s`: one %s, and one %s.",
			why.part.data.Name, origin(why.part.data), origin(why.other.data)))
	case isNumber(why.part) && isNumber(why.other):
		d.Notes = append(d.Notes, "Numbers are never converted silently.")
	default:
		c.explainLiteral(d, p, why)
	}
}

// namesakes reports whether the types that differ are two data types of one name.
func (why *clash) namesakes() bool {
	return why.part.data != nil && why.other.data != nil && why.part.data.Name == why.other.data.Name
}

func origin(d *dataType) string {
	if d.Span.File == nil {
		return "built in"
	}
	return "declared at " + d.Span.String()
}

func isNumber(t *ty) bool {
	return t.kind == typed.KindInt || t.kind == typed.KindNat || t.kind == typed.KindFloat
}

func (c *checker) explainNotPlain(d *draft, culprit *ty) {
	holds := func(t *ty) bool { return t.data != nil && t.data.impurity != nil && !hidesHidden(t.data) }
	if holds(culprit) {
		d.Notes = append(d.Notes, fmt.Sprintf("`%s` holds `%s`.", culprit.data.Name, c.show(culprit.data.impurity)))
	}
	for holds(culprit) {
		culprit = culprit.data.impurity
	}
	if culprit.data == nil {
		d.Notes = append(d.Notes, "Plain data has no function, `Sig`, `Chan`, `Later` or `Delay` inside.")
		if culprit.kind == typed.KindSig && d.Hint == "" && strings.Contains(d.Message, "must be") {
			d.Hint = "use the signal's current value with `head`, or each of its values with `map`"
		}
		return
	}
	owner := culprit.data.hiddenBy
	d.Notes = append(d.Notes, fmt.Sprintf("The module `%s` keeps the form of `%s` private, so it is not plain data.", owner.Name, culprit.data.Name))
	if owner.scope.public(valueSpace, "toList") != nil {
		d.Hint = fmt.Sprintf("convert it first, as with `%s.toList`", owner.Name)
	}
}

// hidesHidden reports whether d is a private form around another, as Set is around Map. Advice about the inner one could
// not be followed.
func hidesHidden(d *dataType) bool {
	inner := d.impurity.data
	return d.hiddenBy != nil && d.hiddenBy.Std && inner != nil && inner.impurity == nil
}

const delayHint = "a `Delay` can only be used at a later step, through `<*>` and `<|>`"

// conversionHint recognises the usual confusions between a type and the wanted one.
func (c *checker) conversionHint(span diag.Span, found *ty, goal goal) string {
	want, e := goal.typ.find(), excerpt(span)
	const listHint = "`::` builds a signal; to build a list, write `cons x xs`"
	switch list := c.builtin.list; {
	case found.data == list && goal.role == role{rightSide, string(syntax.OpCons), 0}:
		return listHint
	case found.kind == typed.KindSig && want.data == list && strings.Contains(span.Text(), "::"):
		return listHint
	case found.data == list && want.kind == typed.KindSig && goal.role.name != "" && c.stdDeclares("List", valueSpace, goal.role.name):
		return fmt.Sprintf("`%s` works on signals; for a list, use `List.%[1]s`", goal.role.name)
	case found.data == list && (goal.role.name == "head" || goal.role.name == "tail"):
		return fmt.Sprintf("`%s` works on signals; take a list apart with the pattern `cons x xs`", goal.role.name)
	case found.kind != typed.KindFunc && found.kind != typed.KindDelay && goal.role == role{leftSide, string(syntax.OpPipe), 0}:
		return fmt.Sprintf("`|>` takes a function on its left and a `Later` on its right; to ignore what arrives, write `(\\_ -> %s)`", brief(span))
	case c.recArms > 0 && found.kind == typed.KindTuple && len(found.args) == 2 && (c.fits(found.args[0], want) || c.fits(found.args[1], want)):
		return "in an arm of `rec`, a recursive field holds the pair (original, result)"
	case (found.kind == typed.KindString || found.data == list) && goal.role.name == string(syntax.OpAdd):
		return "strings and lists are joined with `++`"
	case isNumber(found) && isNumber(want):
		return fmt.Sprintf("write `Math.to%s %s`", want.kind.TypeName(), e)
	case found.kind == typed.KindFunc && goal.role == role{leftSide, string(syntax.OpSub), 0}:
		return "a negative argument needs brackets, as in `f (-1)`"
	case found.kind == typed.KindLater:
		return c.laterHint(span, found.args[0], want, goal.role)
	case found.kind == typed.KindSig:
		return c.signalHint(span, found, want, goal.role)
	case found.kind == typed.KindChan && c.fits(later(found.args[0]), want):
		return fmt.Sprintf("`wait %s` is the channel's next event", e)
	case found.kind == typed.KindChan && c.fits(later(sig(found.args[0])), want):
		return fmt.Sprintf("`mkSig (wait %s)` is a delayed signal of the channel's events", e)
	case found.kind == typed.KindChan && c.fits(sig(found.args[0]), want):
		return fmt.Sprintf("make a signal of the channel's events, with a first value: `start :: mkSig (wait %s)`", e)
	case found.kind == typed.KindDelay && want.kind != typed.KindDelay:
		return delayHint
	case want.kind == typed.KindDelay && c.fits(found, want.args[0]):
		return fmt.Sprintf("write `delay %s`", e)
	case found.kind == typed.KindFunc && want.kind != typed.KindFunc && want.param == nil:
		return "this function has not been given all its arguments"
	case want.kind == typed.KindSig && c.fits(found, want.args[0]):
		return fmt.Sprintf("`const %s` is a signal that keeps this value", e)
	case found.data == c.builtin.maybe && c.fits(found.args[0], want):
		return "the value may be missing; handle `just` and `nothing` with `case`"
	case want.data == c.builtin.maybe && c.fits(found, want.args[0]):
		return fmt.Sprintf("write `just %s`", e)
	case found.kind == typed.KindChar && (want.kind == typed.KindString || want.classes&classAppend != 0):
		return fmt.Sprintf("a `String` goes in double quotes, and `String.fromChar %s` makes one of a `Char`", e)
	case want.data == list && goal.role.name == string(syntax.OpAppend) && c.fits(found, want.args[0]):
		return fmt.Sprintf("`++` joins two lists; write `[%s]`", brief(span))
	case want.kind == typed.KindString && (isNumber(found) || found.classes&classNum != 0):
		return fmt.Sprintf("`show %s` turns the number into text", e)
	}
	return ""
}

func (c *checker) laterHint(span diag.Span, content, want *ty, r role) string {
	switch e := excerpt(span); {
	case want.kind == typed.KindSig && c.fits(content, want) && r.format == pipedValue:
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one, in brackets, since `&` binds more tightly: `(start :: %s)`", brief(span))
	case want.kind == typed.KindSig && c.fits(sig(content), want) && r.format == pipedValue:
		return fmt.Sprintf("make a signal of its values, with one to start with: `(start :: mkSig %s)`", e)
	case want.kind == typed.KindSig && c.fits(content, want) && r.format == argument && r.name != "head" && r.name != "tail":
		function := r.name
		if r.index > 1 {
			function += " ..."
		}
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one to start with, `start :: %s`, or wait for it: `%s |> %[1]s`", brief(span), function)
	case want.kind == typed.KindSig && c.fits(content, want):
		return fmt.Sprintf("a delayed signal has no value until it first arrives; give it one to start with: `start :: %s`", brief(span))
	case want.kind == typed.KindSig && c.fits(sig(content), want):
		return fmt.Sprintf("make a signal of its values, with one to start with: `start :: mkSig %s`", e)
	case c.fits(later(sig(content)), want):
		return fmt.Sprintf("`mkSig %s` turns each value that arrives into an update of a signal", e)
	case want.kind != typed.KindLater:
		return fmt.Sprintf("a `Later` has no value yet; use the value when it arrives: `(\\x -> ...) |> %s`", brief(span))
	}
	return ""
}

func (c *checker) signalHint(span diag.Span, found, want *ty, r role) string {
	switch e := excerpt(span); {
	case r == role{rightSide, string(syntax.OpCons), 0}:
		return fmt.Sprintf("the rest of a signal arrives later: `(\\_ -> %s) |> wait k` after an event, or `tail %s` for its updates", brief(span), e)
	case c.fits(later(found), want):
		return fmt.Sprintf("`tail %s` is the delayed signal of its updates", e)
	case r.name == "watch":
		return "`watch` ticks when a signal updates to `just`; for every update, use `tail`"
	case want.kind != typed.KindSig && c.fits(found.args[0], want):
		return fmt.Sprintf("`head %s` is the signal's value now; to follow it as it changes, use `map`", e)
	}
	return ""
}

package explain

import (
	"cmp"
	"fmt"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/model"
)

// Show gives t as the module would write it.
func (c *Explainer) Show(t *model.Type) string { return model.NewPrinter(c.Scope).Print(t) }

// Describe gives t as a phrase.
func (c *Explainer) Describe(t *model.Type) string { return model.NewPrinter(c.Scope).Describe(t) }

// Expect makes the type of the expression at span the wanted one, or reports why it is not.
func (c *Explainer) Expect(span diag.Span, found *model.Type, want Goal) {
	why := c.Unify(found, want.Type)
	if why == nil {
		return
	}
	if why.Cause == model.Oversized {
		c.TooLarge(span)
		c.Unify(model.BrokenType(), want.Type)
		return
	}
	p := model.NewPrinter(c.Scope)
	if why.Cause == model.ContainsItself {
		p.Focus = why.Part
	}
	wanted, got := p.Describe(want.Type), p.Describe(found)
	var d *Draft
	switch {
	case why.Cause == model.ContainsItself:
		d = c.Errorf(span, "this would need a type that contains itself")
		d.Notes = []string{fmt.Sprintf("It is %s and must be %s, for the same `%s`.", got, wanted, model.FocusName)}
	case want.Role.Format == "":
		d = c.Errorf(span, "expected %s, but this is %s", wanted, got)
	default:
		d = c.Errorf(span, "%s must be %s, but this is %s", want.Role, wanted, got)
	}
	for _, t := range []*model.Type{want.Type.Find(), found.Find()} {
		if t.Alias != nil {
			d.Notes = append(d.Notes, fmt.Sprintf("`%s` stands for `%s`.", p.Print(t), p.Print(&model.Type{Kind: t.Kind, Args: t.Args, Data: t.Data})))
		}
	}
	c.misfits[span] = Misfit{d, found}
	c.explain(d, p, why)
	if why.Cause == model.Differ && !why.Namesakes() || why.Cause == model.Unsatisfied && why.Class&model.ClassPlain == 0 {
		d.Hint = cmp.Or(c.conversionHint(span, found.Find(), want), d.Hint)
	}
	if why.Cause == model.Unsatisfied && (want.Role.Name == string(syntax.OpEq) || want.Role.Name == string(syntax.OpNe)) {
		d.Hint = cmp.Or(equalityHint(found.Find(), want.Role.Name), d.Hint)
	}
	c.Unify(model.BrokenType(), want.Type)
}

// ExpectPattern makes the type that a pattern matches the type of the value, or reports why it is not.
func (c *Explainer) ExpectPattern(span diag.Span, pattern, value *model.Type) bool {
	why := c.Unify(pattern, value)
	if why == nil {
		return true
	}
	p := model.NewPrinter(c.Scope)
	message := fmt.Sprintf("this pattern matches %s, but the value is %s", p.Describe(pattern), p.Describe(value))
	if why.Cause == model.Oversized {
		c.TooLarge(span)
	} else if c.checker.IsNews(message) {
		d := c.Errorf(span, "%s", message)
		c.explain(d, p, why)
		switch value = value.Find(); {
		case pattern.Kind == typed.KindSig && value.Data == c.Builtin.List:
			d.Hint = "`::` takes a signal apart; for a list, write `cons x xs`"
		case value.Kind == typed.KindLater:
			d.Hint = "a `Later` has no value yet; match what arrives, in a function on the left of `|>`"
		case pattern.Kind == typed.KindNat && value.Kind == typed.KindInt:
			d.Hint = "`zero` and `suc` take a `Nat` apart; change the type to `Nat`"
		case value.Kind == typed.KindSig && c.Fits(pattern, value.Args[0]):
			d.Hint = fmt.Sprintf("to match the signal's current value, write `%s :: _`", span.Text())
		}
	}
	c.Unify(model.BrokenType(), pattern)
	return false
}

// explain adds what the two types alone do not show.
func (c *Explainer) explain(d *Draft, p *model.Printer, why *model.Clash) {
	part := p.Print(why.Part)
	anyType := func(name string) string {
		return fmt.Sprintf("`%s` is a type variable of a signature, so the definition must work for any type in its place.", name)
	}
	switch {
	case why.Cause == model.Escapes:
		d.Notes = append(d.Notes, anyType(part), "Here it meets something from outside that definition, which has one fixed type.")
	case why.Cause == model.Unsatisfied && why.Part.Param != nil:
		d.Notes = append(d.Notes, anyType(part))
		d.Hint = fmt.Sprintf("start the signature with `%s %s =>`", why.Class.Names()[0], part)
	case why.Cause == model.Unsatisfied && why.Class&model.ClassPlain != 0:
		c.ExplainNotPlain(d, why.Part)
	case why.Cause != model.Differ:
	case why.Part.Param != nil:
		d.Notes = append(d.Notes, anyType(part))
	case why.Other.Param != nil:
		d.Notes = append(d.Notes, anyType(p.Print(why.Other)))
	case why.Namesakes():
		d.Notes = append(d.Notes, fmt.Sprintf("There are two types named `%s`: one %s, and one %s.",
			why.Part.Data.Name, origin(why.Part.Data), origin(why.Other.Data)))
	case isNumber(why.Part) && isNumber(why.Other):
		d.Notes = append(d.Notes, "Numbers are never converted silently.")
	default:
		c.explainLiteral(d, p, why)
	}
}

func origin(d *model.DataType) string {
	if d.Span.File == nil {
		return "built in"
	}
	return "declared at " + d.Span.String()
}

func isNumber(t *model.Type) bool {
	return t.Kind == typed.KindInt || t.Kind == typed.KindNat || t.Kind == typed.KindFloat
}

// ExplainNotPlain adds to d why a part of a type is not plain data.
func (c *Explainer) ExplainNotPlain(d *Draft, culprit *model.Type) {
	holds := func(t *model.Type) bool { return t.Data != nil && t.Data.Impurity != nil && !hidesHidden(t.Data) }
	if holds(culprit) {
		d.Notes = append(d.Notes, fmt.Sprintf("`%s` holds `%s`.", culprit.Data.Name, c.Show(culprit.Data.Impurity)))
	}
	for holds(culprit) {
		culprit = culprit.Data.Impurity
	}
	if culprit.Data == nil {
		d.Notes = append(d.Notes, "Plain data has no function, `Sig`, `Chan`, `Later` or `Delay` inside.")
		if culprit.Kind == typed.KindSig && d.Hint == "" && strings.Contains(d.Message, "must be") {
			d.Hint = "use the signal's current value with `head`, or each of its values with `map`"
		}
		return
	}
	owner := culprit.Data.HiddenBy
	d.Notes = append(d.Notes, fmt.Sprintf("The module `%s` keeps the form of `%s` private, so it is not plain data.", owner.Name, culprit.Data.Name))
	if owner.Scope.Public(model.ValueSpace, "toList") != nil {
		d.Hint = fmt.Sprintf("convert it first, as with `%s.toList`", owner.Name)
	}
}

// equalityHint says how to compare two values of a type whose module keeps its form private.
func equalityHint(t *model.Type, operator string) string {
	if t.Data == nil || t.Data.HiddenBy == nil || !t.Data.HiddenBy.Std {
		return ""
	}
	switch m := t.Data.HiddenBy; {
	case m.Scope.Public(model.ValueSpace, "equal") != nil && operator == string(syntax.OpNe):
		return fmt.Sprintf("compare them with `not (%s.equal a b)`", m.Name)
	case m.Scope.Public(model.ValueSpace, "equal") != nil:
		return fmt.Sprintf("compare them with `%s.equal a b`", m.Name)
	case m.Scope.Public(model.ValueSpace, "toList") != nil:
		return fmt.Sprintf("compare them with `%s.toList a %s %[1]s.toList b`", m.Name, operator)
	}
	return ""
}

// hidesHidden reports whether d is a private form around another, as Set is around Map. Advice about the inner one could
// not be followed.
func hidesHidden(d *model.DataType) bool {
	inner := d.Impurity.Data
	return d.HiddenBy != nil && d.HiddenBy.Std && inner != nil && inner.Impurity == nil
}

// explainLiteral adds to a clash between a String and a type that has literals.
func (c *Explainer) explainLiteral(d *Draft, p *model.Printer, why *model.Clash) {
	made, text := why.Part, why.Other
	if made.Kind == typed.KindString {
		made, text = text, made
	}
	if text.Kind != typed.KindString || model.LiteralCheck(made) == nil {
		return
	}
	name, module := p.Print(made), made.Data.HiddenBy
	d.Notes = append(d.Notes, fmt.Sprintf("Only constant text can stand for a `%s`, and only where that type is known to be wanted.", name))
	for _, s := range module.Symbols {
		if s.Def != nil && s.Typ != nil && len(s.Params) == 0 && c.Fits(s.Typ, model.FuncType(text, c.Builtin.Maybe.Of(made))) {
			d.Hint = fmt.Sprintf("give constant text a signature with `%s`; for other text, `%s.%s` gives a `Maybe`", name, module.Name, s.Name)
		}
	}
}

// TooLarge is reported once, since every type that holds a large one is large too.
func (c *Explainer) TooLarge(span diag.Span) {
	c.checker.Taint()
	if !c.SawLargeType {
		c.SawLargeType = true
		c.Errorf(span, "this type is too large: written out, it has more than %d parts", model.MaxTypeSize).
			Hint = "declare a data type for the part that repeats"
	}
}

// Exhausted reports whether the work on types has passed its limit, after which nothing more is checked.
func (c *Explainer) Exhausted(span diag.Span) bool {
	if c.TypeWork >= 0 {
		return false
	}
	c.checker.Taint()
	if !c.SawLargeType {
		c.SawLargeType = true
		c.Errorf(span, "this program uses too many large types to be checked").
			Hint = "declare data types for large tuples, and split large records"
	}
	return true
}

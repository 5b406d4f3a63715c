package front

import (
	"cmp"
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// openEnded reads one of the forms that reach as far right as they can, or gives nil if none is next.
func (p *parser) openEnded() syntax.Expr {
	switch p.peek() {
	case tBackslash:
		return p.lambda()
	case tFix:
		return p.fix()
	case tLet:
		return p.let()
	case tIf:
		return p.conditional()
	case tCase, tRec:
		return p.match()
	}
	return nil
}

// arrow takes -> or the paper's dot.
func (p *parser) arrow(what string) diag.Span {
	switch p.peek() {
	case tDot:
		return p.span(p.next())
	case tFatArrow, tEquals:
		p.refuse(fmt.Sprintf("expected `->`, but found %s", p.describe(p.raw())), "a lambda is \\x -> e, and a case is pattern -> e")
	}
	p.refuseHeadHabits()
	return p.expect(tArrow, what)
}

func (p *parser) lambda() syntax.Expr {
	start := p.next().start
	e := &syntax.Lambda{Params: p.patternAtoms()}
	if len(e.Params) == 0 {
		d := p.unexpected("a parameter")
		d.Hint = "a function that ignores its argument is \\_ -> e"
		p.fail(d)
	}
	e.Arrow = p.arrow("another parameter or `->`")
	e.Body = p.expr()
	e.Place = p.from(start)
	return e
}

func (p *parser) fix() syntax.Expr {
	start, e := p.next().start, &syntax.Fix{}
	if p.peek() == tUnderscore {
		e.Self = p.nameOf(p.next())
	} else {
		e.Self = p.valueName("a name, as in fix r -> e")
	}
	e.Arrow = p.arrow("`->`")
	e.Body = p.expr()
	e.Place = p.from(start)
	return e
}

func (p *parser) let() syntax.Expr {
	let := p.next()
	e := &syntax.Let{Decls: p.localDecls(tLet)}
	if !p.accept(tIn) {
		p.fail(p.missing(let, "in", "write let x = 1 in x + 1; the bindings of one `let` line up under the first"))
	}
	e.In = p.span(p.after(-1))
	e.Body = orBad(p, p.expr, badExpr)
	e.Place = p.from(let.start)
	return e
}

func (p *parser) conditional() syntax.Expr {
	word := p.next()
	e := &syntax.If{Cond: p.expr()}
	if !p.accept(tThen) {
		p.fail(p.missing(word, "then", "write if condition then a else b"))
	}
	e.Then = p.expr()
	if !p.accept(tElse) {
		p.fail(p.missing(word, "else", "an `if` has a value either way, so it needs both branches"))
	}
	e.Else = p.expr()
	e.Place = p.from(word.start)
	return e
}

// missing says that the form which opener began lacks its next word.
func (p *parser) missing(opener *token, word, hint string) diag.Diagnostic {
	if t := p.raw(); p.peek() == tEnd || t.first {
		return diag.Diagnostic{Span: p.span(opener), Message: fmt.Sprintf("this `%s` has no `%s`", opener.text, word), Hint: hint}
	}
	d := p.unexpected(quote(word))
	if d.Hint == "" {
		d.Hint = hint
	}
	return d
}

func (p *parser) match() syntax.Expr {
	word := p.next()
	e := &syntax.Case{Rec: word.kind == tRec, Subject: p.expr()}
	if !p.accept(tOf) {
		p.fail(p.missing(word, "of", "write "+word.text+" value of, and then each pattern -> result on a line of its own"))
	}
	e.Braces = p.peek() == tLBrace
	complete := true
	p.items(tOf, "a pattern", func() {
		arm := &syntax.Arm{}
		p.arrowDot = p.findArrowDot()
		body := p.expr
		if !p.attempt(func() {
			if arm.Pattern = p.pattern(); p.peek() == tBar {
				body = func() syntax.Expr { return p.guards(tArrow) }
			} else {
				arm.Arrow = p.arrow("`->`")
			}
		}) {
			complete = false
			return
		}
		arm.Body = orBad(p, body, badExpr)
		arm.Place = p.from(arm.Pattern.At().Start)
		e.Arms = append(e.Arms, arm)
	})
	e.Place = p.from(word.start)
	if !complete {
		return &syntax.BadExpr{Place: e.Place} // or it would seem to miss a case
	}
	return e
}

// findArrowDot gives the first dot that could qualify a name in the arm that is next, if the arm has no other arrow. So
// `Red.x` is a whole arm, while `Gui.Red -> x` and `Gui.Red. x` start with a qualified name.
func (p *parser) findArrowDot() (dot *token) {
	depth := 0
	for i := 0; !p.offside(p.pos + i); i++ {
		switch t := p.after(i); {
		case t.kind.opens():
			depth++
		case t.kind.closes() && depth > 0:
			depth--
		case t.kind == tName, t.kind == tLiteral, t.kind == tUnderscore, t.text == string(syntax.OpCons), t.text == string(syntax.OpSub):
		case depth > 0 && (t.kind == tComma || t.kind == tEquals || t.kind == tColon || t.kind == tDot):
		case p.selectorAt(i) && syntax.IsUpper(p.after(i-1).text) && p.after(i-2).kind != tDot:
			dot = cmp.Or(dot, t)
		case depth == 0 && (t.kind == tDot || t.kind == tArrow || t.kind == tFatArrow || t.kind == tEquals || t.kind == tBar):
			return nil
		default:
			return dot
		}
	}
	return dot
}

package front

import (
	"fmt"
	"math"

	"rizzo2go/internal/diag"
)

func badExpr(at Place) Expr { return &BadExpr{at} }

func (p *parser) expr() Expr {
	e := p.binary(0)
	// What follows cannot be told from the expression's own rest, so the part before it must not pass for the whole.
	if p.peek() == tBad {
		p.fail(diag.Diagnostic{})
	}
	return e
}

// binary reads operands and the operators between them that bind at least as tightly as least.
func (p *parser) binary(least int) Expr {
	p.descend()
	defer p.ascend()
	left := p.operand()
	for p.peek() == tOp && !p.atStrayItem() {
		op := Op(p.raw().text)
		f := fixities[op]
		if f.precedence < least {
			break
		}
		at := p.span(p.next())
		if p.bracket == tLParen && p.raw().kind == tRParen {
			p.fail(section(at, fmt.Sprintf("(\\x -> ... %s x)", at.Text())))
		}
		tighter := f.precedence + 1
		if f.groups == groupsRight {
			tighter--
		}
		right := p.binary(tighter)
		left = &Binary{p.from(left.At().Start), op, at, left, right}
		if f.groups == groupsNot && p.peek() == tOp && fixities[Op(p.raw().text)] == f {
			p.refuse("comparisons do not chain", fmt.Sprintf("write a %s b && b %s c", op, p.raw().text))
		}
	}
	return left
}

func section(op diag.Span, lambda string) diag.Diagnostic {
	return diag.Diagnostic{Span: op, Message: quote(op.Text()) + " needs an operand on each side", Hint: "for a function, write " + lambda}
}

func (p *parser) operand() Expr {
	start := p.raw().start
	if p.atOp(OpSub) {
		p.next()
		p.descend()
		defer p.ascend()
		var operand Expr
		if p.peek() == tLiteral && p.raw().value.Int == math.MinInt64 {
			operand = p.literal(true)
		} else {
			operand = p.operand()
		}
		return &Negate{p.from(start), operand}
	}
	if e := p.openEnded(); e != nil {
		return e
	}
	fn := p.argument()
	var args []Expr
	for p.atAtom() && !p.atStrayItem() {
		args = append(args, p.argument())
	}
	// A lambda needs no brackets as the last argument. Any other open-ended form there is more likely a missing `in`.
	if p.peek() == tBackslash {
		args = append(args, p.lambda())
	}
	if k := p.peek(); !p.raw().first && (k == tIf || k == tCase || k == tLet || k == tRec || k == tFix) {
		p.refuse("an argument that starts with "+p.describe(p.raw())+" needs brackets", "write f ("+p.raw().text+" ...)")
	}
	if len(args) == 0 {
		return fn
	}
	return &Apply{p.from(start), fn, args}
}

// argument reads an atom with its field accesses, or a delay of one.
func (p *parser) argument() Expr {
	start := p.raw().start
	if p.accept(tDelay) {
		if !p.atAtom() || p.peek() == tDelay {
			d := p.unexpected("a name, a literal or something in brackets")
			d.Notes = append(d.Notes, "`delay` is not a function, since it leaves its argument unevaluated.")
			d.Hint = "write delay (...)"
			p.fail(d)
		}
		body := p.argument()
		return &Delay{p.from(start), body}
	}
	e := p.atom()
	for p.selectorAt(0) {
		p.next()
		field := p.nameOf(p.next())
		e = &Access{p.from(start), e, field}
	}
	if p.peek() == tDot {
		p.refuseDot()
	}
	return e
}

func (p *parser) atAtom() bool {
	switch k := p.peek(); k {
	case tName, tLiteral, tPrim, tDelay, tLParen, tLBracket, tLBrace, tUnderscore:
		return true
	default:
		return k.startsDecl() && !p.raw().first
	}
}

func (p *parser) atom() Expr {
	start := p.raw().start
	switch k := p.peek(); {
	case k == tName:
		path := p.path()
		if p.peek() == tLBrace && (p.after(2).kind == tEquals || p.after(2).kind == tColon || p.after(1).kind == tRBrace) {
			e := &Record{Ctor: path}
			p.bracketedItems(func() { e.Fields = append(e.Fields, p.fieldValue()) })
			e.Place = p.from(start)
			return e
		}
		return &Var{path.Place, path}
	case k == tLiteral:
		return p.literal(false)
	case k == tPrim:
		t := p.next()
		return &Prim{Place{p.span(t)}, t.text}
	case k == tLParen:
		return p.paren()
	case k == tLBracket:
		var items []Expr
		p.bracketedItems(func() { items = append(items, p.expr()) })
		return &List{p.from(start), items}
	case k == tLBrace:
		return p.update()
	case k == tUnderscore:
		p.refuse("`_` has no value, and only stands in a pattern", "give the parameter a name to use it")
	case k.startsDecl():
		p.refuseReserved()
	}
	p.fail(p.unexpected("an expression"))
	return nil
}

// literal takes a tLiteral, which follows a minus sign if negated is set.
func (p *parser) literal(negated bool) *Literal {
	if p.raw().value.Int == math.MinInt64 && !negated {
		p.refuse("this number is too large for an Int", intRangeHint)
	}
	t := p.next()
	return &Literal{Place{p.span(t)}, *t.value}
}

func (p *parser) paren() Expr {
	start := p.raw().start
	if op := p.after(1); op.kind == tOp && p.after(2).kind == tRParen {
		if op.text == string(OpPipe) {
			p.fail(diag.Diagnostic{
				Span:    p.span(op),
				Message: p.describe(op) + " is not a function, since it leaves its left side unevaluated",
				Hint:    "write (\\f x -> f " + p.span(op).Text() + " x)",
			})
		}
		p.pos += 3
		return &OpFunc{p.from(start), Op(op.text)}
	} else if op.kind == tOp && op.text != string(OpSub) {
		p.fail(section(p.span(op), fmt.Sprintf("(\\x -> x %s ...)", p.span(op).Text())))
	}
	var items []Expr
	var annotation Type
	p.bracketedItems(func() {
		items = append(items, p.expr())
		annotation = p.annotation(len(items))
	})
	switch at := p.from(start); {
	case len(items) == 0:
		return &Literal{Place: at}
	case len(items) > 1:
		return &Tuple{at, items}
	case annotation != nil:
		return &Annotated{at, items[0], annotation}
	default:
		return &Paren{at, items[0]}
	}
}

// annotation reads the : Type, if there is one, after the nth item in round brackets.
func (p *parser) annotation(n int) Type {
	if p.peek() != tColon {
		return nil
	}
	colon := p.span(p.next())
	t := p.typ()
	if n > 1 || p.raw().kind == tComma {
		p.fail(diag.Diagnostic{Span: colon, Message: "an annotation inside a tuple needs brackets of its own", Hint: "write ((a : Int), b)"})
	}
	return t
}

func (p *parser) update() Expr {
	if k := p.after(2).kind; k == tEquals || k == tColon {
		p.refuse("a record starts with its constructor", "write point { x = 1 } to build a record, and { p | x = 1 } to change one")
	}
	open, e := p.raw(), &Update{}
	p.inBrackets(func() {
		e.Record = p.expr()
		if k := p.raw().kind; k == tRBrace || k == tSemicolon {
			p.fail(diag.Diagnostic{
				Span:    p.span(open),
				Message: "braces do not make a block of code",
				Notes:   []string{"Here they can only change the fields of a record, as in { p | x = 1 }."},
				Hint:    "group with round brackets, and write a choice as if condition then a else b",
			})
		}
		p.expect(tBar, "`|` and the fields to change, as in { p | x = 1 }")
		p.commaSeparated(func() { e.Fields = append(e.Fields, p.fieldValue()) })
	})
	e.Place = p.from(open.start)
	return e
}

func (p *parser) fieldValue() *FieldValue {
	f := &FieldValue{Name: p.fieldName()}
	if p.peek() == tColon {
		p.refuse("a field gets its value with `=`", "write "+quote(f.Name.Text+" = ..."))
	}
	p.expect(tEquals, "`=` and the field's value")
	f.Value = p.expr()
	f.Place = p.from(f.Name.Span.Start)
	return f
}

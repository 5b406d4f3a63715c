package front

import (
	"fmt"
	"math"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

func badExpr(at syntax.Place) syntax.Expr { return &syntax.BadExpr{Place: at} }

func (p *parser) expr() syntax.Expr {
	e := p.binary(0)
	// What follows cannot be told from the expression's own rest, so the part before it must not pass for the whole.
	if p.peek() == tBad {
		p.fail(diag.Diagnostic{})
	}
	return e
}

// binary reads operands and the operators between them that bind at least as tightly as least.
func (p *parser) binary(least int) syntax.Expr {
	p.descend()
	defer p.ascend()
	left := p.operand()
	for p.peek() == tOp && !p.atStrayItem() {
		op := syntax.Op(p.raw().text)
		if op.Precedence() < least {
			break
		}
		at := p.span(p.next())
		if p.bracket == tLParen && p.raw().kind == tRParen {
			p.fail(section(at, fmt.Sprintf("(\\x -> ... %s x)", at.Text())))
		}
		tighter := op.Precedence() + 1
		if op.Grouping() == syntax.GroupsRight {
			tighter--
		}
		right := p.binary(tighter)
		left = &syntax.Binary{Place: p.from(left.At().Start), Op: op, OpSpan: at, Left: left, Right: right}
		if op.Grouping() == syntax.GroupsNot && p.peek() == tOp && syntax.Op(p.raw().text).Precedence() == op.Precedence() {
			p.refuse("comparisons do not chain", fmt.Sprintf("write a %s b && b %s c", op, p.raw().text))
		}
	}
	return left
}

func section(op diag.Span, lambda string) diag.Diagnostic {
	return diag.Diagnostic{Span: op, Message: quote(op.Text()) + " needs an operand on each side", Hint: "for a function, write " + lambda}
}

func (p *parser) operand() syntax.Expr {
	start := p.raw().start
	if p.atOp(syntax.OpSub) {
		p.next()
		p.descend()
		defer p.ascend()
		var operand syntax.Expr
		if p.peek() == tLiteral && p.raw().value.Int == math.MinInt64 {
			operand = p.literal(true)
		} else {
			operand = p.operand()
		}
		return &syntax.Negate{Place: p.from(start), Operand: operand}
	}
	if e := p.openEnded(); e != nil {
		return e
	}
	fn := p.argument()
	var args []syntax.Expr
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
	return &syntax.Apply{Place: p.from(start), Func: fn, Args: args}
}

// argument reads an atom with its field accesses, or a delay of one.
func (p *parser) argument() syntax.Expr {
	start := p.raw().start
	if p.accept(tDelay) {
		if !p.atAtom() || p.peek() == tDelay {
			d := p.unexpected("a name, a literal or something in brackets")
			d.Notes = append(d.Notes, "`delay` is not a function, since it leaves its argument unevaluated.")
			d.Hint = "write delay (...)"
			p.fail(d)
		}
		body := p.argument()
		return &syntax.Delay{Place: p.from(start), Body: body}
	}
	e := p.atom()
	for p.selectorAt(0) {
		p.next()
		field := p.nameOf(p.next())
		e = &syntax.Access{Place: p.from(start), Record: e, Field: field}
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

func (p *parser) atom() syntax.Expr {
	start := p.raw().start
	switch k := p.peek(); {
	case k == tName:
		path := p.path()
		if p.peek() == tLBrace && (p.after(2).kind == tEquals || p.after(2).kind == tColon || p.after(1).kind == tRBrace) {
			e := &syntax.Record{Ctor: path}
			p.bracketedItems(func() { e.Fields = append(e.Fields, p.fieldValue()) })
			e.Place = p.from(start)
			return e
		}
		return &syntax.Var{Place: path.Place, Path: path}
	case k == tLiteral:
		return p.literal(false)
	case k == tPrim:
		t := p.next()
		return &syntax.Prim{Place: syntax.Place{Span: p.span(t)}, Name: t.text}
	case k == tLParen:
		return p.paren()
	case k == tLBracket:
		var items []syntax.Expr
		p.bracketedItems(func() { items = append(items, p.expr()) })
		return &syntax.List{Place: p.from(start), Items: items}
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
func (p *parser) literal(negated bool) *syntax.Literal {
	if p.raw().value.Int == math.MinInt64 && !negated {
		p.refuse("this number is too large for an Int", intRangeHint)
	}
	t := p.next()
	return &syntax.Literal{Place: syntax.Place{Span: p.span(t)}, Value: *t.value}
}

func (p *parser) paren() syntax.Expr {
	start := p.raw().start
	if op := p.after(1); op.kind == tOp && p.after(2).kind == tRParen {
		if op.text == string(syntax.OpPipe) {
			p.fail(diag.Diagnostic{
				Span:    p.span(op),
				Message: p.describe(op) + " is not a function, since it leaves its left side unevaluated",
				Hint:    "write (\\f x -> f " + p.span(op).Text() + " x)",
			})
		}
		p.pos += 3
		return &syntax.OpFunc{Place: p.from(start), Op: syntax.Op(op.text)}
	} else if op.kind == tOp && op.text != string(syntax.OpSub) {
		p.fail(section(p.span(op), fmt.Sprintf("(\\x -> x %s ...)", p.span(op).Text())))
	}
	var items []syntax.Expr
	var annotation syntax.Type
	p.bracketedItems(func() {
		items = append(items, p.expr())
		annotation = p.annotation(len(items))
	})
	switch at := p.from(start); {
	case len(items) == 0:
		return &syntax.Literal{Place: at}
	case len(items) > 1:
		return &syntax.Tuple{Place: at, Items: items}
	case annotation != nil:
		return &syntax.Annotated{Place: at, Expr: items[0], Type: annotation}
	default:
		return &syntax.Paren{Place: at, Expr: items[0]}
	}
}

// annotation reads the : Type, if there is one, after the nth item in round brackets.
func (p *parser) annotation(n int) syntax.Type {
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

func (p *parser) update() syntax.Expr {
	if k := p.after(2).kind; k == tEquals || k == tColon {
		p.refuse("a record starts with its constructor", "write point { x = 1 } to build a record, and { p | x = 1 } to change one")
	}
	open, e := p.raw(), &syntax.Update{}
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

func (p *parser) fieldValue() *syntax.FieldValue {
	f := &syntax.FieldValue{Name: p.fieldName()}
	if p.peek() == tColon {
		p.refuse("a field gets its value with `=`", "write "+quote(f.Name.Text+" = ..."))
	}
	p.expect(tEquals, "`=` and the field's value")
	f.Value = p.expr()
	f.Place = p.from(f.Name.Span.Start)
	return f
}

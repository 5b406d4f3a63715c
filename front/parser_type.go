package front

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

func badType(at syntax.Place) syntax.Type { return &syntax.BadType{Place: at} }

func (p *parser) scheme() syntax.Scheme {
	var s syntax.Scheme
	if p.constraintsAhead() {
		constraint := func() {
			c := &syntax.Constraint{Class: p.name("a constraint such as `Ord A`")}
			p.refuseLowerType()
			c.Var = p.name("a type variable")
			c.Place = p.from(c.Class.Span.Start)
			s.Constraints = append(s.Constraints, c)
		}
		for len(s.Constraints) == 0 || p.constraintsAhead() {
			if p.peek() == tLParen {
				p.inBrackets(func() { p.commaSeparated(constraint) })
			} else {
				p.commaSeparated(constraint)
			}
			p.expect(tFatArrow, "`=>`")
		}
	}
	s.Type = p.typ()
	return s
}

// constraintsAhead reports whether a => follows pairs of names.
func (p *parser) constraintsAhead() bool {
	names := 0
	for i := p.pos; !p.offside(i); i++ {
		switch p.tokens[i].kind {
		case tFatArrow:
			return names >= 2
		case tName:
			names++
		case tLParen, tRParen, tComma:
		default:
			return false
		}
	}
	return false
}

func (p *parser) typ() syntax.Type {
	p.descend()
	defer p.ascend()
	from := p.sumType()
	if p.peek() == tFatArrow {
		p.refuse("`=>` only follows the constraints that open a signature", "the arrow of a function type is `->`")
	}
	if !p.accept(tArrow) {
		return from
	}
	to := p.typ()
	return &syntax.TypeFunc{Place: p.from(from.At().Start), From: from, To: to}
}

func (p *parser) sumType() syntax.Type {
	left := p.tupleType()
	if !p.atOp(syntax.OpAdd) {
		return left
	}
	p.next()
	p.descend()
	defer p.ascend()
	right := p.sumType()
	return &syntax.TypeSum{Place: p.from(left.At().Start), Left: left, Right: right}
}

func (p *parser) tupleType() syntax.Type {
	items := []syntax.Type{p.appliedType()}
	for p.atOp(syntax.OpMul) {
		p.next()
		items = append(items, p.appliedType())
	}
	if len(items) == 1 {
		return items[0]
	}
	return &syntax.TypeTuple{Place: p.from(items[0].At().Start), Items: items}
}

func (p *parser) appliedType() syntax.Type {
	applies := p.peek() == tName || p.peek() == tModality
	t := p.typeAtom()
	if name, ok := t.(*syntax.TypeName); ok && applies {
		for p.atTypeAtom() {
			name.Args = append(name.Args, p.typeAtom())
		}
		name.Place = p.from(name.Span.Start)
	}
	return t
}

func (p *parser) atTypeAtom() bool {
	switch t := p.raw(); p.peek() {
	case tName:
		// A definition that is indented by mistake, or the next field after a missing comma, is no argument.
		return !t.first || syntax.IsUpper(t.text) || p.itemAhead() == tEnd
	case tModality, tLiteral, tLParen, tLBracket:
		return true
	}
	return false
}

func (p *parser) typeAtom() syntax.Type {
	t := p.raw()
	switch p.peek() {
	case tName:
		p.refuseLowerType()
		path := p.path()
		return &syntax.TypeName{Place: path.Place, Path: path}
	case tModality:
		return builtinType(syntax.Place{Span: p.span(p.next())}, t.text)
	case tLiteral:
		if t.text == "1" {
			return builtinType(syntax.Place{Span: p.span(p.next())}, "Unit")
		}
	case tLParen:
		var inner syntax.Type
		p.inBrackets(func() {
			if p.raw().kind == tRParen {
				return
			}
			inner = p.typ()
			if p.peek() == tComma {
				p.refuse("the parts of a tuple type are joined by `*`", "the type of (1, \"a\") is Int * String")
			}
		})
		if inner == nil {
			return builtinType(p.from(t.start), "Unit")
		}
		return &syntax.TypeParen{Place: p.from(t.start), Type: inner}
	case tLBracket:
		p.refuse("a list type has no square brackets", "write `List Int` for a list of Int")
	case tLBrace:
		p.refuse("a record type must be declared, with a constructor", recordHint)
	}
	p.fail(p.unexpected("a type"))
	return nil
}

func builtinType(at syntax.Place, name string) syntax.Type {
	return &syntax.TypeName{Place: at, Path: syntax.Path{Place: at, Name: syntax.Name{Place: at, Text: name}}}
}

// refuseLowerType fails if the next token is a name that cannot be a type's.
func (p *parser) refuseLowerType() {
	t := p.raw()
	if p.peek() != tName || !isLower(t.text) {
		return
	}
	d := diag.Diagnostic{Span: p.span(t), Message: "expected a type, but " + quote(t.text) + " starts in lower case"}
	switch {
	case t.text == "deriving":
		d.Message, d.Hint = "there is no `deriving`", "remove it: `==`, `<` and `show` work on all plain data"
	case t.text == "forall":
		d.Message, d.Hint = "there is no `forall`", "remove it: a single capital letter is a type variable"
	case p.after(-1).kind == tColon && p.bracket == tLParen:
		d.Notes = []string{"A single colon gives the type of what is before it."}
		d.Hint = "a list with a first item is `cons x xs`, and a signal is `x :: xs`"
	case len([]rune(t.text)) == 1:
		d.Hint = "a type variable is one capital letter: write " + quote(capitalise(t.text))
	default:
		d.Hint = "types are capitalised, as in Int and String, and a type variable is one capital letter"
	}
	p.fail(d)
}

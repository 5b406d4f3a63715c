package front

import "rizzo2go/internal/ir/syntax"

func (p *parser) pattern() syntax.Pattern {
	p.descend()
	defer p.ascend()
	head := p.appliedPattern()
	if !p.atOp(syntax.OpCons) {
		return head
	}
	p.next()
	tail := p.pattern()
	return &syntax.PatSignal{Place: p.from(head.At().Start), Head: head, Tail: tail}
}

func (p *parser) appliedPattern() syntax.Pattern {
	if n := p.after(1); p.atOp(syntax.OpSub) && n.kind == tLiteral && (n.value.Kind == syntax.IntLiteral || n.value.Kind == syntax.FloatLiteral) {
		start := p.next().start
		v := p.literal(true).Value
		v.Int, v.Float = -v.Int, -v.Float
		return &syntax.PatLiteral{Place: p.from(start), Value: v}
	}
	pat := p.patternAtom()
	if name, ok := pat.(*syntax.PatName); ok {
		name.Args = p.patternAtoms()
		name.Place = p.from(name.Span.Start)
	}
	return pat
}

func (p *parser) patternAtoms() []syntax.Pattern {
	var atoms []syntax.Pattern
	for p.atPatternAtom() {
		atoms = append(atoms, p.patternAtom())
	}
	return atoms
}

// atPatternAtom also holds at the reserved words that people take for variables, so that they are reported as such.
func (p *parser) atPatternAtom() bool {
	switch k := p.peek(); k {
	case tName, tUnderscore, tLiteral, tLParen, tLBracket, tPrim, tDelay, tRec, tFix:
		return true
	default:
		return k.startsDecl()
	}
}

func (p *parser) patternAtom() syntax.Pattern {
	start := p.raw().start
	switch p.peek() {
	case tUnderscore:
		return &syntax.PatAny{Place: syntax.Place{Span: p.span(p.next())}}
	case tLiteral:
		l := p.literal(false)
		return &syntax.PatLiteral{Place: l.Place, Value: l.Value}
	case tName:
		path := p.path()
		if p.peek() == tLBrace {
			return p.recordPattern(path)
		}
		return &syntax.PatName{Place: path.Place, Path: path}
	case tLBracket:
		var items []syntax.Pattern
		p.bracketedItems(func() { items = append(items, p.pattern()) })
		return &syntax.PatList{Place: p.from(start), Items: items}
	case tLParen:
		return p.parenPattern()
	case tLBrace:
		p.refuse("a record pattern starts with its constructor", "write it like point { x = a, y = b }")
	}
	p.refuseReserved()
	p.fail(p.unexpected("a pattern"))
	return nil
}

func (p *parser) parenPattern() syntax.Pattern {
	start := p.raw().start
	var items []syntax.Pattern
	var annotation syntax.Type
	p.bracketedItems(func() {
		items = append(items, p.pattern())
		annotation = p.annotation(len(items))
	})
	switch at := p.from(start); {
	case len(items) == 0:
		return &syntax.PatLiteral{Place: at}
	case len(items) > 1:
		return &syntax.PatTuple{Place: at, Items: items}
	case annotation != nil:
		return &syntax.PatAnnotated{Place: at, Pattern: items[0], Type: annotation}
	default:
		return &syntax.PatParen{Place: at, Pattern: items[0]}
	}
}

func (p *parser) recordPattern(ctor syntax.Path) syntax.Pattern {
	pat := &syntax.PatRecord{Ctor: ctor}
	p.bracketedItems(func() {
		if p.after(1).kind != tEquals {
			p.refuseReserved()
		}
		f := &syntax.PatField{Name: p.fieldName()}
		if p.accept(tEquals) {
			f.Pattern = p.pattern()
		} else {
			f.Pattern = &syntax.PatName{Place: f.Name.Place, Path: syntax.Path{Place: f.Name.Place, Name: f.Name}}
		}
		f.Place = p.from(f.Name.Span.Start)
		pat.Fields = append(pat.Fields, f)
	})
	pat.Place = p.from(ctor.Span.Start)
	return pat
}

package front

func (p *parser) pattern() Pattern {
	p.descend()
	defer p.ascend()
	head := p.appliedPattern()
	if !p.atOp(OpCons) {
		return head
	}
	p.next()
	tail := p.pattern()
	return &PatSignal{p.from(head.At().Start), head, tail}
}

func (p *parser) appliedPattern() Pattern {
	if n := p.after(1); p.atOp(OpSub) && n.kind == tLiteral && (n.value.Kind == IntLiteral || n.value.Kind == FloatLiteral) {
		start := p.next().start
		v := p.literal(true).Value
		v.Int, v.Float = -v.Int, -v.Float
		return &PatLiteral{p.from(start), v}
	}
	pat := p.patternAtom()
	if name, ok := pat.(*PatName); ok {
		name.Args = p.patternAtoms()
		name.Place = p.from(name.Span.Start)
	}
	return pat
}

func (p *parser) patternAtoms() []Pattern {
	var atoms []Pattern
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

func (p *parser) patternAtom() Pattern {
	start := p.raw().start
	switch p.peek() {
	case tUnderscore:
		return &PatAny{Place{p.span(p.next())}}
	case tLiteral:
		l := p.literal(false)
		return &PatLiteral{l.Place, l.Value}
	case tName:
		path := p.path()
		if p.peek() == tLBrace {
			return p.recordPattern(path)
		}
		return &PatName{Place: path.Place, Path: path}
	case tLBracket:
		var items []Pattern
		p.bracketedItems(func() { items = append(items, p.pattern()) })
		return &PatList{p.from(start), items}
	case tLParen:
		return p.parenPattern()
	case tLBrace:
		p.refuse("a record pattern starts with its constructor", "write it like point { x = a, y = b }")
	}
	p.refuseReserved()
	p.fail(p.unexpected("a pattern"))
	return nil
}

func (p *parser) parenPattern() Pattern {
	start := p.raw().start
	var items []Pattern
	var annotation Type
	p.bracketedItems(func() {
		items = append(items, p.pattern())
		annotation = p.annotation(len(items))
	})
	switch at := p.from(start); {
	case len(items) == 0:
		return &PatLiteral{Place: at}
	case len(items) > 1:
		return &PatTuple{at, items}
	case annotation != nil:
		return &PatAnnotated{at, items[0], annotation}
	default:
		return &PatParen{at, items[0]}
	}
}

func (p *parser) recordPattern(ctor Path) Pattern {
	pat := &PatRecord{Ctor: ctor}
	p.bracketedItems(func() {
		if p.after(1).kind != tEquals {
			p.refuseReserved()
		}
		f := &PatField{Name: p.fieldName()}
		if p.accept(tEquals) {
			f.Pattern = p.pattern()
		} else {
			f.Pattern = &PatName{Place: f.Name.Place, Path: Path{Place: f.Name.Place, Name: f.Name}}
		}
		f.Place = p.from(f.Name.Span.Start)
		pat.Fields = append(pat.Fields, f)
	})
	pat.Place = p.from(ctor.Span.Start)
	return pat
}

package front

import (
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

func (p *parser) topLevel() {
	p.block = &block{col: p.raw().col}
	var decls []syntax.Decl
	for p.raw().kind != tEnd {
		p.startItem()
		start := p.pos
		var d syntax.Decl
		if !p.catch(true, func() { d = p.topDecl(); p.checkSize(d, 0) }) {
			d = p.badDecl(start)
		}
		decls = append(decls, d)
		if t := p.raw(); t.kind != tEnd && !p.nextItem(false) && (!p.offside(p.pos) || t.kind.endsBlock()) {
			p.block.item = p.pos // so that it is skipped in any column
			p.catch(true, func() { p.refuseLeftover(t) })
			decls[len(decls)-1] = p.badDecl(start)
		}
	}
	p.file.Decls = groupClauses(decls)
}

func (p *parser) topDecl() syntax.Decl {
	start, doc := p.raw().start, p.docBefore(p.pos)
	p.refuseForeignDecl()
	switch p.peek() {
	case tImport:
		return p.importDecl()
	case tData:
		return p.dataDecl(doc)
	case tType:
		return p.aliasDecl(doc)
	case tInput:
		p.next()
		d := &syntax.Input{Doc: doc, Name: p.valueName("the name of the input channel")}
		p.colon("`:` and the channel's type")
		d.Type = orBad(p, p.typ, badType)
		d.Place = p.from(start)
		return d
	case tExtern:
		return p.externDecl(doc)
	}
	if p.atOutput() {
		return p.outputDecl(doc)
	}
	d := p.localDecl()
	if d, ok := d.(*syntax.PatternBinding); ok {
		p.fail(diag.Diagnostic{
			Span:    d.Pattern.At(),
			Message: "a top-level definition starts with a name, not a pattern",
			Hint:    "name the whole value, and take it apart in a `let` or a `where`",
		})
	}
	return d
}

// atOutput reports whether the item declares an output. Its words are not reserved, so only the colon can tell.
func (p *parser) atOutput() bool {
	colon := 2
	if p.after(1).text == "each" && p.after(2).kind != tColon && p.after(2).text != string(syntax.OpCons) {
		colon++
	}
	if name := p.after(colon - 1).kind; !p.atWord("output") || name != tName && !name.reserved() || p.offside(p.pos+1) {
		return false
	}
	return p.after(colon).kind == tColon || p.after(colon).text == string(syntax.OpCons) && !p.equalsAhead()
}

func (p *parser) outputDecl(doc string) syntax.Decl {
	start := p.next().start
	d := &syntax.Signature{Doc: doc, Output: true, Each: p.after(1).kind == tName || p.after(1).kind.reserved()}
	if d.Each {
		p.next()
	}
	d.Name = p.valueName("the name of the output")
	return p.signatureType(d, start)
}

// signatureType reads the rest of a signature, from its colon on.
func (p *parser) signatureType(d *syntax.Signature, start int) syntax.Decl {
	p.colon("`:`")
	d.Scheme.Type = orBad(p, func() syntax.Type { d.Scheme = p.scheme(); return d.Scheme.Type }, badType)
	d.Place = p.from(start)
	return d
}

func (p *parser) externDecl(doc string) syntax.Decl {
	start := p.next().start
	d := &syntax.Extern{Doc: doc, Name: p.valueName("the name of the function")}
	p.colon("`:` and the function's type")
	d.Scheme = p.scheme()
	if !p.accept(tEquals) || p.peek() != tLiteral || p.raw().value.Kind != syntax.StringLiteral {
		missing := p.unexpected("the Go function")
		missing.Hint = `end the declaration with its import path and name in quotes: = "math.Sqrt"`
		p.fail(missing)
	}
	d.Target = p.literal(false)
	d.Place = p.from(start)
	return d
}

// typeHead reads Name Params =.
func (p *parser) typeHead() (name syntax.Name, params []syntax.Name) {
	name = p.name("the name of the type")
	if isLower(name.Text) {
		p.fail(diag.Diagnostic{Span: name.Span, Message: "the name of a type starts with a capital letter", Hint: "write " + quote(capitalise(name.Text))})
	}
	for p.peek() == tName {
		p.refuseLowerType()
		params = append(params, p.nameOf(p.next()))
	}
	p.expect(tEquals, "`=`")
	return name, params
}

func (p *parser) aliasDecl(doc string) syntax.Decl {
	start := p.next().start
	d := &syntax.Alias{Doc: doc}
	d.Name, d.Params = p.typeHead()
	for i := p.pos; !p.offside(i); i++ {
		if p.tokens[i].kind == tBar {
			p.fail(diag.Diagnostic{
				Span:    p.span(&p.tokens[i]),
				Message: "`type` gives a second name to one type, so it has no alternatives",
				Hint:    "declare constructors with `data " + d.Name.Text + " = ...`",
			})
		}
	}
	d.Type = p.typ()
	d.Place = p.from(start)
	return d
}

func (p *parser) dataDecl(doc string) syntax.Decl {
	start := p.next().start
	d := &syntax.Data{Doc: doc}
	d.Name, d.Params = p.typeHead()
	for more := true; more; more = p.accept(tBar) {
		d.Ctors = append(d.Ctors, p.ctor())
	}
	d.Place = p.from(start)
	return d
}

func (p *parser) ctor() *syntax.Ctor {
	if p.peek() == tLBrace {
		p.refuse("a record needs the name of a constructor before its fields", recordHint)
	}
	c := &syntax.Ctor{Doc: p.memberDoc(), Name: p.name("the name of a constructor")}
	if p.peek() == tLBrace {
		c.Record = true
		p.inBrackets(func() {
			p.commaSeparated(func() {
				f := &syntax.CtorField{Doc: p.memberDoc(), Name: p.fieldName()}
				p.colon("`:` and the field's type")
				f.Type = p.typ()
				f.Place = p.from(f.Name.Span.Start)
				c.Fields = append(c.Fields, f)
			})
		})
	}
	for !c.Record && p.atTypeAtom() {
		t := p.typeAtom()
		c.Fields = append(c.Fields, &syntax.CtorField{Place: syntax.Place{Span: t.At()}, Type: t})
	}
	if k := p.peek(); k == tArrow || p.atOp(syntax.OpMul) || p.atOp(syntax.OpAdd) {
		p.refuse("a field whose type has "+p.describe(p.raw())+" in it needs brackets", "write a field as (A "+p.span(p.raw()).Text()+" B); `|` separates constructors")
	}
	c.Place = p.from(c.Name.Span.Start)
	return c
}

// colon takes the colon before a type. Haskell's :: is reported and read as one.
func (p *parser) colon(what string) {
	if !p.atOp(syntax.OpCons) {
		p.expect(tColon, what)
		return
	}
	p.report(diag.Diagnostic{
		Span:    p.span(p.next()),
		Message: "a type follows a single colon",
		Notes:   []string{"`::` builds a signal from its current value and its tail."},
		Hint:    "write " + quote(p.after(-2).text+" : ..."),
	})
}

// valueName takes the name that a declaration gives to a value.
func (p *parser) valueName(what string) syntax.Name {
	name := p.name(what)
	if syntax.IsUpper(name.Text) {
		p.fail(diag.Diagnostic{
			Span:    name.Span,
			Message: quote(name.Text) + " starts with a capital letter, which only types, constructors and modules do",
			Hint:    "start the name of a value or a function in lower case",
		})
	}
	return name
}

// localDecls reads the block of a let or a where.
func (p *parser) localDecls(opener kind) []syntax.Decl {
	p.descend()
	defer p.ascend()
	var decls []syntax.Decl
	p.items(opener, "a definition", func() {
		start := p.pos
		var d syntax.Decl
		if !p.attempt(func() { d = p.localDecl() }) {
			d = p.badDecl(start)
		}
		decls = append(decls, d)
	})
	return groupClauses(decls)
}

// localDecl reads a signature, one clause or a pattern binding.
func (p *parser) localDecl() syntax.Decl {
	start, doc := p.raw().start, p.docBefore(p.pos)
	p.refuseLocalHabits()
	partial := p.accept(tPartial)
	named, second := p.peek() == tName, p.after(1)
	cons := second.kind == tOp && second.text == string(syntax.OpCons)
	if partial || named && (second.kind == tColon || cons && !p.equalsAhead()) {
		d := &syntax.Signature{Doc: doc, Partial: partial, Name: p.valueName("the name of a function")}
		if p.peek() != tColon && !p.atOp(syntax.OpCons) {
			p.refuse("`partial` goes before a signature, not a definition", "write "+quote("partial "+d.Name.Text+" : ...")+" on the line above")
		}
		return p.signatureType(d, start)
	}
	top := p.block.opener == tEnd
	if !named || cons || second.kind == tLBrace || syntax.IsUpper(p.raw().text) && !top {
		if !p.atPatternAtom() {
			p.fail(p.unexpected("a definition"))
		}
		d := &syntax.PatternBinding{Pattern: p.pattern()}
		d.Body, d.Where = p.rightSide("`=`")
		d.Place = p.from(start)
		return d
	}
	c := &syntax.Clause{Name: p.valueName("a definition")}
	c.Params = p.patternAtoms()
	c.Body, c.Where = p.rightSide("a parameter or `=`")
	c.Place = p.from(start)
	return &syntax.Binding{Place: c.Place, Doc: doc, Name: c.Name, Clauses: []*syntax.Clause{c}}
}

// equalsAhead reports whether the current item has a = before its end.
func (p *parser) equalsAhead() bool {
	for i := p.pos; !p.offside(i) && p.tokens[i].kind != tSemicolon; i++ {
		if p.tokens[i].kind == tEquals {
			return true
		}
	}
	return false
}

// rightSide reads = Body where Decls, or guards in place of = Body.
func (p *parser) rightSide(expected string) (body syntax.Expr, where []syntax.Decl) {
	if p.peek() == tBar {
		body = orBad(p, func() syntax.Expr { return p.guards(tEquals) }, badExpr)
	} else {
		p.refuseHeadHabits()
		p.expect(tEquals, expected)
		body = orBad(p, p.expr, badExpr)
	}
	if p.peek() == tWhere || p.block.opener == tEnd && p.raw().kind == tWhere {
		p.next()
		where = p.localDecls(tWhere)
	}
	return body, where
}

// groupClauses joins the adjacent clauses of each function. One with a clause that could not be read is bad as a whole,
// or it would seem to miss cases.
func groupClauses(decls []syntax.Decl) []syntax.Decl {
	var grouped []syntax.Decl
	for _, d := range decls {
		name, ok := clauseName(d)
		if !ok || len(grouped) == 0 {
			grouped = append(grouped, d)
			continue
		}
		last := &grouped[len(grouped)-1]
		first, ok := clauseName(*last)
		if !ok || first.Text != name.Text {
			grouped = append(grouped, d)
			continue
		}
		place := syntax.Place{Span: (*last).At()}
		place.Span.End = d.At().End
		earlier, earlierSound := (*last).(*syntax.Binding)
		if later, sound := d.(*syntax.Binding); sound && earlierSound {
			earlier.Place, earlier.Clauses = place, append(earlier.Clauses, later.Clauses...)
		} else {
			*last = &syntax.BadDecl{Place: place, Values: []syntax.Name{first}}
		}
	}
	return grouped
}

// clauseName gives the name of the function that d is, or may be, a part of.
func clauseName(d syntax.Decl) (syntax.Name, bool) {
	switch d := d.(type) {
	case *syntax.Binding:
		return d.Name, len(d.Clauses[0].Params) > 0
	case *syntax.BadDecl:
		if len(d.Values) == 1 {
			return d.Values[0], true
		}
	}
	return syntax.Name{}, false
}

// badDecl covers the tokens from start to the last one taken, and guesses what they were to declare.
func (p *parser) badDecl(start int) *syntax.BadDecl {
	if p.pos == start {
		return &syntax.BadDecl{Place: p.from(p.after(-1).end)}
	}
	d := &syntax.BadDecl{Place: p.from(p.tokens[start].start)}
	tokens := p.tokens[start:p.pos]
	for i := range tokens {
		t, opener := &tokens[i], tokens[0].kind
		if t.kind == tEquals && opener != tData && opener != tType {
			break
		}
		if opener == tImport && t.kind == tLiteral && d.Module.Text == "" {
			file := t.value.Text[strings.LastIndexAny(t.value.Text, `/\`)+1:]
			d.Module = syntax.Name{Place: syntax.Place{Span: p.span(t)}, Text: strings.TrimSuffix(file, syntax.Extension)}
		}
		if t.kind != tName {
			continue
		}
		name := p.nameOf(t)
		switch {
		case opener == tImport:
			if (d.Module.Text == "" || tokens[i-1].text == "as") && syntax.IsUpper(t.text) {
				d.Module = name
			} else {
				d.Values, d.Ctors, d.Types = append(d.Values, name), append(d.Ctors, name), append(d.Types, name)
			}
		case opener == tData || opener == tType:
			if before, after := tokens[i-1].kind, p.tokens[start+i+1]; len(d.Types) == 0 && t.text != "alias" {
				d.Types = append(d.Types, name)
			} else if before == tEquals || before == tBar {
				d.Ctors = append(d.Ctors, name)
			} else if after.kind == tColon || after.text == string(syntax.OpCons) {
				d.Fields = append(d.Fields, name)
			}
		case opener.opens() || opener == tName && p.tokens[start+1].text == string(syntax.OpCons):
			d.Values = append(d.Values, name)
		default:
			d.Values = append(d.Values, name)
			return d
		}
	}
	return d
}

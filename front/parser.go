package front

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

type parser struct {
	file   *syntax.File
	tokens []token
	pos    int
	errors []diag.Diagnostic
	shape  []boundary // of all blocks, to compare parses

	context
	depth    int
	failures int

	// quiet is set from an error until the next item that starts a line, since errors in between are likely its echo.
	quiet bool
	// adrift is set when an item ended too early. The lines after it are likely its rest, until one looks like an item.
	adrift bool
	// abandoning is set while a failure unwinds to the top level.
	abandoning bool
	// arrowDot is the dot that is the current arm's arrow, though it looks like that of a qualified name.
	arrowDot *token
	// lookahead remembers the last answer of itemAhead, which each enclosing block asks again.
	lookahead struct {
		pos  int
		mark kind
	}
}

// context is what an error unwinds.
type context struct {
	block     *block
	bracket   kind // the innermost open bracket inside the block's item, or tEnd
	condition bool // in that of a guard, where a line may go on to the guard's mark
	bracketed bool // some bracket is open, perhaps outside the block
}

// A failure unwinds the parser to the nearest attempt.
type failure struct{}

func parseTokens(l *lexer) *parser {
	p := &parser{file: &syntax.File{Source: l.file, Comments: l.comments}, tokens: l.tokens}
	p.lookahead.pos = -1
	p.topLevel()
	p.file.Doc = p.fileDoc()
	return p
}

// raw gives the next token regardless of layout.
func (p *parser) raw() *token { return &p.tokens[p.pos] }

// after gives the token n places after the next, regardless of layout.
func (p *parser) after(n int) *token { return &p.tokens[min(p.pos+n, len(p.tokens)-1)] }

// offside reports whether the token at pos lies outside the current item.
func (p *parser) offside(pos int) bool {
	t := &p.tokens[pos]
	return t.kind == tEnd || t.first && t.col <= p.block.col && pos != p.block.item
}

// peek gives the kind of the next token of the current item.
func (p *parser) peek() kind {
	if p.offside(p.pos) {
		return tEnd
	}
	return p.raw().kind
}

func (p *parser) atOp(op syntax.Op) bool { return p.peek() == tOp && p.raw().text == string(op) }

func (p *parser) atWord(word string) bool { return p.peek() == tName && p.raw().text == word }

func (p *parser) next() *token {
	p.pos++
	return &p.tokens[p.pos-1]
}

// accept takes the next token if it is of kind k. One that ends blocks starts no item, so it may stand in any column.
func (p *parser) accept(k kind) bool {
	if p.peek() == k || k.endsBlock() && p.raw().kind == k {
		p.pos++
		return true
	}
	return false
}

// expect takes a token of kind k, which the message calls what.
func (p *parser) expect(k kind, what string) diag.Span {
	if !p.accept(k) {
		p.fail(p.unexpected(what))
	}
	return p.span(&p.tokens[p.pos-1])
}

// touches reports whether no space precedes the token n places after the next.
func (p *parser) touches(n int) bool { return p.after(n-1).end == p.after(n).start }

func (p *parser) span(t *token) diag.Span {
	return diag.Span{File: p.file.Source, Start: t.start, End: t.end}
}

// from gives the place from the offset start to the end of the last token taken.
func (p *parser) from(start int) syntax.Place {
	end := start
	if p.pos > 0 {
		end = max(end, p.tokens[p.pos-1].end)
	}
	return syntax.Place{Span: diag.Span{File: p.file.Source, Start: start, End: end}}
}

func (p *parser) nameOf(t *token) syntax.Name {
	return syntax.Name{Place: syntax.Place{Span: p.span(t)}, Text: t.text}
}

// name takes a name, which the message calls what.
func (p *parser) name(what string) syntax.Name {
	p.refuseReserved()
	p.expect(tName, what)
	return p.nameOf(&p.tokens[p.pos-1])
}

// fieldName also takes a reserved word, since the fields of a record are often those of someone else's JSON.
func (p *parser) fieldName() syntax.Name {
	if p.peek().reserved() {
		return p.nameOf(p.next())
	}
	return p.name("the name of a field")
}

// path takes the name that is next, and a second one that a dot without spaces joins to a capitalised first.
func (p *parser) path() syntax.Path {
	name := p.nameOf(p.next())
	path := syntax.Path{Place: name.Place, Name: name}
	if syntax.IsUpper(name.Text) && p.selectorAt(0) && p.raw() != p.arrowDot {
		p.next()
		path.Module, path.Name = name, p.nameOf(p.next())
		path.Place = p.from(name.Span.Start)
	}
	return path
}

// selectorAt reports whether a dot and a name stand without spaces, n places after the next token.
func (p *parser) selectorAt(n int) bool {
	k := p.after(n + 1).kind
	return p.after(n).kind == tDot && (k == tName || k.reserved()) && p.touches(n) && p.touches(n+1)
}

// bracketedItems reads an opening bracket, items between commas and the closing bracket.
func (p *parser) bracketedItems(item func()) {
	p.inBrackets(func() {
		if p.raw().kind.closes() {
			return
		}
		p.commaSeparated(item)
	})
}

func (p *parser) commaSeparated(item func()) {
	for item(); p.accept(tComma); item() {
		if p.raw().kind.closes() {
			p.report(diag.Diagnostic{Span: p.span(p.after(-1)), Message: "nothing follows this comma", Hint: "remove it"})
			return
		}
	}
}

// inBrackets reads an opening bracket, its content and the matching closing bracket.
func (p *parser) inBrackets(content func()) {
	outer, open := p.context, p.next()
	p.bracket, p.bracketed = open.kind, true
	content()
	if closer := open.kind + 1; !p.accept(closer) {
		p.fail(p.unclosed(open))
	}
	p.context = outer
}

func (p *parser) report(d diag.Diagnostic) {
	if !p.quiet && len(p.errors) <= maxErrors {
		p.errors = append(p.errors, d)
	}
	p.quiet = true
}

// fail reports d and gives up the current attempt. The lexer has already explained a tBad.
func (p *parser) fail(d diag.Diagnostic) {
	p.quiet = p.quiet || p.raw().kind == tBad
	p.adrift = p.adrift || p.offside(p.pos) || p.raw().kind == tBad
	p.report(d)
	panic(failure{})
}

// refuse fails at the next token.
func (p *parser) refuse(message, hint string) {
	p.fail(diag.Diagnostic{Span: p.span(p.raw()), Message: message, Hint: hint})
}

// abandon reports d and gives up the whole top-level declaration.
func (p *parser) abandon(d diag.Diagnostic) {
	p.report(d)
	p.abandoning = true
	panic(failure{})
}

// attempt runs parse and reports whether it succeeded. If not, the rest of the current item is skipped, up to its where.
func (p *parser) attempt(parse func()) bool { return p.catch(false, parse) }

func (p *parser) catch(total bool, parse func()) (ok bool) {
	outer, depth, start := p.context, p.depth, p.pos
	defer func() {
		if ok || p.abandoning && !total {
			return
		}
		r := recover()
		if _, ours := r.(failure); !ours {
			panic(r)
		}
		p.context, p.depth, p.abandoning = outer, depth, false
		if p.failures++; p.failures > maxFailures {
			p.pos = len(p.tokens) - 1
			return
		}
		p.skipItem(start, !total)
	}()
	parse()
	return true
}

// orBad gives what parse reads, or else a Bad node that covers the text skipped.
func orBad[N syntax.Node](p *parser, parse func() N, bad func(syntax.Place) N) (n N) {
	first := p.pos
	switch {
	case p.attempt(func() { n = parse() }):
		return n
	case p.pos == first:
		return bad(p.from(p.after(-1).end))
	}
	return bad(p.from(p.tokens[first].start))
}

func (p *parser) lineOf(t *token) int { return p.file.Source.LineOf(t.start) }

// describe names a token in a message.
func (p *parser) describe(t *token) string {
	if t.kind == tEnd {
		return "the end of the file"
	}
	return quote(p.span(t).Text())
}

// unexpected says that the next token is not what the grammar needs.
func (p *parser) unexpected(what string) diag.Diagnostic {
	t := p.raw()
	if !p.offside(p.pos) || t.kind.endsBlock() {
		return diag.Diagnostic{Span: p.span(t), Message: fmt.Sprintf("expected %s, but found %s", what, p.describe(t)), Hint: p.habitHint()}
	}
	last := p.after(-1)
	d := diag.Diagnostic{Span: p.span(last), Message: fmt.Sprintf("expected %s after %s", what, p.describe(last))}
	p.explainOffside(&d)
	return d
}

// explainOffside adds to d that the next line is no part of the item, if it looks as if it was meant to be.
func (p *parser) explainOffside(d *diag.Diagnostic) {
	t := p.raw()
	if t.kind == tEnd || t.kind.startsDecl() || p.startsItemOf(p.block) {
		return
	}
	d.Notes = append(d.Notes, fmt.Sprintf("Line %d is not indented enough to continue this %s.", p.lineOf(t), p.block.noun()))
	d.Hint = fmt.Sprintf("indent it further than %s on line %d", p.describe(&p.tokens[p.block.item]), p.lineOf(&p.tokens[p.block.item]))
}

func (p *parser) unclosed(open *token) diag.Diagnostic {
	closer := map[kind]string{tLParen: "`)`", tLBracket: "`]`", tLBrace: "`}`"}[open.kind]
	t := p.raw()
	if !t.kind.closes() && (p.offside(p.pos) || t.first && p.itemAhead() != tEnd && open.kind != tLBrace) {
		d := diag.Diagnostic{Span: p.span(open), Message: "this " + p.describe(open) + " is never closed", Hint: "add the missing " + closer}
		if p.offside(p.pos) {
			p.explainOffside(&d)
		}
		return d
	}
	d := p.unexpected("`,` or " + closer)
	line, col := p.file.Source.Position(open.start)
	d.Notes = append(d.Notes, fmt.Sprintf("The %s at %d:%d is still open.", p.describe(open), line, col))
	return d
}

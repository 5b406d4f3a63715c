package front

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// A block is a run of items that start in one column.
type block struct {
	opener kind // tLet, tWhere, tOf, or tEnd for the top level
	outer  *block
	col    int32
	first  int // the token that starts the first item
	item   int // the token that starts the current item

	misaligned bool // has been reported
}

// A boundary is the start of an item or the end of a block.
type boundary struct {
	token int
	end   bool
}

func (b *block) noun() string {
	if b.opener == tOf {
		return "case"
	}
	return "definition"
}

// holds reports whether a line with this mark, as itemAhead gives it, looks like an item of b.
func (b *block) holds(mark kind) bool {
	if b.opener == tOf {
		return mark == tArrow
	}
	return mark == tEquals || mark == tColon
}

// items reads the block after opener, with layout or between braces. It calls item, which must not fail, for each item.
func (p *parser) items(opener kind, what string, item func()) {
	if p.peek() == tLBrace {
		p.bracedItems(opener, item)
		return
	}
	if p.peek() == tEnd || p.peek().endsBlock() {
		p.fail(p.unexpected(what))
	}
	outer := p.context
	// Between braces, a semicolon belongs to the braces, unless an `in` has yet to come.
	semicolons := opener == tLet || p.bracket != tLBrace
	b := &block{opener: opener, outer: p.block, col: p.raw().col, first: p.pos}
	p.block = b
	if semicolons {
		p.bracket = tEnd
	}
	for more := true; more; more = p.nextItem(semicolons) {
		p.startItem()
		item()
	}
	p.shape = append(p.shape, boundary{p.pos, true})
	p.context = outer
}

func (p *parser) bracedItems(opener kind, item func()) {
	p.inBrackets(func() {
		// The braces suspend layout, but for that of the item around them.
		p.block = &block{opener: opener, outer: p.block, col: p.block.col, first: p.pos, item: p.block.item}
		for item(); p.accept(tSemicolon) && p.raw().kind != tRBrace; {
			item()
		}
		if t := p.raw(); t.first && p.peek() != tEnd && p.block.holds(p.itemAhead()) {
			p.refuse("a `;` is missing before this "+p.block.noun(), "between braces, line breaks do not separate; add the `;` or drop the braces")
		}
	})
}

func (p *parser) startItem() {
	t := p.raw()
	p.block.item = p.pos
	p.shape = append(p.shape, boundary{token: p.pos})
	if t.first && t.col == p.block.col && (!p.adrift || t.kind.startsDecl() || p.block.holds(p.itemAhead())) {
		p.quiet, p.adrift = false, false
	}
}

// nextItem reports whether another item of the current block follows the one just read.
func (p *parser) nextItem(semicolons bool) bool {
	b := p.block
	if semicolons && p.peek() == tSemicolon {
		p.next()
		if k := p.peek(); k != tEnd && !k.endsBlock() {
			return true
		}
	}
	t := p.raw()
	switch {
	case t.kind == tEnd || t.kind.endsBlock() || !t.first:
		return false
	case t.col == b.col:
		// A let whose `in` is missing is better reported as that.
		return b.opener != tLet || p.definesAhead()
	case b.outer != nil && t.col <= b.outer.col || !b.holds(p.itemAhead()) && (b.outer != nil || !t.kind.startsDecl()):
		return false
	}
	p.realign()
	return true
}

// startsItemOf reports whether the next line looks like an item of b or of a block around it, and is in its column.
func (p *parser) startsItemOf(b *block) bool {
	for ; b != nil; b = b.outer {
		if b.col == p.raw().col && b.holds(p.itemAhead()) {
			return true
		}
	}
	return false
}

// realign reports an item that is out of line with its block, and moves the block to it.
func (p *parser) realign() {
	b, t, first := p.block, p.raw(), &p.tokens[p.block.first]
	p.shape = append(p.shape, boundary{p.pos, true})
	if !b.misaligned {
		b.misaligned = true
		side := "right"
		if t.col < b.col {
			side = "left"
		}
		d := diag.Diagnostic{
			Span:    p.span(t),
			Message: fmt.Sprintf("this %s is not lined up with the others in its block", b.noun()),
			Notes: []string{fmt.Sprintf("It starts in column %d, %s of %s on line %d, which set the block's column to %d.",
				t.col, side, p.describe(first), p.lineOf(first), b.col)},
			Hint: fmt.Sprintf("start every %s of the block in the same column", b.noun()),
		}
		if b.opener == tEnd && side == "right" {
			d.Hint = "remove the indentation, or put `where` before it to make it local to the definition above"
		}
		p.report(d)
	}
	b.col = t.col
}

// itemAhead guesses whether the rest of the line starts an item. It gives the tEquals, tColon or tArrow that follows a
// run of patterns and any guard, or else tEnd.
func (p *parser) itemAhead() kind {
	if p.lookahead.pos != p.pos {
		p.lookahead.pos, p.lookahead.mark = p.pos, p.scanItem(func(i int) bool { return p.tokens[i].first })
	}
	return p.lookahead.mark
}

// scanItem is itemAhead for the tokens up to the first that is beyond.
func (p *parser) scanItem(beyond func(pos int) bool) kind {
	depth, guarded := 0, false
	for i, t := range p.tokens[p.pos:] {
		switch k := t.kind; {
		case i > 0 && beyond(p.pos+i):
			return tEnd
		case k.opens():
			depth++
		case depth > 0:
			if k.closes() {
				depth--
			}
		case i > 0 && (k == tEquals || k == tColon || k == tArrow):
			return k
		case i > 0 && k == tBar && !p.bracketed: // between braces it may be that of an update
			guarded = true
		case guarded:
		case k == tName, k == tLiteral, k == tUnderscore, i > 0 && (k == tDot || t.text == string(syntax.OpCons)):
		case i == 0 && t.text == string(syntax.OpSub):
		default:
			return tEnd
		}
	}
	return tEnd
}

// definesAhead reports whether a `=` or a `:` is left on the line or on the lines that are indented under it.
func (p *parser) definesAhead() bool {
	for i, t := range p.tokens[p.pos:] {
		if i > 0 && t.first && t.col <= p.block.col {
			break
		}
		if t.kind == tEquals || t.kind == tColon || t.text == string(syntax.OpCons) && i == 1 && syntax.IsUpper(p.after(2).text) {
			return true
		}
	}
	return false
}

// atStrayItem reports whether the next line, though indented to continue an expression, can only be an item.
func (p *parser) atStrayItem() bool {
	if !p.raw().first || p.condition {
		return false
	}
	mark := p.itemAhead()
	return mark == tEquals || mark == tArrow || mark == tColon && !p.bracketed
}

// skipItem moves to the end of the current item after an error in the part of it that began at the token start.
func (p *parser) skipItem(start int, stopAtWhere bool) {
	brackets, lets := 0, 0
	for i := start; ; i++ {
		k := p.tokens[i].kind
		if i >= p.pos {
			ends := k == tIn && lets == 0 && p.insideLet() ||
				brackets == 0 && lets == 0 && (k == tWhere && stopAtWhere || p.bracketed && (k.closes() || k == tComma || k == tSemicolon))
			if ends || p.offside(i) && (brackets == 0 || !k.closes()) {
				p.pos = i
				return
			}
		}
		switch {
		case k.opens():
			brackets++
		case k.closes():
			brackets = max(0, brackets-1)
		case k == tLet:
			lets++
		case k == tIn:
			lets = max(0, lets-1)
		}
	}
}

func (p *parser) insideLet() bool {
	for b := p.block; b != nil; b = b.outer {
		if b.opener == tLet {
			return true
		}
	}
	return false
}

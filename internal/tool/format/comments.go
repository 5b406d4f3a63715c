package format

import (
	"sort"
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// A printer builds the layout of a file. It must visit nodes in source order, since each comment is taken by the first
// node that asks for the comments before some offset.
type printer struct {
	tree    *syntax.File
	src     string
	pending []diag.Span // the comments not yet taken
}

func newPrinter(f *syntax.File) *printer {
	return &printer{tree: f, src: f.Source.Text, pending: f.Comments}
}

func commentText(c diag.Span) string { return strings.TrimRight(c.Text(), " \t\f") }

func (p *printer) commentBefore(offset int) bool {
	return len(p.pending) > 0 && p.pending[0].Start < offset
}

func (p *printer) take() diag.Span {
	c := p.pending[0]
	p.pending = p.pending[1:]
	return c
}

// inline reports whether code may follow c on its line. After a tab, the column of that code would be ambiguous.
func inline(c diag.Span) bool {
	return strings.HasPrefix(c.Text(), "{-") && !strings.ContainsAny(c.Text(), "\n\t")
}

func (p *printer) startsLine(offset int) bool {
	before := strings.TrimRight(p.src[:offset], " \t\f")
	return before == "" || before[len(before)-1] == '\n'
}

func (p *printer) endsLine(offset int) bool {
	rest := strings.TrimLeft(p.src[offset:], " \t\f")
	return rest == "" || rest[0] == '\n'
}

// blankBefore reports whether a blank line precedes offset, with at most a separator between them.
func (p *printer) blankBefore(offset int) bool {
	before := strings.TrimRight(p.src[:offset], " \t\f")
	if n := len(before); n > 0 && strings.Contains(",;|", before[n-1:]) && p.startsLine(n-1) {
		before = before[:n-1]
	}
	return strings.Count(before[len(strings.TrimRight(before, " \t\f\n")):], "\n") > 1
}

// tokenAfter gives the offset of the first token at or after offset.
func (p *printer) tokenAfter(offset int) int {
	comments := p.tree.Comments
	for i := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= offset }); ; i++ {
		offset = len(p.src) - len(strings.TrimLeft(p.src[offset:], " \t\f\n"))
		if i == len(comments) || comments[i].Start != offset {
			return offset
		}
		offset = comments[i].End
	}
}

// symbolAfter gives the author's spelling of the token after offset, which is either ascii or one of the paper's symbols.
func (p *printer) symbolAfter(offset int, ascii string) string {
	rest := p.src[p.tokenAfter(offset):]
	if strings.HasPrefix(rest, ascii) {
		return ascii
	}
	_, size := utf8.DecodeRuneInString(rest)
	return rest[:size]
}

// commented builds a node's layout, and puts the comments that are left before the node in front of it.
func (p *printer) commented(n syntax.Node, build func() *layout) *layout {
	var parts []*layout
	for p.commentBefore(n.At().Start) {
		if c := p.take(); inline(c) && (!p.startsLine(c.Start) || !p.endsLine(c.End)) {
			parts = append(parts, text(commentText(c)+" "))
		} else {
			parts = append(parts, closingComment(commentText(c)), hardline)
		}
	}
	if parts == nil {
		return build()
	}
	return align(append(parts, build())...)
}

// above takes the comments before offset, each for a line of its own. It is printed where a line starts, and ends so.
func (p *printer) above(offset int) *layout {
	var parts []*layout
	for p.commentBefore(offset) {
		c := p.take()
		following := len(p.src) - len(strings.TrimLeft(p.src[c.End:], " \t\f\n"))
		parts = append(parts, closingComment(commentText(c)), p.breakBefore(following, hardline))
	}
	return concat(parts...)
}

// aboveMark is above for an item in brackets, which keeps the comments that share its line.
func (p *printer) aboveMark(start int) *layout {
	end := 0
	for _, c := range p.pending {
		if c.Start >= start {
			break
		}
		if !inline(c) || p.startsLine(c.Start) && p.endsLine(c.End) {
			end = c.End
		}
	}
	return p.above(end)
}

// breakBefore gives the break that leads to what starts at offset, or to the comments above it. That is the usual
// break, unless the author left a blank line.
func (p *printer) breakBefore(offset int, usual *layout) *layout {
	if p.commentBefore(offset) {
		offset = p.pending[0].Start
	}
	if p.blankBefore(offset) {
		return blankLine
	}
	return usual
}

// trailing takes the comments that are left inside a node that ends at end, and those that follow it on its line.
func (p *printer) trailing(end int) *layout {
	var parts []*layout
	for len(p.pending) > 0 {
		c := p.pending[0]
		if c.Start >= end {
			gap := p.src[end:c.Start]
			if strings.TrimLeft(gap, " \t\f") != "" && (strings.TrimLeft(gap, " \t\f,;") != "" || !p.endsLine(c.End)) {
				break
			}
			end = c.End
		}
		if p.take(); inline(c) {
			parts = append(parts, text(" "+commentText(c)))
		} else {
			parts = append(parts, closingComment(" "+commentText(c)))
		}
	}
	return concat(parts...)
}

// below takes the comments before offset, each for a line of its own after the current one.
func (p *printer) below(offset int) *layout {
	var parts []*layout
	for p.commentBefore(offset) {
		parts = append(parts, p.breakBefore(offset, hardline), closingComment(commentText(p.take())))
	}
	return concat(parts...)
}

// belowBlock takes the comments after a block that are indented as far as its items, of which one starts at item.
func (p *printer) belowBlock(item, end int) *layout {
	next, last := p.tokenAfter(end), 0
	for _, c := range p.pending {
		if c.Start > next || !p.startsLine(c.Start) || p.column(c.Start) < p.column(item) {
			break
		}
		last = c.End
	}
	return p.below(last)
}

func (p *printer) column(offset int) int {
	_, col := p.tree.Source.Position(offset)
	return col
}

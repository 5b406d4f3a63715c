package format

import (
	"strings"

	"rizzo2go/internal/ir/syntax"
)

// scheme starts with the colon.
func (p *printer) scheme(s syntax.Scheme) *layout {
	if len(s.Constraints) == 0 {
		return after(" :", p.typ(s.Type))
	}
	var each []string
	for _, c := range s.Constraints {
		each = append(each, c.Class.Span.Text()+" "+c.Var.Span.Text())
	}
	context := strings.Join(each, ", ")
	if len(each) > 1 {
		context = "(" + context + ")"
	}
	return after(" : "+context+" =>", p.typ(s.Type))
}

func (p *printer) typ(t syntax.Type) *layout {
	return p.commented(t, func() *layout {
		switch t := t.(type) {
		case *syntax.TypeName:
			parts := []*layout{leaf(t.Path)}
			for _, arg := range t.Args {
				parts = append(parts, space, p.typ(arg))
			}
			return concat(parts...)
		case *syntax.TypeFunc:
			items := []syntax.Type{t.From}
			for to, ok := t.To.(*syntax.TypeFunc); ok; to, ok = t.To.(*syntax.TypeFunc) {
				items, t = append(items, to.From), to
			}
			return p.joinedTypes("->", append(items, t.To)...)
		case *syntax.TypeTuple:
			return p.joinedTypes("*", t.Items...)
		case *syntax.TypeSum:
			return p.joinedTypes("+", t.Left, t.Right)
		case *syntax.TypeParen:
			return p.parenthesised(p.typ(t.Type), t)
		}
		panic("format: a tree without errors has no other type")
	})
}

func (p *printer) joinedTypes(symbol string, items ...syntax.Type) *layout {
	parts := []*layout{p.typ(items[0])}
	for i, item := range items[1:] {
		end := items[i].At().End
		parts = append(parts, p.trailing(end), line, p.aboveMark(p.tokenAfter(end)), text(p.symbolAfter(end, symbol)+" "), p.typ(item))
	}
	return group(align(parts...))
}

// leaf is source for a node that may be (), between whose brackets there may be spaces and comments.
func leaf(n syntax.Node) *layout {
	if n.At().Text()[0] == '(' {
		return text("()")
	}
	return source(n)
}

// parenthesised puts the brackets of the node whole around its inside.
func (p *printer) parenthesised(inside *layout, whole syntax.Node) *layout {
	closer := whole.At().End - 1
	return align(text("("), align(inside), p.trailing(closer), text(")"))
}

func (p *printer) annotated(inside *layout, t syntax.Type, whole syntax.Node) *layout {
	return p.parenthesised(group(inside, line, text(": "), p.typ(t)), whole)
}

package format

import (
	"strings"

	"rizzo2go/front"
)

// scheme starts with the colon.
func (p *printer) scheme(s front.Scheme) *layout {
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

func (p *printer) typ(t front.Type) *layout {
	return p.commented(t, func() *layout {
		switch t := t.(type) {
		case *front.TypeName:
			parts := []*layout{leaf(t.Path)}
			for _, arg := range t.Args {
				parts = append(parts, space, p.typ(arg))
			}
			return concat(parts...)
		case *front.TypeFunc:
			items := []front.Type{t.From}
			for to, ok := t.To.(*front.TypeFunc); ok; to, ok = t.To.(*front.TypeFunc) {
				items, t = append(items, to.From), to
			}
			return p.joinedTypes("->", append(items, t.To)...)
		case *front.TypeTuple:
			return p.joinedTypes("*", t.Items...)
		case *front.TypeSum:
			return p.joinedTypes("+", t.Left, t.Right)
		case *front.TypeParen:
			return p.parenthesised(p.typ(t.Type), t)
		}
		panic("format: a tree without errors has no other type")
	})
}

func (p *printer) joinedTypes(symbol string, items ...front.Type) *layout {
	parts := []*layout{p.typ(items[0])}
	for i, item := range items[1:] {
		end := items[i].At().End
		parts = append(parts, p.trailing(end), line, p.aboveMark(p.tokenAfter(end)), text(p.symbolAfter(end, symbol)+" "), p.typ(item))
	}
	return group(align(parts...))
}

// leaf is source for a node that may be (), between whose brackets there may be spaces and comments.
func leaf(n front.Node) *layout {
	if n.At().Text()[0] == '(' {
		return text("()")
	}
	return source(n)
}

// parenthesised puts the brackets of the node whole around its inside.
func (p *printer) parenthesised(inside *layout, whole front.Node) *layout {
	closer := whole.At().End - 1
	return align(text("("), align(inside), p.trailing(closer), text(")"))
}

func (p *printer) annotated(inside *layout, t front.Type, whole front.Node) *layout {
	return p.parenthesised(group(inside, line, text(": "), p.typ(t)), whole)
}

package format

import "rizzo2go/internal/ir/syntax"

// arguments puts a space before each pattern.
func (p *printer) arguments(patterns []syntax.Pattern) *layout {
	var parts []*layout
	for _, pattern := range patterns {
		parts = append(parts, space, p.pattern(pattern))
	}
	return concat(parts...)
}

func (p *printer) pattern(pat syntax.Pattern) *layout {
	return p.commented(pat, func() *layout {
		switch pat := pat.(type) {
		case *syntax.PatAny:
			return source(pat)
		case *syntax.PatName:
			return concat(source(pat.Path), p.arguments(pat.Args))
		case *syntax.PatLiteral:
			if p.src[pat.Span.Start] == '-' {
				return text("-" + p.src[p.tokenAfter(pat.Span.Start+1):pat.Span.End])
			}
			return leaf(pat)
		case *syntax.PatTuple:
			return p.patterns("(", pat.Items, ")")
		case *syntax.PatList:
			return p.patterns("[", pat.Items, "]")
		case *syntax.PatSignal:
			return concat(p.pattern(pat.Head), text(" :: "), p.pattern(pat.Tail))
		case *syntax.PatRecord:
			return p.recordPattern(pat)
		case *syntax.PatParen:
			return p.parenthesised(p.pattern(pat.Pattern), pat)
		case *syntax.PatAnnotated:
			return p.parenthesised(concat(p.pattern(pat.Pattern), text(" : "), p.typ(pat.Type)), pat)
		}
		panic("format: a tree has no other pattern")
	})
}

// patterns stay on one line, since what follows them is the better place to break.
func (p *printer) patterns(open string, items []syntax.Pattern, closer string) *layout {
	parts := []*layout{text(open)}
	for i, item := range items {
		if i > 0 {
			parts = append(parts, text(", "))
		}
		parts = append(parts, p.pattern(item))
	}
	return concat(append(parts, text(closer))...)
}

func (p *printer) recordPattern(pat *syntax.PatRecord) *layout {
	if len(pat.Fields) == 0 {
		return concat(source(pat.Ctor), text(" {}"))
	}
	parts, mark := []*layout{source(pat.Ctor)}, " { "
	for _, f := range pat.Fields {
		parts = append(parts, text(mark), p.name(f.Name))
		if f.Pattern.At() != f.Name.Span {
			parts = append(parts, text(" = "), p.pattern(f.Pattern))
		}
		mark = ", "
	}
	return concat(append(parts, text(" }"))...)
}

package format

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// maxHuggedSubject is the width of the longest subject whose case stays on the line before.
const maxHuggedSubject = 40

// result prints a mark such as = and the expression after it. The caller has indented. A case with a short subject
// starts on the mark's line, which saves a line and a step of indentation.
func (p *printer) result(mark string, e syntax.Expr) *layout {
	c, ok := e.(*syntax.Case)
	if !ok || c.Braces || p.commentBefore(c.Span.Start) {
		return after(mark, p.expr(e))
	}
	subject := p.expr(c.Subject)
	if subject.width > maxHuggedSubject {
		return after(mark, align(nest(p.match(c, subject))))
	}
	return concat(text(mark+" "), p.match(c, subject))
}

// arrow spells the arrow of a lambda, a fix or an arm with the space that goes before it.
func arrow(at diag.Span) string {
	if at.Text() == "." {
		return "."
	}
	return " " + at.Text()
}

// function prints a lambda or a fix. The heads of those directly inside it stay on its line.
func (p *printer) function(e syntax.Expr) *layout {
	var heads []*layout
	for {
		var mark diag.Span
		switch f := e.(type) {
		case *syntax.Lambda:
			heads = append(heads, text(p.symbolAfter(f.Span.Start, `\`)), p.pattern(f.Params[0]), p.arguments(f.Params[1:]))
			mark, e = f.Arrow, f.Body
		case *syntax.Fix:
			heads = append(heads, text("fix "), source(f.Self))
			mark, e = f.Arrow, f.Body
		}
		_, lambda := e.(*syntax.Lambda)
		if _, fix := e.(*syntax.Fix); !lambda && !fix || p.commentBefore(e.At().Start) {
			return align(concat(heads...), nest(p.result(arrow(mark), e)))
		}
		heads = append(heads, text(arrow(mark)+" "))
	}
}

// let prints a chain of lets as the paper does, each on its own line and all in one column.
func (p *printer) let(e *syntax.Let) *layout {
	var parts []*layout
	for {
		decls := concat(text("let "), p.localDecls(e.Decls), p.below(e.In.Start))
		next, chained := e.Body.(*syntax.Let)
		if !chained {
			return group(align(concat(parts...), decls, line, text("in "), p.expr(e.Body)))
		}
		parts, e = append(parts, group(decls, line, text("in")), p.trailing(e.In.End), hardline, p.above(next.Span.Start)), next
	}
}

// conditional gives each branch of a chain of ifs its own line.
func (p *printer) conditional(e *syntax.If) *layout {
	var parts []*layout
	separator := line
	for {
		condition := concat(text("if "), p.expr(e.Cond))
		next, chained := e.Else.(*syntax.If)
		if chained {
			separator = hardline
		}
		end := e.Then.At().End
		parts = append(parts, condition, nest(p.result(" then", e.Then)), p.trailing(end), separator, p.aboveMark(p.tokenAfter(end)))
		if !chained || p.commentBefore(next.Span.Start) {
			return group(align(concat(parts...), nest(p.result("else", e.Else))))
		}
		parts, e = append(parts, text("else ")), next
	}
}

// match prints a case or a rec, with the arms at the current indentation.
func (p *printer) match(e *syntax.Case, subject *layout) *layout {
	word := "case "
	if e.Rec {
		word = "rec "
	}
	head := concat(text(word), subject, text(" of"))
	arm := func(a *syntax.Arm) row {
		var mark string
		if a.Arrow.File != nil {
			mark = arrow(a.Arrow)
		}
		r := p.rightSide(p.pattern(a.Pattern), mark, a.Body, p.result)
		if mark == "." {
			r.column = ""
		} else if r.column != "" {
			r.column = "->"
		}
		return r
	}
	if e.Braces {
		return group(head, line, bracketed(p, armMarks, e.Arms, e.Span.End, func(a *syntax.Arm) row {
			r := arm(a)
			r.tail = nest(r.tail)
			return r
		}))
	}
	return concat(head, hardline, block(p, e.Arms, arm))
}

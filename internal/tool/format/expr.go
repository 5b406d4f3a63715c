package format

import "rizzo2go/internal/ir/syntax"

func (p *printer) expr(e syntax.Expr) *layout {
	return p.commented(e, func() *layout { return p.bareExpr(e) })
}

func (p *printer) bareExpr(e syntax.Expr) *layout {
	switch e := e.(type) {
	case *syntax.Literal, *syntax.Var, *syntax.Prim:
		return leaf(e)
	case *syntax.OpFunc:
		return text("(" + p.symbolAfter(e.Span.Start+1, string(e.Op)) + ")")
	case *syntax.Apply:
		return p.apply(e)
	case *syntax.Binary:
		return p.chain(e)
	case *syntax.Negate:
		if _, twice := e.Operand.(*syntax.Negate); twice || p.commentBefore(e.Operand.At().Start) {
			return concat(text("- "), p.expr(e.Operand)) // -- would start a comment
		}
		return concat(text("-"), p.expr(e.Operand))
	case *syntax.Delay:
		return concat(text("delay "), p.expr(e.Body))
	case *syntax.Lambda, *syntax.Fix:
		return p.function(e)
	case *syntax.Let:
		return p.let(e)
	case *syntax.If:
		return p.conditional(e)
	case *syntax.Case:
		return align(nest(p.match(e, p.expr(e.Subject))))
	case *syntax.Tuple:
		return group(bracketed(p, roundMarks, e.Items, e.Span.End, plain(p.expr)))
	case *syntax.List:
		if l := p.filled(e); l != nil {
			return l
		}
		return group(bracketed(p, squareMarks, e.Items, e.Span.End, plain(p.expr)))
	case *syntax.Record:
		return group(align(source(e.Ctor), nest(line, group(bracketed(p, fieldMarks, e.Fields, e.Span.End, p.field)))))
	case *syntax.Update:
		record := concat(p.expr(e.Record), p.trailing(e.Record.At().End))
		return group(align(text("{ "), record, line, bracketed(p, updateMarks, e.Fields, e.Span.End, p.field)))
	case *syntax.Access:
		return concat(p.expr(e.Record), text("."), source(e.Field))
	case *syntax.Paren:
		return p.parenthesised(p.expr(e.Expr), e)
	case *syntax.Annotated:
		return p.annotated(p.expr(e.Expr), e.Type, e)
	}
	panic("format: a tree without errors has no other expression")
}

func (p *printer) field(f *syntax.FieldValue) row {
	return row{head: p.name(f.Name), tail: nest(p.result(" =", f.Value)), column: "="}
}

// apply keeps the words that open the arguments beside the function. If the whole does not fit, the rest go one to a line.
func (p *printer) apply(e *syntax.Apply) *layout {
	parts := []*layout{p.expr(e.Func)}
	end, opening := e.Func.At().End, true
	for _, arg := range e.Args {
		comment := p.trailing(end)
		l := p.expr(arg)
		if opening = opening && word(arg) && comment.width+l.width < unbounded; opening {
			parts = append(parts, comment, nest(group(line, l)))
		} else {
			parts = append(parts, comment, nest(line, l))
		}
		end = arg.At().End
	}
	return group(align(parts...))
}

func word(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Var, *syntax.Literal, *syntax.Prim, *syntax.OpFunc, *syntax.Access:
		return true
	}
	return false
}

// chain prints a run of operators of one precedence, with a possible break before each.
func (p *printer) chain(e *syntax.Binary) *layout {
	var operands []syntax.Expr
	var operators []*syntax.Binary
	var flatten func(syntax.Expr)
	flatten = func(part syntax.Expr) {
		b, ok := part.(*syntax.Binary)
		if !ok || b.Op.Precedence() != e.Op.Precedence() {
			operands = append(operands, part)
			return
		}
		flatten(b.Left)
		operators = append(operators, b)
		flatten(b.Right)
	}
	flatten(e)

	first, indented := p.expr(operands[0]), nest
	var rest []*layout
	for i, b := range operators {
		if endsInCase(operands[i]) {
			indented = concat // the operator must stand left of the arms to close their block
		}
		rest = append(rest, p.trailing(operands[i].At().End), line, p.aboveMark(b.OpSpan.Start), text(b.OpSpan.Text()+" "), p.expr(operands[i+1]))
	}
	return group(align(first, indented(rest...)))
}

// endsInCase need not look into a lambda, a let or an if, since no operator can follow those.
func endsInCase(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Binary:
		return endsInCase(e.Right)
	case *syntax.Negate:
		return endsInCase(e.Operand)
	case *syntax.Case:
		return true
	}
	return false
}

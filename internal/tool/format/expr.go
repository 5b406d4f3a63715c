package format

import "rizzo2go/front"

func (p *printer) expr(e front.Expr) *layout {
	return p.commented(e, func() *layout { return p.bareExpr(e) })
}

func (p *printer) bareExpr(e front.Expr) *layout {
	switch e := e.(type) {
	case *front.Literal, *front.Var, *front.Prim:
		return leaf(e)
	case *front.OpFunc:
		return text("(" + p.symbolAfter(e.Span.Start+1, string(e.Op)) + ")")
	case *front.Apply:
		return p.apply(e)
	case *front.Binary:
		return p.chain(e)
	case *front.Negate:
		if _, twice := e.Operand.(*front.Negate); twice || p.commentBefore(e.Operand.At().Start) {
			return concat(text("- "), p.expr(e.Operand)) // -- would start a comment
		}
		return concat(text("-"), p.expr(e.Operand))
	case *front.Delay:
		return concat(text("delay "), p.expr(e.Body))
	case *front.Lambda, *front.Fix:
		return p.function(e)
	case *front.Let:
		return p.let(e)
	case *front.If:
		return p.conditional(e)
	case *front.Case:
		return align(nest(p.match(e, p.expr(e.Subject))))
	case *front.Tuple:
		return group(bracketed(p, roundMarks, e.Items, e.Span.End, plain(p.expr)))
	case *front.List:
		if l := p.filled(e); l != nil {
			return l
		}
		return group(bracketed(p, squareMarks, e.Items, e.Span.End, plain(p.expr)))
	case *front.Record:
		return group(align(source(e.Ctor), nest(line, group(bracketed(p, fieldMarks, e.Fields, e.Span.End, p.field)))))
	case *front.Update:
		record := concat(p.expr(e.Record), p.trailing(e.Record.At().End))
		return group(align(text("{ "), record, line, bracketed(p, updateMarks, e.Fields, e.Span.End, p.field)))
	case *front.Access:
		return concat(p.expr(e.Record), text("."), source(e.Field))
	case *front.Paren:
		return p.parenthesised(p.expr(e.Expr), e)
	case *front.Annotated:
		return p.annotated(p.expr(e.Expr), e.Type, e)
	}
	panic("format: a tree without errors has no other expression")
}

func (p *printer) field(f *front.FieldValue) row {
	return row{head: p.name(f.Name), tail: nest(p.result(" =", f.Value)), column: "="}
}

// apply keeps the words that open the arguments beside the function. If the whole does not fit, the rest go one to a line.
func (p *printer) apply(e *front.Apply) *layout {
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

func word(e front.Expr) bool {
	switch e.(type) {
	case *front.Var, *front.Literal, *front.Prim, *front.OpFunc, *front.Access:
		return true
	}
	return false
}

// chain prints a run of operators of one precedence, with a possible break before each.
func (p *printer) chain(e *front.Binary) *layout {
	var operands []front.Expr
	var operators []*front.Binary
	var flatten func(front.Expr)
	flatten = func(part front.Expr) {
		b, ok := part.(*front.Binary)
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
func endsInCase(e front.Expr) bool {
	switch e := e.(type) {
	case *front.Binary:
		return endsInCase(e.Right)
	case *front.Negate:
		return endsInCase(e.Operand)
	case *front.Case:
		return true
	}
	return false
}

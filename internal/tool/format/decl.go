package format

import "rizzo2go/internal/ir/syntax"

func (p *printer) file() *layout {
	items := clauses(p.tree.Decls)
	rows := blockRows(p, items, p.item)
	if len(rows) == 0 {
		rest := p.below(len(p.src))
		return concat(rest.parts[min(1, len(rest.parts)):]...)
	}
	separateDefinitions(items, rows)
	return concat(table(rows), p.below(len(p.src)))
}

// clauses gives the items of a block of declarations, in which each clause is one.
func clauses(decls []syntax.Decl) []syntax.Node {
	var items []syntax.Node
	for _, d := range decls {
		if b, ok := d.(*syntax.Binding); ok {
			for _, c := range b.Clauses {
				items = append(items, c)
			}
		} else {
			items = append(items, d)
		}
	}
	return items
}

// separateDefinitions puts blank lines around each top-level definition of several lines, and none inside one.
func separateDefinitions(items []syntax.Node, rows []row) {
	setBreak := func(i int, separator *layout) {
		if 0 < i && i < len(rows) {
			rows[i].before = concat(separator, rows[i].before.parts[1])
		}
	}
	for start, end := 0, 1; start < len(items); start, end = end, end+1 {
		for name := definedName(items[start]); name != "" && end < len(items) && definedName(items[end]) == name; end++ {
			setBreak(end, hardline)
		}
		if end-start > 1 || rows[start].head.width+widthOf(rows[start].tail) > lineWidth {
			setBreak(start, blankLine)
			setBreak(end, blankLine)
		}
	}
}

func definedName(item syntax.Node) string {
	switch item := item.(type) {
	case *syntax.Signature:
		return item.Name.Text
	case *syntax.Clause:
		return item.Name.Text
	}
	return ""
}

func (p *printer) localDecls(decls []syntax.Decl) *layout { return block(p, clauses(decls), p.item) }

func (p *printer) item(item syntax.Node) row {
	switch d := item.(type) {
	case *syntax.Import:
		return row{head: p.importDecl(d)}
	case *syntax.Data:
		return row{head: p.data(d)}
	case *syntax.Alias:
		return row{head: typeHead("type", d.Name, d.Params), tail: after(" =", p.typ(d.Type)), column: "type"}
	case *syntax.Input:
		return row{head: text("input " + d.Name.Span.Text()), tail: after(" :", p.typ(d.Type)), column: "input"}
	case *syntax.Extern:
		signature := concat(text("extern "+d.Name.Span.Text()), p.scheme(d.Scheme))
		return row{head: group(signature, line, text("= "), p.expr(d.Target))}
	case *syntax.Signature:
		return row{head: text(d.Modifiers() + d.Name.Span.Text()), tail: p.scheme(d.Scheme)}
	case *syntax.Clause:
		return p.definition(concat(source(d.Name), p.arguments(d.Params)), d.Body, d.Where)
	case *syntax.PatternBinding:
		return p.definition(p.pattern(d.Pattern), d.Body, d.Where)
	}
	panic("format: a tree without errors has no other declaration")
}

// source is a leaf as its author spelt it.
func source(n syntax.Node) *layout { return text(n.At().Text()) }

// after puts body after a mark, on the next line if it does not fit.
func after(mark string, body *layout) *layout { return group(text(mark), line, body) }

func (p *printer) definition(head *layout, body syntax.Expr, where []syntax.Decl) row {
	result := p.result
	if len(where) > 0 { // a case must be indented further than the where
		result = func(mark string, e syntax.Expr) *layout { return after(mark, p.expr(e)) }
	}
	r := p.rightSide(head, " =", body, result)
	if end := body.At().End; len(where) > 0 {
		r.tail = concat(r.tail, p.trailing(end), hardline, p.above(p.tokenAfter(end)), text("where"), nest(hardline, p.localDecls(where)))
	}
	return r
}

// rightSide completes a clause or an arm. One guard stays beside the patterns, and several go under them.
func (p *printer) rightSide(head *layout, mark string, body syntax.Expr, result func(string, syntax.Expr) *layout) row {
	guarded, ok := body.(*syntax.Guarded)
	if !ok {
		return row{head: head, tail: result(mark, body), column: mark}
	}
	guard := func(g *syntax.Guard, result func(string, syntax.Expr) *layout) row {
		return p.rightSide(concat(text("| "), p.expr(g.Cond)), arrow(g.Mark), g.Body, result)
	}
	if first := guarded.Guards[0]; len(guarded.Guards) == 1 && !p.commentBefore(first.Span.Start) {
		r := guard(first, result)
		r.head = concat(head, space, r.head)
		return r
	}
	var comment *layout
	if start := guarded.Span.Start; p.commentBefore(start) && !p.startsLine(p.pending[0].Start) {
		comment = p.trailing(p.pending[0].Start)
	}
	rows := blockRows(p, guarded.Guards, func(g *syntax.Guard) row { return guard(g, p.result) })
	return row{head: head, tail: concat(comment, hardline, align(table(rows)))}
}

func (p *printer) importDecl(d *syntax.Import) *layout {
	head := "import " + d.Module.Span.Text()
	if d.As.Text != "" {
		head += " as " + d.As.Span.Text()
	}
	switch {
	case d.All:
		return text(head + " (..)")
	case len(d.Names) == 0:
		return text(head)
	}
	return after(head, group(bracketed(p, roundMarks, d.Names, d.Span.End, plain(p.name))))
}

func (p *printer) name(n syntax.Name) *layout {
	return p.commented(n, func() *layout { return source(n) })
}

func typeHead(word string, name syntax.Name, params []syntax.Name) *layout {
	parts := []*layout{text(word + " "), source(name)}
	for _, param := range params {
		parts = append(parts, space, source(param))
	}
	return concat(parts...)
}

func (p *printer) data(d *syntax.Data) *layout {
	head := typeHead("data", d.Name, d.Params)
	if first := d.Ctors[0]; len(d.Ctors) == 1 && first.Record && !p.commentBefore(first.Span.Start) {
		return concat(head, text(" = "), p.ctor(first))
	}
	rows := make([]row, len(d.Ctors))
	for i, c := range d.Ctors {
		mark, separator := "= ", line
		if i > 0 {
			mark, separator = "| ", p.breakBefore(c.Span.Start, line)
		}
		rows[i] = row{before: concat(separator, p.above(c.Span.Start)), head: concat(text(mark), nest(p.ctor(c))), column: "|"}
		if i < len(rows)-1 || table(rows).width == unbounded {
			rows[i].comment = p.trailing(c.Span.End)
		}
	}
	return group(head, table(rows))
}

func (p *printer) ctor(c *syntax.Ctor) *layout {
	if c.Record {
		declared := fieldMarks
		declared.documented = true
		return group(source(c.Name), line, bracketed(p, declared, c.Fields, c.Span.End, func(f *syntax.CtorField) row {
			return row{head: p.name(f.Name), tail: nest(after(" :", p.typ(f.Type))), column: ":"}
		}))
	}
	parts := []*layout{source(c.Name)}
	for _, f := range c.Fields {
		parts = append(parts, line, p.typ(f.Type))
		if f.Span.End < c.Span.End {
			parts = append(parts, p.trailing(f.Span.End))
		}
	}
	return group(parts...)
}

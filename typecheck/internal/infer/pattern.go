package infer

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

const patternNote = "A pattern's annotation can only use the type variables of an enclosing signature."

// checkPattern elaborates a pattern for a value of type t, and gives its variables their types.
func (c *checker) checkPattern(pattern syntax.Pattern, t *ty) typed.Pattern {
	span := pattern.At()
	node := c.node(span, t)
	switch p := pattern.(type) {
	case *syntax.PatParen:
		return c.checkPattern(p.Pattern, t)
	case *syntax.PatAnnotated:
		annotation := c.typeOf(p.Type, patternNote)
		c.expectPattern(span, annotation, t)
		return c.checkPattern(p.Pattern, annotation)
	case *syntax.PatName:
		if s := c.references[&p.Path.Name].symbol; s != nil && s.Kind != names.CtorSymbol {
			c.bindVariable(s, t)
			return &typed.PatAny{Node: node, Def: s.def}
		}
		return c.checkCtorPattern(p, t, nil)
	case *syntax.PatRecord:
		return c.checkRecordPattern(p, t, nil)
	case *syntax.PatLiteral:
		c.expectPattern(span, c.literalType(p.Value), t)
		if p.Value.Kind != syntax.UnitLiteral {
			return &typed.PatLiteral{Node: node, Value: constant(p.Value)}
		}
	case *syntax.PatTuple:
		shape := newType(typed.KindTuple, c.unknowns(len(p.Items))...)
		c.expectPattern(span, shape, t)
		return &typed.PatTuple{Node: node, Items: c.checkPatterns(p.Items, shape.args)}
	case *syntax.PatList:
		shape := c.builtin.list.of(c.unknown())
		c.expectPattern(span, shape, t)
		ctors := c.builtin.list.Ctors
		list := &typed.PatCtor{Node: node, Ctor: ctors[0]}
		for _, item := range slices.Backward(c.checkPatterns(p.Items, slices.Repeat(shape.args, len(p.Items)))) {
			list = &typed.PatCtor{Node: node, Ctor: ctors[1], Args: []typed.Pattern{item, list}}
		}
		return list
	case *syntax.PatSignal:
		return c.checkSignalPattern(p, t)
	}
	return &typed.PatAny{Node: node}
}

func (c *checker) checkPatterns(patterns []syntax.Pattern, types []*ty) []typed.Pattern {
	checked := make([]typed.Pattern, len(patterns))
	for i, p := range patterns {
		checked[i] = c.checkPattern(p, types[i])
	}
	return checked
}

// abandon gives the variables of patterns with an error a type that causes no other.
func (c *checker) abandon(node typed.Node, patterns ...syntax.Pattern) typed.Pattern {
	c.taint()
	for _, p := range patterns {
		c.checkPattern(p, brokenType())
	}
	return &typed.PatAny{Node: node}
}

func (c *checker) bindVariable(s *Symbol, t *ty) {
	if s.annotation != nil {
		c.expect(s.Span, t, goal{c.typeOf(s.annotation.Scheme.Type, patternNote), role{"`%s`", s.Name, 0}})
	}
	if s.typ != nil { // under where, it may have been mentioned already
		c.expect(s.Span, t, goal{s.typ, role{"`%s`", s.Name, 0}})
	}
	c.setType(s, nil, t)
}

// preferList makes t a list if one of the patterns that it meets is [], so that the blame for a mixture of that and
// x :: xs falls on the latter, whichever comes first.
func (c *checker) preferList(t *ty, rows int, pattern func(row int) syntax.Pattern) {
	for row := range rows {
		switch p := bareParens(pattern(row)).(type) {
		case *syntax.PatList:
		case *syntax.PatName:
			if s := c.references[&p.Path.Name].symbol; s == nil || s.data != c.builtin.list {
				continue
			}
		default:
			continue
		}
		if t.find().isUnknown() {
			c.unify(t, c.builtin.list.of(c.unknown()))
		}
		return
	}
}

func (c *checker) checkSignalPattern(p *syntax.PatSignal, t *ty) typed.Pattern {
	node, shape := c.node(p.Span, t), sig(c.unknown())
	if !c.expectPattern(p.Span, shape, t) {
		return c.abandon(node, p.Head, p.Tail)
	}
	head, tail := c.checkPattern(p.Head, shape.args[0]), bareParens(p.Tail)
	if nested, ok := tail.(*syntax.PatSignal); ok {
		d := c.errorf(nested.Span, "the tail of a signal has not arrived yet, so it cannot be taken apart")
		d.Hint = "bind it to a name, and match what arrives: `(\\(y :: ys) -> ...) |> xs`"
		return c.abandon(node, nested)
	}
	rest, ok := c.checkPattern(tail, later(shape)).(*typed.PatAny)
	if !ok { // no other pattern has the type Later, so there has been an error
		return c.abandon(node)
	}
	return &typed.PatSignal{Node: node, Head: head, Tail: rest}
}

func bareParens(p syntax.Pattern) syntax.Pattern {
	for {
		paren, ok := p.(*syntax.PatParen)
		if !ok {
			return p
		}
		p = paren.Pattern
	}
}

// fieldTypes matches a constructor against t and gives the types of its fields. If result is not nil, the pattern is an
// arm of a rec with that type, and each recursive position holds a pair.
func (c *checker) fieldTypes(s *Symbol, span diag.Span, t, result *ty) []*ty {
	c.typeWork -= copyWork * len(s.fields)
	shape := c.builtin.nat
	if s.data != nil {
		shape = s.data.of(c.unknowns(len(s.params))...)
	}
	if !c.expectPattern(span, shape, t) {
		return slices.Repeat([]*ty{brokenType()}, len(s.fields))
	}
	var pair func(*ty) *ty
	if result != nil {
		pair = func(part *ty) *ty {
			if part.kind == shape.kind && part.data == shape.data {
				return newType(typed.KindTuple, shape, result)
			}
			return nil
		}
	}
	types := make([]*ty, len(s.fields))
	for i, field := range s.fields {
		types[i] = c.substitute(field, s.params, shape.args, pair)
	}
	return types
}

func (c *checker) checkCtorPattern(p *syntax.PatName, t, result *ty) typed.Pattern {
	node, s := c.node(p.Span, t), c.references[&p.Path.Name].symbol
	if s == nil || c.exhausted(p.Span) {
		return c.abandon(node, p.Args...)
	}
	if len(p.Args) != len(s.fields) {
		d := c.errorf(p.Span, "the constructor `%s` has %s, but this pattern gives it %d", p.Path, count(len(s.fields), "field"), len(p.Args))
		if shadowed := c.builtin.names[valueSpace][s.Name]; shadowed != nil && len(shadowed.fields) == len(p.Args) {
			d.Hint = "it shadows the built-in constructor, which you can write as `Prelude." + s.Name + "`"
		} else if len(p.Args) == 0 {
			d.Hint = "a constructor with its fields needs brackets as a parameter, as in `f (just x) = ...`"
		}
		return c.abandon(node, p.Args...)
	}
	args := c.checkPatterns(p.Args, c.fieldTypes(s, p.Span, t, result))
	switch s {
	case c.builtin.zero:
		return &typed.PatLiteral{Node: node}
	case c.builtin.suc:
		return &typed.PatSuc{Node: node, Pred: args[0]}
	}
	return &typed.PatCtor{Node: node, Ctor: s.ctor, Args: args}
}

func (c *checker) checkRecordPattern(p *syntax.PatRecord, t, result *ty) typed.Pattern {
	node, s := c.node(p.Span, t), c.recordCtor(&p.Ctor)
	if s == nil || c.exhausted(p.Span) {
		for _, field := range p.Fields {
			c.abandon(node, field.Pattern)
		}
		return c.abandon(node)
	}
	types := c.fieldTypes(s, p.Span, t, result)
	args := make([]typed.Pattern, len(types))
	for _, field := range p.Fields {
		if i := c.claimField(s, field.Name, func(i int) bool { return args[i] != nil }); i >= 0 {
			args[i] = c.checkPattern(field.Pattern, types[i])
		} else {
			c.abandon(node, field.Pattern)
		}
	}
	for i, arg := range args {
		if arg == nil {
			args[i] = &typed.PatAny{Node: c.node(p.Span, types[i])}
		}
	}
	return &typed.PatCtor{Node: node, Ctor: s.ctor, Args: args}
}

// checkRecPattern elaborates the pattern of an arm of a rec on t that gives result.
func (c *checker) checkRecPattern(pattern syntax.Pattern, t, result *ty) typed.Pattern {
	switch p := bareParens(pattern).(type) {
	case *syntax.PatAny, *syntax.PatLiteral:
		return c.checkPattern(p, t)
	case *syntax.PatRecord:
		return c.checkRecordPattern(p, t, result)
	case *syntax.PatName:
		if s := c.references[&p.Path.Name].symbol; s == nil || s.Kind == names.CtorSymbol {
			return c.checkCtorPattern(p, t, result)
		}
	case *syntax.PatList:
		if len(p.Items) == 0 {
			return c.checkPattern(p, t)
		}
	}
	d := c.errorf(pattern.At(), "an arm of `rec` must start with a constructor, a number or `_`")
	d.Notes = []string{"Each recursive field then holds the pair (original, result), as in `cons x (rest, result)`."}
	return c.abandon(c.node(pattern.At(), t), pattern)
}

func (c *checker) checkRecSubject(span diag.Span, t *ty) {
	switch t = t.find(); {
	case t.broken:
	case t.data == nil:
		c.expect(span, t, goal{c.builtin.nat, role{format: "unless it has a data type, the subject of `rec`"}})
	case t.data.mutual != nil:
		d := c.errorf(span, "`rec` cannot take `%s` apart, since it is mutually recursive with `%s`", t.data.Name, t.data.mutual.Name)
		d.Hint = "write one function for each of the types, and let them call each other"
	}
}

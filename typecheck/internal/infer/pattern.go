package infer

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

const patternNote = "A pattern's annotation can only use the type variables of an enclosing signature."

// checkPattern elaborates a pattern for a value of type t, and gives its variables their types.
func (c *checker) checkPattern(pattern syntax.Pattern, t *model.Type) typed.Pattern {
	span := pattern.At()
	node := c.Node(span, t)
	switch p := pattern.(type) {
	case *syntax.PatParen:
		return c.checkPattern(p.Pattern, t)
	case *syntax.PatAnnotated:
		annotation := c.typeOf(p.Type, patternNote)
		c.ExpectPattern(span, annotation, t)
		return c.checkPattern(p.Pattern, annotation)
	case *syntax.PatName:
		if s := c.references[&p.Path.Name].symbol; s != nil && s.Kind != names.CtorSymbol {
			c.bindVariable(s, t)
			return &typed.PatAny{Node: node, Def: s.Def}
		}
		return c.checkCtorPattern(p, t, nil)
	case *syntax.PatRecord:
		return c.checkRecordPattern(p, t, nil)
	case *syntax.PatLiteral:
		c.ExpectPattern(span, c.literalType(p.Value), t)
		if p.Value.Kind != syntax.UnitLiteral {
			return &typed.PatLiteral{Node: node, Value: constant(p.Value)}
		}
	case *syntax.PatTuple:
		shape := model.NewType(typed.KindTuple, c.Unknowns(len(p.Items))...)
		c.ExpectPattern(span, shape, t)
		return &typed.PatTuple{Node: node, Items: c.checkPatterns(p.Items, shape.Args)}
	case *syntax.PatList:
		shape := c.Builtin.List.Of(c.Unknown())
		c.ExpectPattern(span, shape, t)
		ctors := c.Builtin.List.Ctors
		list := &typed.PatCtor{Node: node, Ctor: ctors[0]}
		for _, item := range slices.Backward(c.checkPatterns(p.Items, slices.Repeat(shape.Args, len(p.Items)))) {
			list = &typed.PatCtor{Node: node, Ctor: ctors[1], Args: []typed.Pattern{item, list}}
		}
		return list
	case *syntax.PatSignal:
		return c.checkSignalPattern(p, t)
	}
	return &typed.PatAny{Node: node}
}

func (c *checker) checkPatterns(patterns []syntax.Pattern, types []*model.Type) []typed.Pattern {
	checked := make([]typed.Pattern, len(patterns))
	for i, p := range patterns {
		checked[i] = c.checkPattern(p, types[i])
	}
	return checked
}

// abandon gives the variables of patterns with an error a type that causes no other.
func (c *checker) abandon(node typed.Node, patterns ...syntax.Pattern) typed.Pattern {
	c.Taint()
	for _, p := range patterns {
		c.checkPattern(p, model.BrokenType())
	}
	return &typed.PatAny{Node: node}
}

func (c *checker) bindVariable(s *model.Symbol, t *model.Type) {
	if s.Annotation != nil {
		c.Expect(s.Span, t, explain.Goal{Type: c.typeOf(s.Annotation.Scheme.Type, patternNote), Role: explain.Role{Format: "`%s`", Name: s.Name}})
	}
	if s.Typ != nil { // under where, it may have been mentioned already
		c.Expect(s.Span, t, explain.Goal{Type: s.Typ, Role: explain.Role{Format: "`%s`", Name: s.Name}})
	}
	c.setType(s, nil, t)
}

// preferList makes t a list if one of the patterns that it meets is [], so that the blame for a mixture of that and
// x :: xs falls on the latter, whichever comes first.
func (c *checker) preferList(t *model.Type, rows int, pattern func(row int) syntax.Pattern) {
	for row := range rows {
		switch p := bareParens(pattern(row)).(type) {
		case *syntax.PatList:
		case *syntax.PatName:
			if s := c.references[&p.Path.Name].symbol; s == nil || s.Data != c.Builtin.List {
				continue
			}
		default:
			continue
		}
		if t.Find().IsUnknown() {
			c.Unify(t, c.Builtin.List.Of(c.Unknown()))
		}
		return
	}
}

func (c *checker) checkSignalPattern(p *syntax.PatSignal, t *model.Type) typed.Pattern {
	node, shape := c.Node(p.Span, t), model.Sig(c.Unknown())
	if !c.ExpectPattern(p.Span, shape, t) {
		return c.abandon(node, p.Head, p.Tail)
	}
	head, tail := c.checkPattern(p.Head, shape.Args[0]), bareParens(p.Tail)
	if nested, ok := tail.(*syntax.PatSignal); ok {
		d := c.Errorf(nested.Span, "the tail of a signal has not arrived yet, so it cannot be taken apart")
		d.Hint = "bind it to a name, and match what arrives: `(\\(y :: ys) -> ...) |> xs`"
		return c.abandon(node, nested)
	}
	rest, ok := c.checkPattern(tail, model.Later(shape)).(*typed.PatAny)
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
func (c *checker) fieldTypes(s *model.Symbol, span diag.Span, t, result *model.Type) []*model.Type {
	c.TypeWork -= model.CopyWork * len(s.Fields)
	shape := c.Builtin.Nat
	if s.Data != nil {
		shape = s.Data.Of(c.Unknowns(len(s.Params))...)
	}
	if !c.ExpectPattern(span, shape, t) {
		return slices.Repeat([]*model.Type{model.BrokenType()}, len(s.Fields))
	}
	var pair func(*model.Type) *model.Type
	if result != nil {
		pair = func(part *model.Type) *model.Type {
			if part.Kind == shape.Kind && part.Data == shape.Data {
				return model.NewType(typed.KindTuple, shape, result)
			}
			return nil
		}
	}
	types := make([]*model.Type, len(s.Fields))
	for i, field := range s.Fields {
		types[i] = c.Substitute(field, s.Params, shape.Args, pair)
	}
	return types
}

func (c *checker) checkCtorPattern(p *syntax.PatName, t, result *model.Type) typed.Pattern {
	node, s := c.Node(p.Span, t), c.references[&p.Path.Name].symbol
	if s == nil || c.Exhausted(p.Span) {
		return c.abandon(node, p.Args...)
	}
	if len(p.Args) != len(s.Fields) {
		d := c.Errorf(p.Span, "the constructor `%s` has %s, but this pattern gives it %d", p.Path, explain.Count(len(s.Fields), "field"), len(p.Args))
		if shadowed := c.Builtin.Names[model.ValueSpace][s.Name]; shadowed != nil && len(shadowed.Fields) == len(p.Args) {
			d.Hint = "it shadows the built-in constructor, which you can write as `Prelude." + s.Name + "`"
		} else if len(p.Args) == 0 {
			d.Hint = "a constructor with its fields needs brackets as a parameter, as in `f (just x) = ...`"
		}
		return c.abandon(node, p.Args...)
	}
	mark := c.Mark()
	fields := c.fieldTypes(s, p.Span, t, result)
	c.ExplainShadowedCtor(s, len(p.Args), t, mark)
	args := c.checkPatterns(p.Args, fields)
	switch s {
	case c.Builtin.Zero:
		return &typed.PatLiteral{Node: node}
	case c.Builtin.Suc:
		return &typed.PatSuc{Node: node, Pred: args[0]}
	}
	return &typed.PatCtor{Node: node, Ctor: s.Ctor, Args: args}
}

func (c *checker) checkRecordPattern(p *syntax.PatRecord, t, result *model.Type) typed.Pattern {
	node, s := c.Node(p.Span, t), c.recordCtor(&p.Ctor)
	if s == nil || c.Exhausted(p.Span) {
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
			args[i] = &typed.PatAny{Node: c.Node(p.Span, types[i])}
		}
	}
	return &typed.PatCtor{Node: node, Ctor: s.Ctor, Args: args}
}

// checkRecPattern elaborates the pattern of an arm of a rec on t that gives result.
func (c *checker) checkRecPattern(pattern syntax.Pattern, t, result *model.Type) typed.Pattern {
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
	d := c.Errorf(pattern.At(), "an arm of `rec` must start with a constructor, a number or `_`")
	d.Notes = []string{"Each recursive field then holds the pair (original, result), as in `cons x (rest, result)`."}
	return c.abandon(c.Node(pattern.At(), t), pattern)
}

func (c *checker) checkRecSubject(span diag.Span, t *model.Type) {
	switch t = t.Find(); {
	case t.Broken:
	case t.Data == nil:
		c.Expect(span, t, explain.Goal{Type: c.Builtin.Nat, Role: explain.Role{Format: "unless it has a data type, the subject of `rec`"}})
	case t.Data.Mutual != nil:
		d := c.Errorf(span, "`rec` cannot take `%s` apart, since it is mutually recursive with `%s`", t.Data.Name, t.Data.Mutual.Name)
		d.Hint = "write one function for each of the types, and let them call each other"
	}
}

package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

func (c *checker) push(symbols ...*model.Symbol) {
	for _, s := range symbols {
		c.locals[s.Name] = append(c.locals[s.Name], s)
		c.localOrder = append(c.localOrder, s.Name)
	}
}

// popTo takes all but the first n locals out of scope.
func (c *checker) popTo(n int) {
	for _, name := range c.localOrder[n:] {
		if shadowed := c.locals[name]; len(shadowed) > 1 {
			c.locals[name] = shadowed[:len(shadowed)-1]
		} else {
			delete(c.locals, name)
		}
	}
	c.localOrder = c.localOrder[:n]
}

func (c *checker) lookupValue(name string) []*model.Symbol {
	if shadowed := c.locals[name]; len(shadowed) > 0 {
		return shadowed[len(shadowed)-1:]
	}
	return c.Scope.Lookup(model.ValueSpace, name)
}

// ctorNamed gives the constructor that a name means here, or nil if it means something else or nothing.
func (c *checker) ctorNamed(name string) *model.Symbol {
	for _, s := range c.lookupValue(name) {
		if s.Kind == names.CtorSymbol {
			return s
		}
	}
	return nil
}

func (c *checker) resolveClause(params []syntax.Pattern, where []syntax.Decl, body syntax.Expr) {
	outer := len(c.localOrder)
	c.push(c.resolvePatterns(params...)...)
	c.resolveWhere(where)
	c.resolveExpr(body)
	c.popTo(outer)
}

func (c *checker) resolveExprs(exprs ...syntax.Expr) {
	for _, e := range exprs {
		c.resolveExpr(e)
	}
}

func (c *checker) resolveExpr(expr syntax.Expr) {
	outer := len(c.localOrder)
	switch e := expr.(type) {
	case *syntax.Var:
		c.resolveVar(&e.Path)
	case *syntax.Apply:
		c.resolveExpr(e.Func)
		c.resolveExprs(e.Args...)
	case *syntax.Binary:
		c.resolveExprs(e.Left, e.Right)
	case *syntax.Negate:
		c.resolveExpr(e.Operand)
	case *syntax.Delay:
		c.resolveExpr(e.Body)
	case *syntax.Lambda:
		c.resolveClause(e.Params, nil, e.Body)
	case *syntax.Fix:
		c.push(c.newVariable(&e.Self))
		c.resolveExpr(e.Body)
	case *syntax.Let:
		c.resolveLet(e.Decls)
		c.resolveExpr(e.Body)
	case *syntax.If:
		c.resolveExprs(e.Cond, e.Then, e.Else)
	case *syntax.Case:
		c.resolveExpr(e.Subject)
		for _, arm := range e.Arms {
			c.resolveClause([]syntax.Pattern{arm.Pattern}, nil, arm.Body)
		}
	case *syntax.Guarded:
		for _, g := range e.Guards {
			c.resolveExprs(g.Cond, g.Body)
		}
	case *syntax.Tuple:
		c.resolveExprs(e.Items...)
	case *syntax.List:
		c.resolveExprs(e.Items...)
	case *syntax.Record:
		if name := e.Ctor.String(); c.Scope.Ctors(name) == nil && c.lookupValue(name) != nil {
			c.Errorf(e.Ctor.Span, "`%s` is not a constructor", name).Hint = fmt.Sprintf("to change its fields, write `{ %s | field = ... }`", name)
		} else {
			c.resolveCtor(&e.Ctor)
		}
		c.resolveFields(e.Fields)
	case *syntax.Update:
		c.resolveExpr(e.Record)
		c.resolveFields(e.Fields)
	case *syntax.Access:
		if !c.refuseGoSelector(e) {
			c.resolveExpr(e.Record)
		}
	case *syntax.Paren:
		c.resolveExpr(e.Expr)
	case *syntax.Annotated:
		c.resolveExpr(e.Expr)
	}
	c.popTo(outer)
}

// refuseGoSelector reports strings.ToUpper and the like, and says whether e is one.
func (c *checker) refuseGoSelector(e *syntax.Access) bool {
	v, ok := e.Record.(*syntax.Var)
	if !ok || v.Path.Module.Text != "" || !syntax.IsUpper(e.Field.Text) || c.lookupValue(v.Path.Name.Text) != nil {
		return false
	}
	if c.isMissing(v.Path.Name.Text) {
		c.Errorf(v.Span, "unknown name `%s`", v.Path.Name.Text).
			Hint = fmt.Sprintf("to call a pure Go function, declare it: `extern name : Type = %q`", e.Span.Text())
	}
	return true
}

func (c *checker) resolveFields(fields []*syntax.FieldValue) {
	for _, field := range fields {
		c.resolveExpr(field.Value)
	}
}

func (c *checker) newVariable(name *syntax.Name) *model.Symbol {
	s := c.newSymbol(*name, names.LocalSymbol, "")
	c.newDef(s)
	c.references[name] = reference{symbol: s}
	return s
}

func (c *checker) resolveVar(path *syntax.Path) {
	var s *model.Symbol
	if path.Module.Text != "" {
		s = c.qualified(model.ValueSpace, *path)
	} else if found := c.lookupValue(path.Name.Text); found != nil {
		s = c.choose(path.Name, found)
	} else if !c.askLookalike(path.Name.Text) && c.isMissing(path.Name.Text) {
		c.Errorf(path.Span, "unknown name `%s`", path.Name.Text).Hint = c.nameHint(path.Name.Text)
	}
	if s == nil || s.Broken {
		return
	}
	b := c.bindings[s]
	ref := reference{symbol: s, binding: b}
	if b != nil && b.lookalike != nil && b.block.current != b {
		b.lookalike.called = true
	}
	if b != nil && b.block.current != nil {
		ref.from = b.block.current
		ref.from.mentions = append(ref.from.mentions, b.index)
	}
	c.references[&path.Name] = ref
}

func (c *checker) nameHint(name string) string {
	switch {
	case slices.Contains(c.unfinished, name):
		return "a `let` without parameters cannot mention itself; give it a parameter, or define it under `where`"
	case c.Scope.Lookup(model.TypeSpace, name) != nil:
		if s := c.Scope.Lookup(model.TypeSpace, name)[0]; len(s.Members) > 0 {
			return fmt.Sprintf("`%s` is a type; its values are made with a constructor such as `%s`", name, s.Members[0].Name)
		}
		return fmt.Sprintf("`%s` is a type; an annotation has one colon, as in `(x : %s)`", name, name)
	case c.Scope.Records[name] != nil:
		return fmt.Sprintf("`%s` is a field; read it from a record `r` with `r.%s`", name, name)
	}
	return cmp.Or(explain.ForeignHint(name), c.Elsewhere(model.ValueSpace, name), c.DidYouMean(name, "", func() []string {
		primitives := []string{"chan", "delay", "head", "never", "select", "tail", "wait", "watch"}
		return slices.Concat(slices.Sorted(maps.Keys(c.locals)), c.Scope.Names(model.ValueSpace), primitives)
	}))
}

// resolveCtor resolves a name that can only be a constructor.
func (c *checker) resolveCtor(path *syntax.Path) {
	var s *model.Symbol
	name := path.Name.Text
	if path.Module.Text != "" {
		if s = c.qualified(model.ValueSpace, *path); s != nil && s.Kind != names.CtorSymbol && !s.Broken {
			c.Errorf(path.Span, "`%s` is not a constructor", path)
			return
		}
	} else if found := c.Scope.Ctors(name); found != nil {
		s = c.choose(path.Name, found)
	} else if c.isMissing(name) {
		c.Errorf(path.Span, "unknown constructor `%s`", name).Hint = c.CtorHint(name)
	}
	if s != nil && !s.Broken {
		c.references[&path.Name] = reference{symbol: s}
	}
}

// resolvePatterns gives the variables that the patterns bind together, without bringing them into scope.
func (c *checker) resolvePatterns(patterns ...syntax.Pattern) []*model.Symbol {
	var vars []*model.Symbol
	seen := map[string]bool{}
	var walk func(...syntax.Pattern)
	walk = func(patterns ...syntax.Pattern) {
		for _, pattern := range patterns {
			switch p := pattern.(type) {
			case *syntax.PatName:
				name := p.Path.Name.Text
				ctor := c.ctorNamed(name)
				if len(p.Args) > 0 || p.Path.Module.Text != "" || syntax.IsUpper(name) || ctor != nil && len(ctor.Fields) == 0 {
					c.resolveCtor(&p.Path)
					walk(p.Args...)
					continue
				}
				s := c.newVariable(&p.Path.Name)
				if ctor != nil {
					c.Errorf(p.Span, "`%s` is a constructor with %s, so it cannot name a variable", name, explain.Count(len(ctor.Fields), "field")).
						Hint = fmt.Sprintf("choose another name, such as `%s'`; or to match the constructor, put it in brackets with its fields", name)
					s.Broken = true
				}
				if seen[name] {
					c.Errorf(p.Span, "`%s` is bound twice in this pattern", name).Hint = "give each its own name, and compare them with `==`"
					continue
				}
				vars, seen[name] = append(vars, s), true
			case *syntax.PatRecord:
				c.resolveCtor(&p.Ctor)
				for _, field := range p.Fields {
					if pun, ok := field.Pattern.(*syntax.PatName); ok && pun.Span == field.Name.Span && !seen[field.Name.Text] {
						vars, seen[field.Name.Text] = append(vars, c.newVariable(&pun.Path.Name)), true // even if a constructor has the name
					} else {
						walk(field.Pattern)
					}
				}
			case *syntax.PatTuple:
				walk(p.Items...)
			case *syntax.PatList:
				walk(p.Items...)
			case *syntax.PatSignal:
				walk(p.Head, p.Tail)
			case *syntax.PatParen:
				walk(p.Pattern)
			case *syntax.PatAnnotated:
				walk(p.Pattern)
			}
		}
	}
	walk(patterns...)
	return vars
}

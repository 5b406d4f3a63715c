package infer

import (
	"cmp"
	"fmt"
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
)

func paramsOf(vars []*model.Symbol) []*model.Type {
	var params []*model.Type
	for _, s := range vars {
		params = append(params, s.Typ)
	}
	return params
}

// newTypeVar brings a type variable into scope. It belongs to the definition that is about to be checked.
func (c *checker) newTypeVar(name syntax.Name) *model.Symbol {
	s := c.newSymbol(name, names.TypeVarSymbol, "")
	s.Typ = model.NewParam(name.Text, c.Level+1)
	c.typeVars = append(c.typeVars, s)
	return s
}

func (c *checker) typeVar(name string) *model.Symbol {
	for _, s := range slices.Backward(c.typeVars) {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// schemeOf reads a signature. vars are its type variables, other than those of the enclosing signatures.
func (c *checker) schemeOf(scheme syntax.Scheme) (vars []*model.Symbol, t *model.Type) {
	outer := len(c.typeVars)
	t = c.typeOf(scheme.Type, "")
	vars = slices.Clone(c.typeVars[outer:])
	for _, constraint := range scheme.Constraints {
		bit := slices.Index(model.ClassNames, constraint.Class.Text)
		s := c.typeVar(constraint.Var.Text)
		if s != nil {
			c.use(constraint.Var, s)
		}
		switch {
		case bit < 0:
			c.Errorf(constraint.Class.Span, "unknown constraint `%s`", constraint.Class.Text).
				Hint = "the constraints are `Eq`, `Ord`, `Num`, `Append` and `Data`; `show` needs `Eq`"
			t = model.BrokenType()
		case s == nil:
			if !t.Broken {
				c.Errorf(constraint.Var.Span, "`%s` is not a type variable of this signature", constraint.Var.Text)
			}
		case slices.Contains(vars, s):
			s.Typ.Classes |= 1 << bit
		case s.Typ.Classes.Implied()&(1<<bit) == 0:
			c.Errorf(constraint.Span, "`%s` belongs to the signature on line %d", s.Name, s.Span.Line()).
				Hint = "put the constraint there"
			s.Typ.Classes |= 1 << bit
		}
	}
	c.typeVars = c.typeVars[:outer]
	return vars, t
}

// typeOf reads a type. A type variable that is not in scope is an error that closed explains, or if closed is "", it
// comes into scope.
func (c *checker) typeOf(written syntax.Type, closed string) *model.Type {
	t := c.readType(written, closed)
	if c.Visit(t, func(*model.Type) {}) > model.MaxTypeSize {
		c.TooLarge(written.At())
		return model.BrokenType()
	}
	return t
}

func (c *checker) readType(written syntax.Type, closed string) *model.Type {
	switch t := written.(type) {
	case *syntax.TypeParen:
		return c.readType(t.Type, closed)
	case *syntax.TypeFunc:
		return model.FuncType(c.readType(t.From, closed), c.readType(t.To, closed))
	case *syntax.TypeSum:
		return c.Builtin.Sum.Of(c.readType(t.Left, closed), c.readType(t.Right, closed))
	case *syntax.TypeTuple:
		return model.NewType(typed.KindTuple, c.readTypes(t.Items, closed)...)
	case *syntax.TypeName:
		return c.applyTypeName(t, closed)
	}
	c.Taint()
	return model.BrokenType()
}

func (c *checker) readTypes(written []syntax.Type, closed string) []*model.Type {
	types := make([]*model.Type, len(written))
	for i, t := range written {
		types[i] = c.readType(t, closed)
	}
	return types
}

func (c *checker) applyTypeName(t *syntax.TypeName, closed string) *model.Type {
	s := c.resolveType(t.Path, closed)
	if s != nil && s.AliasDecl != nil {
		c.readAlias(s, t.Path.Name)
	}
	if s == nil || s.Typ == nil || c.Exhausted(t.Span) {
		c.Taint()
		c.readTypes(t.Args, closed)
		return model.BrokenType()
	}
	if len(t.Args) != len(s.Params) {
		d := c.Errorf(t.Span, "`%s` takes %s, but is given %d", t.Path, explain.Count(len(s.Params), "type argument"), len(t.Args))
		if len(s.Params) > 0 && len(t.Args) > len(s.Params) {
			d.Hint = "an argument with arguments of its own needs brackets, as in `Later (Sig Int)`"
		}
		return model.BrokenType()
	}
	args := c.readTypes(t.Args, closed)
	result := c.Substitute(s.Typ, s.Params, args, nil)
	if s.AliasDecl == nil || result.Kind == typed.KindVar {
		return result
	}
	return &model.Type{Kind: result.Kind, Args: result.Args, Data: result.Data, Alias: &model.AliasUse{Name: t.Path.String(), Args: args}}
}

// resolveType gives what a name in a type means, or nil after reporting why it means nothing.
func (c *checker) resolveType(path syntax.Path, closed string) *model.Symbol {
	name := path.Name
	if path.Module.Text != "" {
		return c.qualified(model.TypeSpace, path)
	}
	if s := c.typeVar(name.Text); s != nil {
		c.use(name, s)
		return s
	}
	if written := name.Span.Text(); written != name.Text { // 1 or one of the paper's symbols, which nothing shadows
		if s := c.Builtin.Names[model.TypeSpace][name.Text]; s != nil {
			return s
		}
	}
	if found := c.Scope.Lookup(model.TypeSpace, name.Text); found != nil {
		return c.choose(name, found)
	}
	if explain.IsTypeVarName(name.Text) {
		if closed == "" {
			return c.newTypeVar(name)
		}
		c.Errorf(name.Span, "the type variable `%s` is not in scope", name.Text).Notes = []string{closed}
		return nil
	}
	// A standard module's type of its own name, such as Map, needs no qualifier.
	if load.IsStd(name.Text) && c.StdDeclares(name.Text, model.TypeSpace, name.Text) {
		if m := c.moduleNamed(name); m != nil {
			return c.member(m, model.TypeSpace, name)
		}
		return nil
	}
	if c.isMissing(name.Text) {
		c.Errorf(name.Span, "unknown type `%s`", name.Text).Hint = c.TypeHint(name.Text)
	}
	return nil
}

// readAlias reads the definition of an alias the first time that it is needed.
func (c *checker) readAlias(s *model.Symbol, use syntax.Name) {
	if s.Expanding {
		c.Errorf(use.Span, "the alias `%s` is defined in terms of itself", s.Name).Hint = "a recursive type is declared with `data`"
		s.Typ = model.BrokenType()
	}
	if s.Typ != nil {
		return
	}
	outer := c.typeVars
	c.typeVars, s.Expanding = nil, true
	s.Params = paramsOf(c.declareParams(s.AliasDecl.Params))
	t := c.typeOf(s.AliasDecl.Type, paramsNote(s.Name))
	s.Typ = cmp.Or(s.Typ, t)
	c.typeVars, s.Expanding = outer, false
}

func paramsNote(typeName string) string {
	return fmt.Sprintf("The type variables of `%s` are listed between its name and the `=`.", typeName)
}

// declareParams brings the parameters of a type into scope, where no other type variable is.
func (c *checker) declareParams(names []syntax.Name) []*model.Symbol {
	c.typeVars = nil
	for _, name := range names {
		switch {
		case c.typeVar(name.Text) != nil:
			c.Errorf(name.Span, "the parameter `%s` is listed twice", name.Text)
		case !explain.IsTypeVarName(name.Text):
			c.Errorf(name.Span, "`%s` cannot be a type variable", name.Text).
				Hint = "a type variable is one capital letter and any digits, such as `A` or `B2`"
		}
		c.newTypeVar(name)
	}
	return c.typeVars
}

package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/load"
)

// isTypeVarName accepts one capital letter and any digits.
func isTypeVarName(name string) bool {
	first, size := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && strings.TrimFunc(name[size:], unicode.IsNumber) == ""
}

func paramsOf(vars []*Symbol) []*ty {
	var params []*ty
	for _, s := range vars {
		params = append(params, s.typ)
	}
	return params
}

// newTypeVar brings a type variable into scope. It belongs to the definition that is about to be checked.
func (c *checker) newTypeVar(name syntax.Name) *Symbol {
	s := c.newSymbol(name, names.TypeVarSymbol, "")
	s.typ = newParam(name.Text, c.level+1)
	c.typeVars = append(c.typeVars, s)
	return s
}

func (c *checker) typeVar(name string) *Symbol {
	for _, s := range slices.Backward(c.typeVars) {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// schemeOf reads a signature. vars are its type variables, other than those of the enclosing signatures.
func (c *checker) schemeOf(scheme syntax.Scheme) (vars []*Symbol, t *ty) {
	outer := len(c.typeVars)
	t = c.typeOf(scheme.Type, "")
	vars = slices.Clone(c.typeVars[outer:])
	for _, constraint := range scheme.Constraints {
		bit := slices.Index(classNames, constraint.Class.Text)
		s := c.typeVar(constraint.Var.Text)
		if s != nil {
			c.use(constraint.Var, s)
		}
		switch {
		case bit < 0:
			c.errorf(constraint.Class.Span, "unknown constraint `%s`", constraint.Class.Text).
				Hint = "the constraints are `Eq`, `Ord`, `Num` and `Append`; `show` needs `Eq`"
			t = brokenType()
		case s == nil:
			if !t.broken {
				c.errorf(constraint.Var.Span, "`%s` is not a type variable of this signature", constraint.Var.Text)
			}
		case slices.Contains(vars, s):
			s.typ.classes |= 1 << bit
		case s.typ.classes.implied()&(1<<bit) == 0:
			c.errorf(constraint.Span, "`%s` belongs to the signature on line %d", s.Name, s.Span.Line()).
				Hint = "put the constraint there"
			s.typ.classes |= 1 << bit
		}
	}
	c.typeVars = c.typeVars[:outer]
	return vars, t
}

// typeOf reads a type. A type variable that is not in scope is an error that closed explains, or if closed is "", it
// comes into scope.
func (c *checker) typeOf(written syntax.Type, closed string) *ty {
	t := c.readType(written, closed)
	if c.visit(t, func(*ty) {}) > maxTypeSize {
		c.tooLarge(written.At())
		return brokenType()
	}
	return t
}

func (c *checker) readType(written syntax.Type, closed string) *ty {
	switch t := written.(type) {
	case *syntax.TypeParen:
		return c.readType(t.Type, closed)
	case *syntax.TypeFunc:
		return funcType(c.readType(t.From, closed), c.readType(t.To, closed))
	case *syntax.TypeSum:
		return c.builtin.sum.of(c.readType(t.Left, closed), c.readType(t.Right, closed))
	case *syntax.TypeTuple:
		return newType(typed.KindTuple, c.readTypes(t.Items, closed)...)
	case *syntax.TypeName:
		return c.applyTypeName(t, closed)
	}
	c.taint()
	return brokenType()
}

func (c *checker) readTypes(written []syntax.Type, closed string) []*ty {
	types := make([]*ty, len(written))
	for i, t := range written {
		types[i] = c.readType(t, closed)
	}
	return types
}

func (c *checker) applyTypeName(t *syntax.TypeName, closed string) *ty {
	s := c.resolveType(t.Path, closed)
	if s != nil && s.aliasDecl != nil {
		c.readAlias(s, t.Path.Name)
	}
	if s == nil || s.typ == nil || c.exhausted(t.Span) {
		c.taint()
		c.readTypes(t.Args, closed)
		return brokenType()
	}
	if len(t.Args) != len(s.params) {
		d := c.errorf(t.Span, "`%s` takes %s, but is given %d", t.Path, count(len(s.params), "type argument"), len(t.Args))
		if len(s.params) > 0 && len(t.Args) > len(s.params) {
			d.Hint = "an argument with arguments of its own needs brackets, as in `Later (Sig Int)`"
		}
		return brokenType()
	}
	args := c.readTypes(t.Args, closed)
	result := c.substitute(s.typ, s.params, args, nil)
	if s.aliasDecl == nil || result.kind == typed.KindVar {
		return result
	}
	return &ty{kind: result.kind, args: result.args, data: result.data, alias: &aliasUse{t.Path.String(), args}}
}

func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// resolveType gives what a name in a type means, or nil after reporting why it means nothing.
func (c *checker) resolveType(path syntax.Path, closed string) *Symbol {
	name := path.Name
	if path.Module.Text != "" {
		return c.qualified(typeSpace, path)
	}
	if s := c.typeVar(name.Text); s != nil {
		c.use(name, s)
		return s
	}
	if written := name.Span.Text(); written != name.Text { // 1 or one of the paper's symbols, which nothing shadows
		if s := c.builtin.names[typeSpace][name.Text]; s != nil {
			return s
		}
	}
	if found := c.scope.lookup(typeSpace, name.Text); found != nil {
		return c.choose(name, found)
	}
	if isTypeVarName(name.Text) {
		if closed == "" {
			return c.newTypeVar(name)
		}
		c.errorf(name.Span, "the type variable `%s` is not in scope", name.Text).Notes = []string{closed}
		return nil
	}
	// A standard module's type of its own name, such as Map, needs no qualifier.
	if load.IsStd(name.Text) && c.stdDeclares(name.Text, typeSpace, name.Text) {
		if m := c.moduleNamed(name); m != nil {
			return c.member(m, typeSpace, name)
		}
		return nil
	}
	if c.isMissing(name.Text) {
		c.errorf(name.Span, "unknown type `%s`", name.Text).Hint = c.typeHint(name.Text)
	}
	return nil
}

func (c *checker) typeHint(name string) string {
	if ours, ok := foreignTypes[name]; ok {
		return fmt.Sprintf("did you mean `%s`?", ours)
	}
	if upper := strings.ToUpper(name); isTypeVarName(upper) {
		return fmt.Sprintf("a type variable is a capital letter: `%s`", upper)
	}
	return cmp.Or(
		c.elsewhere(typeSpace, name),
		c.didYouMean(name, "", func() []string { return c.scope.names(typeSpace) }),
		"declare it with `data` or `type`; a type variable is one capital letter, such as `A` or `B2`")
}

// readAlias reads the definition of an alias the first time that it is needed.
func (c *checker) readAlias(s *Symbol, use syntax.Name) {
	if s.expanding {
		c.errorf(use.Span, "the alias `%s` is defined in terms of itself", s.Name).Hint = "a recursive type is declared with `data`"
		s.typ = brokenType()
	}
	if s.typ != nil {
		return
	}
	outer := c.typeVars
	c.typeVars, s.expanding = nil, true
	s.params = paramsOf(c.declareParams(s.aliasDecl.Params))
	t := c.typeOf(s.aliasDecl.Type, paramsNote(s.Name))
	s.typ = cmp.Or(s.typ, t)
	c.typeVars, s.expanding = outer, false
}

func paramsNote(typeName string) string {
	return fmt.Sprintf("The type variables of `%s` are listed between its name and the `=`.", typeName)
}

// declareParams brings the parameters of a type into scope, where no other type variable is.
func (c *checker) declareParams(names []syntax.Name) []*Symbol {
	c.typeVars = nil
	for _, name := range names {
		switch {
		case c.typeVar(name.Text) != nil:
			c.errorf(name.Span, "the parameter `%s` is listed twice", name.Text)
		case !isTypeVarName(name.Text):
			c.errorf(name.Span, "`%s` cannot be a type variable", name.Text).
				Hint = "a type variable is one capital letter and any digits, such as `A` or `B2`"
		}
		c.newTypeVar(name)
	}
	return c.typeVars
}

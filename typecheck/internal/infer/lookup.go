package infer

import (
	"fmt"
	"maps"
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
)

func (c *checker) newSymbol(name syntax.Name, kind names.SymbolKind, doc string) *model.Symbol {
	s := &model.Symbol{Name: name.Text, Kind: kind, Module: c.Module, Span: name.Span, Doc: doc}
	c.use(name, s)
	return s
}

func (c *checker) use(name syntax.Name, s *model.Symbol) {
	c.Module.Uses = append(c.Module.Uses, model.Use{Span: name.Span, Symbol: s})
}

// isMissing reports whether a name that means nothing deserves an error. It does not if it might have come from an import
// that failed, or a declaration that could not be read.
func (c *checker) isMissing(name string) bool {
	return !c.Scope.Incomplete && c.IsNews(name) && (c.Errors > explain.MaxErrors || !c.Sources.MayHaveLost(c.Module.File, name))
}

// choose records the use of the one symbol that a name means, and reports a name that means several.
func (c *checker) choose(name syntax.Name, found []*model.Symbol) *model.Symbol {
	if found = c.preferOwnModules(found); len(found) > 1 {
		first, second := c.Scope.Qualifier(found[0].Module), c.Scope.Qualifier(found[1].Module)
		c.Errorf(name.Span, "`%s` is ambiguous: it is imported from both `%s` and `%s`", name.Text, first, second).
			Hint = fmt.Sprintf("write `%s.%s` or `%s.%s`", first, name.Text, second, name.Text)
		return nil
	}
	c.use(name, found[0])
	return found[0]
}

// preferOwnModules drops what only came with all of a standard module, if one of the program's modules gives the name
// too. Otherwise a name that the library gains would break programs.
func (c *checker) preferOwnModules(found []*model.Symbol) []*model.Symbol {
	if len(found) < 2 || !slices.ContainsFunc(found, func(s *model.Symbol) bool { return !s.Module.Std }) {
		return found
	}
	return slices.DeleteFunc(slices.Clone(found), func(s *model.Symbol) bool {
		return s.Module.Std && !slices.ContainsFunc(c.listed, func(use model.Use) bool { return use.Symbol == s })
	})
}

// moduleNamed gives the imported or standard module of that name, or reports why there is none and gives nil.
func (c *checker) moduleNamed(name syntax.Name) *model.Module {
	switch _, known := c.Scope.Modules[name.Text]; {
	case known:
	case load.IsStd(name.Text):
		c.addModule(name.Text, c.useModule(c.Sources.Std(name.Text), name))
	default:
		c.unknownModule(name)
	}
	return c.Scope.Modules[name.Text]
}

// qualified resolves Module.name, or reports why it cannot and gives nil.
func (c *checker) qualified(in model.Space, path syntax.Path) *model.Symbol {
	m := c.moduleNamed(path.Module)
	if m == nil {
		return nil
	}
	c.use(path.Module, m.Scope.Self)
	return c.member(m, in, path.Name)
}

// member resolves a public name of another module, or reports why it cannot and gives nil.
func (c *checker) member(m *model.Module, in model.Space, name syntax.Name) *model.Symbol {
	s := m.Scope.Public(in, name.Text)
	if s == nil && m.Scope == c.Scope.Prelude { // so that a built-in name can be reached when it is shadowed
		s = c.Builtin.Names[in][name.Text]
	}
	if s != nil {
		c.use(name, s)
		return s
	}
	if m.Scope.Own[in][name.Text] != nil {
		c.Errorf(name.Span, "`%s` is private to the module `%s`", name.Text, m.Name).
			Notes = []string{"A name that starts with `_` can only be used in its own file."}
		return nil
	}
	d := c.Errorf(name.Span, "the module `%s` has no %s`%s`", m.Name, map[model.Space]string{model.TypeSpace: "type "}[in], name.Text)
	switch d.Hint = explain.ForeignHint(m.Name + "." + name.Text); {
	case d.Hint != "":
	case len(c.Scope.Lookup(in, name.Text)) == 1:
		d.Hint = fmt.Sprintf("write `%s` without a qualifier", name.Text)
	default:
		d.Hint = c.DidYouMean(name.Text, c.Scope.Qualifier(m)+".", func() []string { return m.Scope.PublicNames(in) })
	}
	return nil
}

func (c *checker) unknownModule(name syntax.Name) {
	d := c.Errorf(name.Span, "unknown module `%s`", name.Text)
	renamed := slices.IndexFunc(c.Module.Syntax.Decls, func(decl syntax.Decl) bool {
		d, ok := decl.(*syntax.Import)
		return ok && d.Module.Text == name.Text
	})
	if renamed >= 0 {
		d.Hint = fmt.Sprintf("this file imports it as `%s`", c.Module.Syntax.Decls[renamed].(*syntax.Import).As.Text)
	} else if !c.Sources.HasSibling(c.Module.File, name.Text) {
		d.Hint = c.DidYouMean(name.Text, "", func() []string {
			return append(slices.Sorted(maps.Keys(c.Scope.Modules)), load.StdModules()...)
		})
		if ours := explain.ForeignTypes[name.Text]; load.IsStd(ours) {
			d.Hint = fmt.Sprintf("did you mean `%s`?", ours)
		}
	}
	if d.Hint == "" {
		d.Hint = fmt.Sprintf("to use %s.rizzo beside this file, add `import %s`", name.Text, name.Text)
	}
	c.Scope.Modules[name.Text] = nil
}

package infer

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
)

// useModule gives the checked form of a file that name stands for, or nil after reporting a cycle.
func (c *checker) useModule(f *load.File, name syntax.Name) *model.Module {
	m := c.checked[f]
	if m == nil {
		return c.checkModule(f).Module
	}
	start := slices.Index(c.waiting, m)
	if start < 0 {
		return m
	}
	if m == c.Module {
		c.Errorf(name.Span, "the module `%s` cannot use itself", name.Text).Hint = "a file's own names need no import or qualifier"
		return nil
	}
	cycle := []string{name.Text}
	for _, waiting := range c.waiting[start+1:] {
		cycle = append(cycle, waiting.Label)
	}
	c.Errorf(name.Span, "modules import each other in a cycle: %s -> %s", strings.Join(cycle, " -> "), name.Text).
		Hint = "move what they share into a module of its own"
	return nil
}

// addModule makes a module's qualified names and record fields available. m is nil if it could not be loaded.
func (c *checker) addModule(qualifier string, m *model.Module) {
	if _, known := c.Scope.Modules[qualifier]; known {
		return
	}
	c.Scope.Modules[qualifier] = m
	if m == nil {
		return
	}
	for _, s := range m.Symbols {
		if s.Data != nil && len(s.Members) == len(s.Data.Constructors) {
			c.Scope.AddRecords(s.Data)
		}
	}
}

func (c *checker) declareImport(decl *syntax.Import) {
	var m *model.Module
	if target := c.Module.Imports[decl]; target.File == nil {
		c.Report(target.Problem)
	} else {
		m = c.useModule(target.File, decl.Module)
	}
	qualifier := decl.Qualifier()
	if other := c.Scope.Modules[qualifier.Text]; m != nil && other != nil && other != m {
		c.Errorf(qualifier.Span, "`%s` already names another module in this file", qualifier.Text).
			Hint = fmt.Sprintf("give this one another name: `import %s as Other%s`", decl.Module.Span.Text(), qualifier.Text)
		c.Scope.Modules[qualifier.Text] = nil
	}
	c.addModule(qualifier.Text, m)
	if m == nil {
		c.Scope.Incomplete = c.Scope.Incomplete || decl.All || len(decl.Names) > 0
		return
	}
	c.use(decl.Module, m.Scope.Self)
	if decl.As.Text != "" {
		c.use(decl.As, m.Scope.Self)
	}
	if decl.All {
		for _, s := range m.Symbols {
			c.Scope.AddImport(s)
		}
	}
	for _, name := range decl.Names {
		found := false
		for in := range model.Spaces {
			if s := m.Scope.Public(in, name.Text); s != nil {
				found = true
				c.use(name, s)
				c.Scope.AddImport(s)
				c.listed = append(c.listed, model.Use{Span: name.Span, Symbol: s})
			}
		}
		if !found {
			in := model.ValueSpace
			if syntax.IsUpper(name.Text) {
				in = model.TypeSpace
			}
			if c.member(m, in, name) == nil {
				c.Scope.Imported[in][name.Text] = []*model.Symbol{{Name: name.Text, Module: m, Meaning: model.Meaning{Broken: true}}}
			}
		}
	}
}

// checkListedImports refuses a name that the file both asks for and declares.
func (c *checker) checkListedImports() {
	for _, use := range c.listed {
		if own := c.Scope.Own[use.Symbol.Space()][use.Symbol.Name]; own != nil && own != use.Symbol {
			c.Errorf(use.Span, "`%s` is imported here, and also declared on line %d", own.Name, own.Span.Line()).
				Hint = fmt.Sprintf("leave it out of the import, and write `%s.%s`", c.Scope.Qualifier(use.Symbol.Module), own.Name)
		}
	}
}

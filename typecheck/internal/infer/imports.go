package infer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/load"
)

// useModule gives the checked form of a file that name stands for, or nil after reporting a cycle.
func (c *checker) useModule(f *load.File, name syntax.Name) *Module {
	m := c.checked[f]
	if m == nil {
		return c.checkModule(f).module
	}
	start := slices.Index(c.waiting, m)
	if start < 0 {
		return m
	}
	if m == c.module {
		c.errorf(name.Span, "the module `%s` cannot use itself", name.Text).Hint = "a file's own names need no import or qualifier"
		return nil
	}
	cycle := []string{name.Text}
	for _, waiting := range c.waiting[start+1:] {
		cycle = append(cycle, waiting.Label)
	}
	c.errorf(name.Span, "modules import each other in a cycle: %s -> %s", strings.Join(cycle, " -> "), name.Text).
		Hint = "move what they share into a module of its own"
	return nil
}

// addModule makes a module's qualified names and record fields available. m is nil if it could not be loaded.
func (c *checker) addModule(qualifier string, m *Module) {
	if _, known := c.scope.modules[qualifier]; known {
		return
	}
	c.scope.modules[qualifier] = m
	if m == nil {
		return
	}
	for _, s := range m.Symbols {
		if s.data != nil && len(s.Members) == len(s.data.ctors) {
			c.scope.addRecords(s.data)
		}
	}
}

func (c *checker) declareImport(decl *syntax.Import) {
	var m *Module
	if target := c.module.Imports[decl]; target.File == nil {
		c.report(target.Problem)
	} else {
		m = c.useModule(target.File, decl.Module)
	}
	qualifier := decl.Qualifier()
	if other := c.scope.modules[qualifier.Text]; m != nil && other != nil && other != m {
		c.errorf(qualifier.Span, "`%s` already names another module in this file", qualifier.Text).
			Hint = fmt.Sprintf("give this one another name: `import %s as Other%s`", decl.Module.Span.Text(), qualifier.Text)
		c.scope.modules[qualifier.Text] = nil
	}
	c.addModule(qualifier.Text, m)
	if m == nil {
		c.scope.incomplete = c.scope.incomplete || decl.All || len(decl.Names) > 0
		return
	}
	c.use(decl.Module, m.scope.self)
	if decl.As.Text != "" {
		c.use(decl.As, m.scope.self)
	}
	if decl.All {
		for _, s := range m.Symbols {
			c.scope.addImport(s)
		}
	}
	for _, name := range decl.Names {
		found := false
		for in := range spaces {
			if s := m.scope.public(in, name.Text); s != nil {
				found = true
				c.use(name, s)
				c.scope.addImport(s)
				c.listed = append(c.listed, Use{name.Span, s})
			}
		}
		if !found {
			in := valueSpace
			if syntax.IsUpper(name.Text) {
				in = typeSpace
			}
			if c.member(m, in, name) == nil {
				c.scope.imported[in][name.Text] = []*Symbol{{Name: name.Text, Module: m, meaning: meaning{broken: true}}}
			}
		}
	}
}

// qualifier gives a name by which the scope knows a module, or else the module's label.
func (s *scope) qualifier(m *Module) string {
	for _, name := range slices.Sorted(maps.Keys(s.modules)) {
		if s.modules[name] == m {
			return name
		}
	}
	return m.Label
}

func (s *Symbol) space() space {
	if s.Kind == names.TypeSymbol {
		return typeSpace
	}
	return valueSpace
}

// addImport makes a symbol available unqualified, and a type's constructors with it.
func (s *scope) addImport(symbol *Symbol) {
	imported := s.imported[symbol.space()]
	if !slices.Contains(imported[symbol.Name], symbol) {
		imported[symbol.Name] = append(imported[symbol.Name], symbol)
	}
	if symbol.Kind == names.TypeSymbol {
		for _, ctor := range symbol.Members {
			s.addImport(ctor)
		}
	}
}

// checkListedImports refuses a name that the file both asks for and declares.
func (c *checker) checkListedImports() {
	for _, use := range c.listed {
		if own := c.scope.own[use.Symbol.space()][use.Symbol.Name]; own != nil && own != use.Symbol {
			c.errorf(use.Span, "`%s` is imported here, and also declared on line %d", own.Name, own.Span.Line()).
				Hint = fmt.Sprintf("leave it out of the import, and write `%s.%s`", c.scope.qualifier(use.Symbol.Module), own.Name)
		}
	}
}

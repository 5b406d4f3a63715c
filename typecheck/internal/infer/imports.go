package infer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

// importModule gives the module that an import names, or nil after reporting why not. A file beside the program comes
// before a standard module, unless it is the importing file.
func (c *checker) importModule(name syntax.Name) *Module {
	path := c.besideRoot(name.Text)
	isStd := slices.Contains(c.stdModules, name.Text)
	if isStd && (c.module.Std || path == filepath.Clean(c.module.Path) || speltOtherwise(path)) {
		return c.loadStd(name, c)
	}
	key := moduleKey{path: path}
	if m := c.loaded[key]; m != nil {
		return c.unlessCyclic(m, name)
	}
	if !slices.Contains(c.files, path) {
		c.files = append(c.files, path)
	}
	src, err := c.read(path)
	switch {
	case err == nil:
		return c.checkModule(&Module{Name: name.Text, Path: path}, key, path, src).module
	case !errors.Is(err, fs.ErrNotExist):
		c.errorf(name.Span, "cannot read %s: %s", path, readFailure(err))
	case isStd:
		return c.loadStd(name, c)
	default:
		d := c.errorf(name.Span, "cannot find the module `%s`", name.Text)
		d.Notes = []string{fmt.Sprintf("There is no %s, and no standard module has that name.", path)}
		d.Hint = c.didYouMean(name.Text, "", func() []string { return c.stdModules })
	}
	return nil
}

// speltOtherwise reports whether the file's folder has its name only in another case, as gui.rizzo for Gui.rizzo. Some
// file systems would open that one.
func speltOtherwise(path string) bool {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without a listing, reading the file decides
	other := false
	for _, entry := range entries {
		if entry.Name() == filepath.Base(path) {
			return false
		}
		other = other || strings.EqualFold(entry.Name(), filepath.Base(path))
	}
	return other
}

func (c *checker) unlessCyclic(m *Module, name syntax.Name) *Module {
	start := slices.Index(c.loading, m)
	if start < 0 {
		return m
	}
	if m == c.module {
		c.errorf(name.Span, "the module `%s` cannot use itself", name.Text).Hint = "a file's own names need no import or qualifier"
		return nil
	}
	cycle := []string{name.Text}
	for _, waiting := range c.loading[start+1:] {
		cycle = append(cycle, waiting.Name)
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
	m := c.importModule(decl.Module)
	c.addModule(decl.Module.Text, m)
	if m == nil {
		c.scope.incomplete = c.scope.incomplete || decl.All || len(decl.Names) > 0
		return
	}
	c.use(decl.Module, m.scope.self)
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
			c.errorf(use.Span, "`%s` is imported here, and also declared on line %d", own.Name, lineOf(own.Span)).
				Hint = fmt.Sprintf("leave it out of the import, and write `%s.%s`", use.Symbol.Module.Name, own.Name)
		}
	}
}

func lineOf(span diag.Span) int { return span.File.LineOf(span.Start) }

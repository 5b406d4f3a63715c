package typecheck

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/front"
	"rizzo2go/internal/typecheck/recursion"
	"rizzo2go/internal/typed"
	"rizzo2go/std"
)

const (
	extension   = ".rizzo"
	preludeName = "Prelude"
	maxErrors   = 100 // later ones are only counted
)

// A loader holds what the modules of one program share.
type loader struct {
	read       func(path string) ([]byte, error)
	dir        string // of the program's own file
	stdModules []string
	stdSyntax  map[string]*front.File
	builtin    *builtins
	walks      int // numbers the walks over types

	loaded  map[moduleKey]*Module
	loading []*Module // each is waiting for the next
	info    Info

	program typed.Program
	sound   []*typed.Def // the top-level definitions without errors
	marks   recursion.Locals
	inputs  map[string]*Symbol

	diagnostics []*diag.Diagnostic
	errors      int
}

// A moduleKey is the path of a user's module, or the name of a standard one.
type moduleKey struct{ path, std string }

func newLoader(read func(string) ([]byte, error)) *loader {
	if read == nil {
		read = readSource
	}
	b := newBuiltins()
	return &loader{
		read:       read,
		stdModules: std.Modules(),
		stdSyntax:  map[string]*front.File{},
		builtin:    b,
		loaded:     map[moduleKey]*Module{},
		marks:      recursion.Locals{Recursive: map[*typed.Def]bool{}, Eager: map[*typed.Def]bool{}},
		inputs:     map[string]*Symbol{},
		program: typed.Program{Builtins: typed.Builtins{
			Bool: b.bool.Data, List: b.list.Data, Maybe: b.maybe.Data, Select: b.selection.Data, Sum: b.sum.Data,
		}},
	}
}

// readSource reads just enough of an oversized file for the parser to refuse it.
func readSource(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, front.MaxFileSize+1))
}

func readFailure(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return err.Error()
}

func (l *loader) report(d diag.Diagnostic) *diag.Diagnostic {
	if d.Severity == diag.Error {
		l.errors++
	}
	if l.errors <= maxErrors {
		l.diagnostics = append(l.diagnostics, &d)
	}
	return &d
}

func (l *loader) besideRoot(module string) string { return filepath.Join(l.dir, module+extension) }

// isStdSource recognises a module of the standard library that is opened as a program: an exact copy, or the file in the
// library's own folder.
func (l *loader) isStdSource(module string, src []byte) bool {
	text, ok := std.Source(module)
	if !ok || text == string(src) {
		return ok
	}
	_, err := l.read(filepath.Join(l.dir, "std.go"))
	return err == nil
}

// checkModule parses and checks a module, after any that it turns out to use.
func (l *loader) checkModule(m *Module, key moduleKey, shownName string, src []byte) *checker {
	var syntaxErrors []diag.Diagnostic
	m.Syntax, syntaxErrors = front.Parse(shownName, src)
	for _, d := range syntaxErrors {
		l.report(d)
	}
	m.scope = newScope(l.builtin)
	m.scope.self = &Symbol{Name: m.Name, Kind: ModuleSymbol, Module: m, Span: diag.Span{File: m.Syntax.Source}, Doc: m.Syntax.Doc}
	l.loaded[key] = m
	l.loading = append(l.loading, m)

	c := newChecker(l, m)
	if key.std != preludeName {
		if prelude := l.loadStd(front.Name{Place: front.Place{Span: m.scope.self.Span}, Text: preludeName}, c); prelude != nil {
			m.scope.prelude = prelude.scope
		}
	}
	c.checkFile()

	l.loading = l.loading[:len(l.loading)-1]
	l.info.Modules = append(l.info.Modules, m)
	return c
}

// loadStd gives a standard module, or nil after reporting a cycle.
func (l *loader) loadStd(name front.Name, from *checker) *Module {
	key := moduleKey{std: name.Text}
	if m := l.loaded[key]; m != nil {
		return from.unlessCyclic(m, name)
	}
	text, _ := std.Source(name.Text)
	return l.checkModule(&Module{Name: name.Text, Std: true}, key, "std/"+name.Text+extension, []byte(text)).module
}

// importModule gives the module that an import names, or nil after reporting why not. A file beside the program comes
// before a standard module, unless it is the importing file.
func (c *checker) importModule(name front.Name) *Module {
	path := c.besideRoot(name.Text)
	isStd := slices.Contains(c.stdModules, name.Text)
	if isStd && (c.module.Std || strings.EqualFold(path, filepath.Clean(c.module.Path))) {
		return c.loadStd(name, c)
	}
	key := moduleKey{path: path}
	if m := c.loaded[key]; m != nil {
		return c.unlessCyclic(m, name)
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

func (c *checker) unlessCyclic(m *Module, name front.Name) *Module {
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

func (c *checker) declareImport(decl *front.Import) {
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
			if front.IsUpper(name.Text) {
				in = typeSpace
			}
			c.member(m, in, name)
			c.scope.imported[in][name.Text] = []*Symbol{{Name: name.Text, Module: m, meaning: meaning{broken: true}}}
		}
	}
}

func (s *Symbol) space() space {
	if s.Kind == TypeSymbol {
		return typeSpace
	}
	return valueSpace
}

// addImport makes a symbol available unqualified, and a type's constructors with it.
func (s *scope) addImport(symbol *Symbol) {
	names := s.imported[symbol.space()]
	if !slices.Contains(names[symbol.Name], symbol) {
		names[symbol.Name] = append(names[symbol.Name], symbol)
	}
	if symbol.Kind == TypeSymbol {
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

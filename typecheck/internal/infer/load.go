package infer

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/std"
	"rizzo2go/typecheck/internal/recursion"
)

const (
	preludeName = "Prelude"
	maxErrors   = 100 // and as many warnings; later ones are only counted
)

// A loader holds what the modules of one program share.
type loader struct {
	read       func(path string) ([]byte, error)
	dir        string // of the program's own file
	files      []string
	stdModules []string
	stdSyntax  map[string]*syntax.File
	builtin    *builtins
	walks      int // numbers the walks over types
	typeWork   int // what is left of it

	loaded  map[moduleKey]*Module
	loading []*Module // each is waiting for the next
	modules []*Module // each after those that it uses

	program typed.Program
	sound   []*typed.Def // the top-level definitions without errors
	marks   recursion.Locals
	inputs  map[string]*Symbol
	matches []match

	damaged          map[*diag.File][]diag.Span
	diagnostics      []*draft
	errors, warnings int
	sawLargeType     bool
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
		stdSyntax:  map[string]*syntax.File{},
		builtin:    b,
		damaged:    map[*diag.File][]diag.Span{},
		typeWork:   baseTypeWork,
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

// A draft is a diagnostic that has been reported, and can still be given notes and a hint.
type draft diag.Diagnostic

func (l *loader) report(d diag.Diagnostic) *draft {
	counter := &l.errors
	if d.Severity == diag.Warning {
		counter = &l.warnings
	}
	if *counter++; *counter <= maxErrors && !l.isDamaged(d.Span) {
		l.diagnostics = append(l.diagnostics, (*draft)(&d))
	}
	return (*draft)(&d)
}

func (l *loader) besideRoot(module string) string {
	return filepath.Join(l.dir, module+syntax.Extension)
}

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
	l.damaged[m.Syntax.Source] = damagedSpans(m.Syntax, syntaxErrors)
	m.scope = newScope(l.builtin)
	m.scope.self = &Symbol{Name: m.Name, Kind: names.ModuleSymbol, Module: m, Span: diag.Span{File: m.Syntax.Source}, Doc: m.Syntax.Doc}
	l.loaded[key] = m
	l.typeWork += typeWorkPerByte * len(src)
	l.loading = append(l.loading, m)

	c := newChecker(l, m)
	if key.std != preludeName {
		if prelude := l.loadStd(syntax.Name{Place: syntax.Place{Span: m.scope.self.Span}, Text: preludeName}, c); prelude != nil {
			m.scope.prelude = prelude.scope
		}
	}
	c.checkFile()

	l.loading = l.loading[:len(l.loading)-1]
	l.modules = append(l.modules, m)
	return c
}

// loadStd gives a standard module, or nil after reporting a cycle.
func (l *loader) loadStd(name syntax.Name, from *checker) *Module {
	key := moduleKey{std: name.Text}
	if m := l.loaded[key]; m != nil {
		return from.unlessCyclic(m, name)
	}
	text, _ := std.Source(name.Text)
	return l.checkModule(&Module{Name: name.Text, Std: true}, key, "std/"+name.Text+syntax.Extension, []byte(text)).module
}

package load

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/realpath"
)

// A Program is a file and the modules that it can use.
type Program struct {
	Root *File // nil if it could not be read
	// Paths are those of the root and of every other file that was looked for, in that order.
	Paths []string

	read    func(path string) ([]byte, error)
	users   []*File          // in the order in which they were reached
	byReal  map[string]*File // the same
	std     map[string]*File
	damaged map[*diag.File][]diag.Span
}

// A File is one module.
type File struct {
	Name string // "" for the root, unless it is a standard module that was asked for by name
	// Label is Name, after as many of its folders as tell it from the program's other modules.
	Label string
	Path  string // as it was read; "" for an embedded module
	Real  string // the same, as realpath gives it
	Std   bool
	Size  int

	Syntax  *syntax.File
	Errors  []diag.Diagnostic // of syntax
	Imports map[*syntax.Import]Target

	route string // the import paths that first led to it from the root, joined
}

// A Target is what an import names, or else why there is no such thing.
type Target struct {
	File    *File
	Problem diag.Diagnostic
}

func newProgram(read func(string) ([]byte, error)) *Program {
	if read == nil {
		read = readSource
	}
	return &Program{read: read, byReal: map[string]*File{}, std: map[string]*File{}, damaged: map[*diag.File][]diag.Span{}}
}

// Path reads the file at path and all that it imports, with read, or from disk if that is nil. The error is about the
// file itself, and the Program is never nil.
func Path(path string, read func(string) ([]byte, error)) (*Program, error) {
	p := newProgram(read)
	p.Paths = []string{path}
	src, err := p.read(path)
	if err != nil {
		return p, errors.New("cannot read the file: " + readFailure(err))
	}
	p.Root = &File{Path: path, Real: realpath.Of(path), route: moduleName(path)}
	if p.isStdSource(path, src) {
		p.Root.Std, p.std[moduleName(path)] = true, p.Root
	}
	p.add(p.Root, src)
	p.label()
	return p, nil
}

func moduleName(path string) string { return strings.TrimSuffix(filepath.Base(path), syntax.Extension) }

func (p *Program) add(f *File, src []byte) {
	p.users, p.byReal[f.Real] = append(p.users, f), f
	p.parse(f, f.Path, src)
}

// parse also follows the file's imports.
func (p *Program) parse(f *File, shownName string, src []byte) {
	f.Syntax, f.Errors = front.Parse(shownName, src)
	f.Size, f.Imports = len(src), map[*syntax.Import]Target{}
	p.damaged[f.Syntax.Source] = damagedSpans(f.Syntax, f.Errors)
	for _, decl := range f.Syntax.Decls {
		if d, ok := decl.(*syntax.Import); ok {
			f.Imports[d] = p.follow(f, d)
		}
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

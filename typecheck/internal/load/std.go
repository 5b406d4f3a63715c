package load

import (
	"errors"
	"path/filepath"
	"slices"
	"sync"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/std"
)

var stdModules = sync.OnceValue(std.Modules)

// StdModules lists the standard modules.
func StdModules() []string { return slices.Clone(stdModules()) }

// IsStd reports whether a standard module has the name.
func IsStd(name string) bool { return slices.Contains(stdModules(), name) }

// StdPath is what diagnostics call the file of a standard module.
func StdPath(name string) string { return "std/" + name + syntax.Extension }

// Library gives the program whose root is a standard module. It is never nil.
func Library(name string) (*Program, error) {
	p := newProgram(nil)
	if !IsStd(name) {
		return p, errors.New("there is no such standard module")
	}
	p.Root = p.Std(name)
	return p, nil
}

// Std gives the standard module of that name, which must exist.
func (p *Program) Std(name string) *File {
	if p.std[name] == nil {
		text, _ := std.Source(name)
		p.std[name] = &File{Name: name, Label: name, Std: true}
		p.parse(p.std[name], StdPath(name), []byte(text))
		p.std[name].Syntax.Source.Library = true
	}
	return p.std[name]
}

// isStdSource recognises a module of the standard library that is opened as a program: an exact copy, or the file in the
// library's own folder.
func (p *Program) isStdSource(path string, src []byte) bool {
	text, ok := std.Source(moduleName(path))
	if !ok || text == string(src) {
		return ok
	}
	_, err := p.read(filepath.Join(filepath.Dir(path), "std.go"))
	return err == nil
}

// Declares reports whether the file declares a type, or else a value or a constructor, of that name.
func (f *File) Declares(name string, isType bool) bool {
	return slices.ContainsFunc(f.Syntax.Decls, func(decl syntax.Decl) bool {
		switch d := decl.(type) {
		case *syntax.Binding:
			return !isType && d.Name.Text == name
		case *syntax.Extern:
			return !isType && d.Name.Text == name
		case *syntax.Alias:
			return isType && d.Name.Text == name
		case *syntax.Data:
			if isType {
				return d.Name.Text == name
			}
			return slices.ContainsFunc(d.Ctors, func(ctor *syntax.Ctor) bool { return ctor.Name.Text == name })
		}
		return false
	})
}

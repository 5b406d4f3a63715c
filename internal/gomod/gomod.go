package gomod

import (
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
)

// A Module is a folder with a go.mod.
type Module struct {
	Dir  string // absolute
	Path string
	file *modfile.File
}

// Find gives the module around dir, or nil if there is none.
func Find(dir string) (*Module, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	for ; ; dir = filepath.Dir(dir) {
		name := filepath.Join(dir, "go.mod")
		text, err := os.ReadFile(name)
		switch {
		case err == nil:
			return parse(name, text)
		case !errors.Is(err, fs.ErrNotExist):
			return nil, err
		case dir == filepath.Dir(dir):
			return nil, nil
		}
	}
}

func parse(name string, text []byte) (*Module, error) {
	file, err := modfile.ParseLax(name, text, nil)
	if err != nil {
		return nil, err
	}
	if file.Module == nil {
		return nil, fmt.Errorf("%s has no module line", name)
	}
	return &Module{Dir: filepath.Dir(name), Path: file.Module.Mod.Path, file: file}, nil
}

// ImportPath gives the import path of a folder inside the module.
func (m *Module) ImportPath(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	below, err := filepath.Rel(m.Dir, dir)
	return path.Join(m.Path, filepath.ToSlash(below)), err
}

// Reaches reports whether m is, or requires, the module with the given path.
func (m *Module) Reaches(module string) bool {
	return m.Path == module || slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool { return r.Mod.Path == module })
}

// OlderThan reports whether the module's go line is below a version such as "go1.24".
func (m *Module) OlderThan(goVersion string) bool {
	return m.file.Go == nil || version.Compare("go"+m.file.Go.Version, goVersion) < 0
}

// FetchCommand gives the command that brings in what the module's Go files import.
func (m *Module) FetchCommand() string {
	exists := func(elem ...string) bool {
		_, err := os.Stat(filepath.Join(elem...))
		return err == nil
	}
	for dir := m.Dir; dir != filepath.Dir(dir) && os.Getenv("GOWORK") != "off"; dir = filepath.Dir(dir) {
		if exists(dir, "go.work") && exists(dir, "vendor") {
			return "go mod tidy && go work vendor"
		}
	}
	if exists(m.Dir, "vendor") {
		return "go mod tidy && go mod vendor"
	}
	return "go mod tidy"
}

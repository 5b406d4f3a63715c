package gomod

import (
	"path/filepath"
	"strings"

	"golang.org/x/mod/module"

	"rizzo2go/internal/realpath"
)

// Locate gives the absolute path by which the go command should know a folder, which need not exist yet. Symbolic links
// are followed, since Go does not look for packages through them, unless only the path as written lies in a module.
func Locate(dir string) (string, error) {
	written, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	followed := realpath.Of(dir)
	// From a working folder that is named through a link, a path with .. means another folder once it is made absolute.
	if m, err := Find(followed); m == nil && err == nil && realpath.Of(written) == followed {
		return written, nil
	}
	return followed, nil
}

// Importable gives dir if a package there can be imported, and otherwise the nearest folder above it in m of which that
// is true. An import path holds no space and no letter outside ASCII, for instance, and does not lead through vendor.
func (m *Module) Importable(dir string) string {
	for ; len(dir) > len(m.Dir); dir = filepath.Dir(dir) {
		path, err := m.ImportPath(dir)
		if err == nil && module.CheckImportPath(path) == nil && !strings.Contains(path[len(m.Path):], "/vendor/") {
			return dir
		}
	}
	return m.Dir
}

// Holds reports whether an import path names m or a folder below it.
func (m *Module) Holds(importPath string) bool { return strings.HasPrefix(importPath+"/", m.Path+"/") }

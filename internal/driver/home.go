package driver

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/extern"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/realpath"
)

// A home is a folder from which a program's externs are resolved, and beneath which it is built. In a module, it has an
// import path that Go accepts.
type home struct {
	dir    string        // absolute
	module *gomod.Module // nil outside a module
}

func homeAt(dir string) home {
	module, _ := gomod.Find(dir) // the go command reports a broken go.mod, if it matters
	if module == nil {
		return home{dir: dir}
	}
	if dir = module.Importable(dir); dir != module.Dir && filepath.Base(dir) == "vendor" { // nothing beneath it can be imported
		dir = filepath.Dir(dir)
	}
	return home{dir, module}
}

func (h home) importPath() string {
	if h.module == nil {
		return ""
	}
	importPath, _ := h.module.ImportPath(h.dir) // the folder is in the module
	return importPath
}

// site gives the place of a main package that sees what the home's own code does.
func (h home) site() site {
	if h.module == nil { // only the standard library is seen from there, and Go says so of all else
		return site{hostDir: h.dir}
	}
	return site{hostDir: h.dir, moduleDir: h.module.Dir, runtime: path.Join(h.module.Path, overlayDir, "rt")}
}

// homesOf lists the homes to try, of which there is at least one: that of the program's file, and then those of the
// Rizzo modules that declare externs. A symbolic link has two places, and either may be the one in a Go module.
func homesOf(p *typed.Program) (homes []home) {
	files := []string{p.File.Name}
	for _, d := range extern.Declared(p) {
		files = append(files, d.Span.File.Name)
	}
	for _, file := range slices.Compact(files) {
		for _, dir := range foldersOf(file) {
			if h := homeAt(dir); !slices.ContainsFunc(homes, func(other home) bool { return other.dir == h.dir }) {
				homes = append(homes, h)
			}
		}
	}
	first := homes[0]
	if homes = slices.DeleteFunc(homes, func(h home) bool { return h.module == nil }); len(homes) == 0 {
		return []home{first}
	}
	return homes
}

func foldersOf(file string) []string {
	located, _ := gomod.Locate(filepath.Dir(file)) // it fails without a working folder, and then Go says so
	dirs := []string{located}
	if written, err := filepath.Abs(filepath.Dir(file)); err == nil && sameFile(written, located) {
		dirs = append(dirs, written)
	}
	return append(dirs, filepath.Dir(realpath.Of(file)))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// inWorkspace moves a home that lies between the modules of a workspace into one of them, since Go builds packages only
// there. It prefers one that an extern names.
func (h home) inWorkspace(externs []*typed.Def) home {
	if h.module != nil {
		return h
	}
	dirs, _ := goCommand(context.Background(), h.dir, inModule, "list", "-m", "-f", "{{.Dir}}").Output() // Resolve meets any error again
	for dir := range strings.Lines(string(dirs)) {
		if dir = strings.TrimSuffix(dir, "\n"); dir == "" {
			continue
		}
		member := homeAt(dir)
		if member.module != nil && (h.module == nil || slices.ContainsFunc(externs, member.holds)) {
			h = member
		}
	}
	return h
}

func (h home) holds(d *typed.Def) bool { return h.module != nil && h.module.Holds(d.Extern.Path) }

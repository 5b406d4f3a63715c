package driver

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/typed"
)

// A home is the folder of a program's file, from which its externs are resolved.
type home struct {
	dir        string // absolute
	importPath string // "" outside a module
}

func homeOf(p *typed.Program) home {
	h := home{dir: filepath.Dir(p.File.Name)}
	if dir, err := filepath.Abs(h.dir); err == nil {
		h.dir = dir
	}
	if module, _ := gomod.Find(h.dir); module != nil { // the go command reports a broken go.mod, if it matters
		h.importPath, _ = module.ImportPath(h.dir) // the folder is in the module
	}
	return h
}

// resolve checks p's externs. Those that can only be in the standard library are looked up as they will be built: away
// from the user's module and settings.
func (h home) resolve(p *typed.Program, ownPackage string) (*extern.Set, []diag.Diagnostic) {
	if !slices.ContainsFunc(extern.Declared(p), h.mayBeInModule) {
		set, problems := extern.Resolve(p, extern.Config{Dir: os.TempDir(), Env: isolated})
		if problems == nil || h.importPath == "" {
			return set, problems
		}
	}
	return extern.Resolve(p, extern.Config{Dir: h.dir, Package: ownPackage})
}

func (h home) mayBeInModule(d *typed.Def) bool {
	root, _, _ := strings.Cut(d.Extern.Path, "/")
	return strings.Contains(root, ".") || strings.HasPrefix(h.importPath+"/", root+"/")
}

// checkExterns checks a program's externs as gen would: they may name the Go package beside it, which need not compile
// until its code has been generated.
func checkExterns(p *typed.Program) []diag.Diagnostic {
	h := homeOf(p)
	_, problems := h.resolve(p, h.importPath)
	return problems
}

// bindExterns checks a program's externs for a package of its own, and says where that must be built.
func bindExterns(p *typed.Program) (*extern.Set, site, error) {
	h := homeOf(p)
	set, problems := h.resolve(p, "")
	switch {
	case problems != nil:
		return nil, site{}, diag.Refusal(problems)
	case set.Standard():
		return set, alone, nil
	}
	return set, site{hostDir: h.dir, runtime: path.Join(h.importPath, overlayDir, "rt")}, nil
}

package extern

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/tools/go/packages"

	"rizzo2go/internal/ir/typed"
)

// isPackagePath refuses what the go command would take for a flag, a pattern, a file or a folder.
func isPackagePath(path string) bool {
	return module.CheckImportPath(path) == nil && !strings.Contains(path, "...") &&
		!slices.Contains([]string{"all", "std", "cmd", "tool", "work", "main", "C"}, path)
}

// load asks the go command for the packages that the externs name.
func (r *resolver) load(defs []*typed.Def) error {
	if _, err := exec.LookPath("go"); err != nil {
		return fmt.Errorf("an extern needs the go command (see https://go.dev/dl): %w", err)
	}
	wanted := map[string]bool{}
	for _, d := range defs {
		owner, _ := splitReceiver(d.Extern.Path)
		for _, path := range []string{d.Extern.Path, owner} {
			if isPackagePath(path) {
				wanted[path] = true
			}
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	paths, env := slices.Sorted(maps.Keys(wanted)), append([]string{"GOPACKAGESDRIVER=off"}, r.cfg.Env...)
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule | packages.NeedFiles | packages.NeedImports,
		Dir:  r.cfg.Dir, Overlay: r.cfg.Overlay, Env: append(os.Environ(), env...),
	}, paths...)
	for _, pkg := range loaded {
		r.packages[pkg.ID] = pkg
	}
	if err == nil && !slices.ContainsFunc(paths, func(path string) bool { return r.packages[path] == nil }) {
		return nil
	}
	// Package packages drops what go list says when it fails as a whole, or buries it.
	list := exec.Command("go", append([]string{"list", "-e", "--"}, paths...)...)
	list.Dir = r.cfg.Dir
	list.Env = append(list.Environ(), env...)
	_, failure := list.Output()
	if exit, ok := errors.AsType[*exec.ExitError](failure); ok && len(exit.Stderr) > 0 {
		return errors.New(string(exit.Stderr))
	}
	return err
}

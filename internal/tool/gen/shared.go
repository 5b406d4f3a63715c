package gen

import (
	"path"
	"path/filepath"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/names"
)

// The shared types mention the runtime's, so each mode has a folder of its own for them.
const (
	importedTypesDir = "internal/rizzotypes"
	copiedTypesDir   = copyDir + "/types"
)

// shareTypes puts the types of the program's modules in packages that all of the Go module can import. A program of one
// file has nothing to share, so it stays one Go file.
func (t *target) shareTypes(p *core.Program, info *names.Info) error {
	if t.module == nil {
		return nil
	}
	modules := map[*diag.File]string{}
	root, err := filepath.EvalSymlinks(t.module.Dir)
	if err != nil {
		return err
	}
	for _, m := range info.Modules {
		if m.Path != "" && m.Syntax.Source != p.Source.File {
			name, err := filepath.Rel(root, m.Real)
			if err != nil {
				return err
			}
			modules[m.Syntax.Source] = filepath.ToSlash(name)
		}
	}
	if len(modules) == 0 {
		return nil
	}
	dir := importedTypesDir
	if t.copied {
		dir = copiedTypesDir
	}
	t.options.Shared, t.options.Modules = path.Join(t.module.Path, dir), modules
	packages, err := codegen.SharedTypes(p, t.options)
	t.shared = map[string][]byte{}
	for folder, source := range packages {
		t.shared[filepath.Join(t.module.Dir, dir, folder, "types.go")] = source
	}
	return err
}

package driver

import (
	"cmp"
	"path/filepath"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// sourcePaths says what a binary calls each source file: by its name alone, so that nothing of this machine is built in,
// or with the folders that tell it from another module of that name.
func sourcePaths(p *typed.Program) func(name string) string {
	paths := map[string]string{}
	for _, def := range p.Defs {
		if def.Module != "" {
			paths[def.Span.File.Name] = def.Module + syntax.Extension
		}
	}
	return func(name string) string { return cmp.Or(paths[name], filepath.Base(name)) }
}

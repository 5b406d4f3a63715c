package typed

import (
	"cmp"
	"path"
	"path/filepath"
)

// ShortNames gives what a running program calls each source file: its name alone, so that nothing of this machine is
// built in, or with the folders that tell it from another module of that name. The library's files are under std/.
func (p *Program) ShortNames() func(name string) string {
	paths := map[string]string{}
	for _, def := range p.Defs {
		if file := def.Span.File; def.Module != "" && file.Library {
			paths[file.Name] = file.Name
		} else if def.Module != "" {
			paths[file.Name] = def.Module + path.Ext(file.Name)
		}
	}
	return func(name string) string { return cmp.Or(paths[name], filepath.Base(name)) }
}

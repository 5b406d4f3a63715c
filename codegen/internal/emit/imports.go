package emit

import (
	"go/parser"
	"go/token"
	"path"
	"strconv"

	"rizzo2go/internal/ir/core"
)

type importSpec struct{ name, path string }

// Write gives the file to which glue adds a host's declarations. Go lets no import have a name that any file of the package
// declares, and the imports are known only at the end, so after such a clash the file is written again.
func Write(prog *core.Program, opts Options, glue func(*Generator)) ([]byte, error) {
	write := func(renamed []importSpec) ([]byte, error) {
		g := NewGenerator(prog, opts)
		g.renamed = renamed
		glue(g)
		return g.Render()
	}
	source, err := write(nil)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	var clashes []importSpec
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if opts.Declared[name] {
			clashes = append(clashes, importSpec{name, imported})
		}
	}
	if clashes == nil {
		return source, nil
	}
	return write(clashes)
}

func (g *Generator) renameImports() {
	for _, spec := range g.renamed {
		name := g.Names.Fresh("rz" + spec.name)
		for g.Opts.Declared[name] {
			name = g.Names.Fresh("rz" + spec.name)
		}
		g.File.ImportAlias(spec.path, name)
	}
}

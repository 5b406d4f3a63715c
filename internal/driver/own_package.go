package driver

import (
	"bytes"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// An ownPackage is the Go package that gen writes a program into, when the program's externs name it. Its files may use
// generated code that is missing or stale, and it may be a command. Go is then shown, in an overlay, a package that can be
// imported, so that check, run and build accept what gen does.
type ownPackage struct {
	view
	dir, path, name string
	generated       []string            // the files that gen has written there
	declared        []gomod.Declaration // by the others
}

// commandAsLibrary is the name that an overlay gives to package main.
const commandAsLibrary = "command"

// ownPackage finds it among those that the externs name: the one beside the program, or else one whose directive or
// generated file speaks of the program.
func (h home) ownPackage(p *typed.Program) (own *ownPackage) {
	for _, d := range extern.Declared(p) {
		if !h.holds(d) {
			continue
		}
		dir := filepath.Join(h.module.Dir, strings.TrimPrefix(d.Extern.Path, h.module.Path))
		found, mentions := readOwnPackage(home{dir, h.module}, filepath.Base(p.File.Name))
		if found.name != "" && sameFile(dir, filepath.Dir(p.File.Name)) {
			return found
		} else if found.name != "" && mentions {
			own = found
		}
	}
	return own
}

func readOwnPackage(h home, program string) (own *ownPackage, mentions bool) {
	own = &ownPackage{view: view{homeAt(h.dir).site(), map[string][]byte{}}, dir: h.dir, path: h.importPath()}
	for _, s := range gomod.Sources(h.dir) {
		text, _ := os.ReadFile(s.Path) // it has just been parsed
		mentions = mentions || bytes.Contains(text, []byte("rizzo2go")) && bytes.Contains(text, []byte(program))
		if s.Aside || s.IsTest() {
			continue
		}
		if s.Package == "main" {
			s.Package, own.overlay[s.Path] = commandAsLibrary, renamePackage(text, commandAsLibrary)
		}
		if bytes.HasPrefix(text, []byte(codegen.Header)) {
			own.generated = append(own.generated, s.Path)
		} else if s.Built {
			own.name, own.declared = s.Package, append(own.declared, gomod.Declarations(s.Path, text)...)
		}
	}
	return own, mentions
}

func renamePackage(text []byte, name string) []byte {
	head, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
	if err != nil {
		return text
	}
	return slices.Concat(text[:head.Name.Pos()-head.FileStart], []byte(name), text[head.Name.End()-head.FileStart:])
}

func (own *ownPackage) withoutGenerated() view {
	v := view{own.site, maps.Clone(own.overlay)}
	for _, path := range own.generated {
		v.overlay[path] = []byte("package " + own.name + "\n")
	}
	return v
}

// with gives the view in which the package has the given generated code, in place of any on disk.
func (own *ownPackage) with(emit Emitter, program *core.Program, externs *extern.Set) (view, []diag.Diagnostic) {
	v := own.withoutGenerated()
	var source []byte
	if err := Guard(func() (err error) {
		source, err = emit(program, codegen.Options{
			Package: own.name, Runtime: v.runtime, Externs: externs, Declared: gomod.TopLevel(own.declared), Methods: gomod.Methods(own.declared),
		})
		return err
	}); err != nil {
		return v, []diag.Diagnostic{{Span: diag.Span{File: program.Source.File}, Message: err.Error()}}
	}
	maps.Copy(v.overlay, v.runtimeFor(source))
	// Of two declarations of one name, Go believes the first, so this file comes after the user's.
	maps.Copy(v.overlay, tree{"zz_" + overlayDir + ".go": source}.inHost(own.dir))
	return v, nil
}

// resolveAsGen checks the externs for code in the package itself. Without a program, the generated types are not known.
func (own *ownPackage) resolveAsGen(p *typed.Program, program *core.Program) (*extern.Set, []diag.Diagnostic) {
	v := own.withoutGenerated()
	if program != nil {
		var problems []diag.Diagnostic
		if v, problems = own.with(codegen.APITypes, program, nil); problems != nil {
			return nil, problems
		}
	}
	return extern.Resolve(p, extern.Config{Dir: v.hostDir, Package: own.path, Overlay: v.overlay, Env: inModule, TypesUnknown: program == nil})
}

// bindGenerated checks the externs for a main package that imports this one, as it will be after the next gen.
func (own *ownPackage) bindGenerated(p *typed.Program, program *core.Program) (binding, []diag.Diagnostic) {
	externs, problems := own.resolveAsGen(p, program)
	if problems != nil {
		return binding{}, problems
	}
	v, problems := own.with(codegen.API, program, externs)
	if problems != nil {
		return binding{}, problems
	}
	return v.resolve(p)
}

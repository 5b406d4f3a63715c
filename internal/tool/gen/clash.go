package gen

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/typed"
)

// A declaration is a name that a Go file takes in its package.
type declaration struct {
	owner, name string // the owner is the type of a method or a field
	imported    bool   // such a name is the file's own, but no file may declare it in the package
	at          diag.Span
}

func (d declaration) String() string { return strings.TrimPrefix(d.owner+"."+d.name, ".") }

// clashes reports each name that a hand-written file of the package takes and the generated file needs. Tests and files
// for other systems count, since they are compiled with it too.
func (t *target) clashes(p *typed.Program, source []byte) (found []diag.Diagnostic) {
	var theirs []declaration
	for _, s := range gomod.Sources(filepath.Dir(t.output)) {
		if s.Path != t.output && s.Package == t.options.Package && !s.Aside && !isOurs(s.Path) {
			text, _ := os.ReadFile(s.Path) // the go command reports a file that cannot be read or parsed
			declared, _ := declarations(shorten(s.Path), text)
			theirs = append(theirs, declared...)
		}
	}
	if len(theirs) == 0 {
		return nil
	}
	declared, tree := declarations(shorten(t.output), source)
	ours := map[string]declaration{}
	for _, d := range declared {
		ours[d.String()] = d
	}
	ownTypes := map[string]bool{}
	for _, d := range theirs {
		if !d.imported {
			ownTypes[d.String()] = true
		}
	}
	for _, d := range theirs {
		if ownTypes[d.owner] {
			continue // if the type is generated too, that clash says it all
		}
		if other, taken := ours[d.String()]; taken && (!d.imported || !other.imported) {
			found = append(found, clash(p, d, other))
		} else if !d.imported && types.Universe.Lookup(d.String()) != nil && d.name != "any" && mentions(tree, d.name) {
			// It may mean what Go's does, as the helpers from before Go had min and max do.
			found = append(found, diag.Diagnostic{
				Severity: diag.Warning, Span: d.at,
				Message: fmt.Sprintf("this hides Go's own `%s`, which %s uses", d.name, shorten(t.output)),
				Hint:    "rename or remove it, or " + ownFolder,
			})
		}
	}
	return found
}

const ownFolder = "generate into a folder of its own with -o"

func clash(p *typed.Program, theirs, ours declaration) diag.Diagnostic {
	line := ours.at.File.Line(ours.at.File.LineOf(ours.at.Start))
	d := diag.Diagnostic{
		Span: theirs.at, Message: fmt.Sprintf("`%s` is declared here, and by the generated code too", theirs),
		Notes: []string{fmt.Sprintf("%s would have: %s", ours.at.File.Name, strings.Trim(line, "\t {"))},
		Hint:  "rename this one, or " + ownFolder,
	}
	if origin := originOf(p, ours); origin != "" {
		d.Notes = append(d.Notes, "that comes from "+origin)
		d.Hint = "rename one of the two, or " + ownFolder
	}
	return d
}

// originOf says what a generated name stands for in the user's Rizzo files. The fixed parts of the API have no origin.
func originOf(p *typed.Program, d declaration) string {
	named := func(goName, rizzo string, prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool {
			return strings.EqualFold(goName, strings.ReplaceAll(prefix+rizzo, "'", ""))
		})
	}
	for _, def := range slices.Concat(p.Inputs, p.Defs) {
		if d.owner != "" && named(d.name, def.Name, "Send", "Feed", "On") {
			return fmt.Sprintf("`%s`, at %s", def.Name, def.Span)
		}
	}
	typeName, _, _ := strings.Cut(d.String(), ".")
	for _, data := range p.Datas {
		if data.Span.File == nil || strings.HasPrefix(data.Span.File.Name, "std/") || !token.IsExported(typeName) {
			continue
		}
		if named(typeName, data.Name, "", data.Module) {
			return fmt.Sprintf("`%s`, at %s", data.Name, data.Span)
		}
		for _, c := range data.Ctors {
			if named(typeName, c.Name, "", data.Name) {
				return fmt.Sprintf("the constructor `%s` of `%s`, at %s", c.Name, data.Name, data.Span)
			}
		}
	}
	return ""
}

// declarations lists what a Go file declares at its top level, with the methods and fields of its types.
func declarations(name string, text []byte) (found []declaration, tree *ast.File) {
	tree, _ = parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution) // what it could read will do
	file := diag.NewFile(name, string(text))
	add := func(d declaration, at ast.Node) {
		if d.name != "_" && d.name != "." && d.String() != "init" {
			d.at = diag.Span{File: file, Start: int(at.Pos() - tree.FileStart), End: int(at.End() - tree.FileStart)}
			found = append(found, d)
		}
	}
	addAll := func(owner string, names ...*ast.Ident) {
		for _, id := range names {
			add(declaration{owner: owner, name: id.Name}, id)
		}
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			addAll(receiver(node), node.Name)
		case *ast.ValueSpec:
			addAll("", node.Names...)
		case *ast.TypeSpec:
			addAll("", node.Name)
			if fields, ok := node.Type.(*ast.StructType); ok {
				for _, field := range fields.Fields.List {
					addAll(node.Name.Name, field.Names...)
				}
			}
		case *ast.ImportSpec:
			if imported, _ := strconv.Unquote(node.Path.Value); node.Name == nil {
				add(declaration{name: path.Base(imported), imported: true}, node)
			} else {
				add(declaration{name: node.Name.Name, imported: true}, node)
			}
		}
		return false
	})
	return found, tree
}

// receiver names the type of a method, and gives "" for a function.
func receiver(f *ast.FuncDecl) string {
	if f.Recv.NumFields() > 0 {
		for node := range ast.Preorder(f.Recv.List[0].Type) {
			if id, ok := node.(*ast.Ident); ok {
				return id.Name
			}
		}
	}
	return ""
}

func mentions(tree *ast.File, name string) bool {
	for node := range ast.Preorder(tree) {
		if id, ok := node.(*ast.Ident); ok && id.Name == name {
			return true
		}
	}
	return false
}

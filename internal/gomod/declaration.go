package gomod

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"strconv"
	"strings"

	"rizzo2go/internal/diag"
)

// A Declaration is a name that a Go file takes in its package.
type Declaration struct {
	Owner, Name string // the owner is the type of a method or a field
	Imported    bool   // such a name is the file's own, but no file may declare it in the package
	At          diag.Span
}

// String gives the name, after its owner if it has one.
func (d Declaration) String() string { return strings.TrimPrefix(d.Owner+"."+d.Name, ".") }

// Declarations lists what a Go file declares at its top level, with the methods and fields of its types.
func Declarations(name string, text []byte) (found []Declaration) {
	tree, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution) // what it could read will do
	file := diag.NewFile(name, string(text))
	add := func(d Declaration, at ast.Node) {
		if d.Name != "_" && d.Name != "." && d.String() != "init" {
			d.At = diag.Span{File: file, Start: int(at.Pos() - tree.FileStart), End: int(at.End() - tree.FileStart)}
			found = append(found, d)
		}
	}
	addAll := func(owner string, names ...*ast.Ident) {
		for _, id := range names {
			add(Declaration{Owner: owner, Name: id.Name}, id)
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
				add(Declaration{Name: path.Base(imported), Imported: true}, node)
			} else {
				add(Declaration{Name: node.Name.Name, Imported: true}, node)
			}
		}
		return false
	})
	return found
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

// TopLevel gives the names that the declarations put in the package's scope.
func TopLevel(declarations []Declaration) map[string]bool {
	names := map[string]bool{}
	for _, d := range declarations {
		if d.Owner == "" && !d.Imported {
			names[d.Name] = true
		}
	}
	return names
}

// Methods gives the names of the methods among the declarations, by their type, for the types that others declare.
func Methods(declarations []Declaration) map[string][]string {
	methods, own := map[string][]string{}, TopLevel(declarations)
	for _, d := range declarations {
		if d.Owner != "" && !own[d.Owner] {
			methods[d.Owner] = append(methods[d.Owner], d.Name)
		}
	}
	return methods
}

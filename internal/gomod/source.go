package gomod

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Source is a Go file, as far as its head tells.
type Source struct {
	Path    string
	Package string
	// Built says that the go command takes the file on this system, with no tags given.
	Built bool
	// Aside says that its build constraint is one of those that keep a script out of the package on every system.
	Aside bool
}

// IsTest reports whether only go test reads the file.
func (s Source) IsTest() bool { return strings.HasSuffix(s.Path, "_test.go") }

// Sources lists the Go files of a folder, which need not exist, apart from those that the go command never reads and
// those with no package clause.
func Sources(dir string) (sources []Source) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) != ".go" || name[0] == '.' || name[0] == '_' {
			continue
		}
		path := filepath.Join(dir, name)
		head, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly|parser.ParseComments)
		if err != nil {
			continue
		}
		built, _ := build.Default.MatchFile(dir, name)
		sources = append(sources, Source{Path: path, Package: head.Name.Name, Built: built, Aside: !built && mentionsScriptTag(head)})
	}
	return sources
}

// scriptTags are by custom given to no build of a package.
var scriptTags = []string{"ignore", "generate", "tools", "mage"}

func mentionsScriptTag(head *ast.File) (found bool) {
	for _, group := range head.Comments {
		for _, comment := range group.List {
			if expr, err := constraint.Parse(comment.Text); err == nil {
				expr.Eval(func(tag string) bool { // it asks about every tag
					found = found || slices.Contains(scriptTags, tag)
					return false
				})
			}
		}
	}
	return found
}

package driver

import (
	"bytes"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// runtimePath is where the runtime's packages import each other from.
const runtimePath = "rizzo2go/rt"

// RuntimeFiles gives the part of the runtime that a Go file needs, as it must be written to be imported as importPath,
// which is how the file imports it. The keys are such as "machine.go" and "host/signal.go". There are no tests.
func RuntimeFiles(generated []byte, importPath string) map[string][]byte {
	files, seen := map[string][]byte{}, map[string]bool{}
	for work := runtimeImports(generated, importPath); len(work) > 0; work = work[1:] {
		dir := work[0].dir
		if seen[dir] {
			continue
		}
		seen[dir] = true
		sources := sourcesOf(dir)
		entries, _ := fs.ReadDir(sources, "rt"+dir) // the go command reports an import that does not exist
		for _, entry := range entries {
			name := path.Join("rt"+dir, entry.Name())
			text, err := fs.ReadFile(sources, name)
			if err != nil || strings.HasSuffix(name, "_test.go") { // only a folder cannot be read
				continue
			}
			if utf8.Valid(text) { // the command may have been built from a checkout with other line ends
				text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
			}
			if path.Ext(name) == ".go" {
				imports := runtimeImports(text, runtimePath)
				work, text = append(work, imports...), rewriteImports(text, imports, importPath)
			}
			files[strings.TrimPrefix(name, "rt/")] = text
		}
	}
	return files
}

// A runtimeImport is the quoted path of one import of the runtime.
type runtimeImport struct {
	dir        string // "", or such as "/wire"
	start, end int
	named      bool
}

func runtimeImports(source []byte, root string) (imports []runtimeImport) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "", source, parser.ImportsOnly)
	if err != nil {
		return nil // the go command will say why
	}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		if dir, ok := strings.CutPrefix(imported, root); ok && (dir == "" || dir[0] == '/') {
			start := positions.Position(spec.Path.Pos()).Offset
			imports = append(imports, runtimeImport{dir, start, start + len(spec.Path.Value), spec.Name != nil})
		}
	}
	return imports
}

func rewriteImports(source []byte, imports []runtimeImport, root string) []byte {
	for _, imported := range slices.Backward(imports) {
		text := strconv.Quote(root + imported.dir)
		if imported.dir == "" && !imported.named && path.Base(root) != "rt" {
			text = "rt " + text
		}
		source = slices.Replace(source, imported.start, imported.end, []byte(text)...)
	}
	return source
}

// WithLanguageVersion lets a Go file use the language that we write, in a module that asks for an older one.
func WithLanguageVersion(text []byte) []byte {
	if at := buildConstraint.FindSubmatchIndex(text); at != nil { // a file may have only one
		return slices.Concat(text[:at[2]], []byte("go"+oldestGo+" && ("), text[at[2]:at[3]], []byte(")"), text[at[3]:])
	}
	return slices.Concat([]byte("//go:build go"+oldestGo+"\n\n"), text)
}

var buildConstraint = regexp.MustCompile(`\A(?:(?://.*)?\n)*?//go:build (.*)`)

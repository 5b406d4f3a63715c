package lsp

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

// The line is read as text, since a path that is being typed seldom parses.
var openImportPath = regexp.MustCompile(`^import\s+"((?:[^"]*/)?)([^"/]*)$`)

// completeImportPath offers modules and folders if the cursor is in the path of an import, and reports whether it is.
func (w *workspace) completeImportPath(o *offer, c cursor) bool {
	source := c.module.Syntax.Source
	typed := openImportPath.FindStringSubmatch(source.Text[source.LineStart(source.LineOf(c.offset)):c.offset])
	if typed == nil || !filepath.IsAbs(c.module.Path) {
		return typed != nil
	}
	dir := filepath.Join(filepath.Dir(c.module.Real), filepath.FromSlash(typed[1]))
	// A folder's name need not be what the editor takes for a word.
	replaced := w.rangeOf(diag.Span{File: source, Start: c.offset - len(typed[2]), End: c.offset})
	add := func(label string, kind protocol.CompletionItemKind) {
		o.add(protocol.CompletionItem{Label: label, Kind: kind, TextEdit: &protocol.TextEdit{Range: replaced, NewText: label}})
	}
	for _, name := range w.importable(dir, c.module.Real) {
		add(name, protocol.CompletionItemKindModule)
	}
	entries, _ := os.ReadDir(dir) // the path need not lead anywhere yet
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(dir, entry.Name())); err == nil && info.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			add(entry.Name()+"/", protocol.CompletionItemKindFile)
		}
	}
	if strings.ReplaceAll(typed[1], "../", "") == "" {
		add("../", protocol.CompletionItemKindFile)
	}
	return true
}

// importable lists the modules of a folder, other than the file self.
func (w *workspace) importable(dir, self string) (modules []string) {
	for _, path := range w.sourcesIn(dir) {
		if name := strings.TrimSuffix(filepath.Base(path), syntax.Extension); path != self && filepath.IsAbs(path) && syntax.IsUpper(name) {
			modules = append(modules, name)
		}
	}
	return modules
}

// imports gives the names by which a file knows what it imports.
func imports(m *names.Module) (qualifiers []string) {
	for _, d := range m.Syntax.Decls {
		if d, ok := d.(*syntax.Import); ok {
			qualifiers = append(qualifiers, d.Qualifier().Text)
		}
	}
	return qualifiers
}

package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

func (w *workspace) renameable(at protocol.TextDocumentPositionParams) (names.Use, error) {
	u, ok := w.useAt(at)
	switch {
	case !ok:
		return u, refusal("there is no name here to rename")
	case builtIn(u.Symbol):
		return u, refusal("`%s` is built into the language", u.Symbol.Name)
	case u.Symbol.Module.Std:
		return u, refusal("`%s` belongs to the standard library", u.Symbol.Name)
	case u.Symbol.Kind == names.ModuleSymbol:
		return u, refusal("a module is named after its file, so rename %s%s", u.Symbol.Name, syntax.Extension)
	}
	return u, nil
}

// PrepareRename says whether the name under the cursor can be renamed.
func (s *server) PrepareRename(_ context.Context, params *protocol.PrepareRenameParams) (protocol.PrepareRenameResult, error) {
	u, err := s.renameable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	return new(s.rangeOf(u.Span)), nil
}

// Rename renames a symbol in every file that can mention it. It first checks the renamed files, and refuses if they have a
// new error or if any name in them would stand for something else.
func (s *server) Rename(_ context.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	clear(s.checked) // files that are not open may have changed unnoticed
	u, err := s.renameable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	symbol, name := u.Symbol, params.NewName
	if strings.TrimLeft(name, "0123456789'") != name || name == "" || strings.TrimFunc(name, syntax.ContinuesName) != "" {
		return nil, refusal("%q is not a name", name)
	}
	if symbol.Kind != names.FieldSymbol && slices.Contains(front.ReservedWords(), name) {
		return nil, refusal("`%s` is a reserved word", name)
	}
	var renamings []renaming
	texts := map[string]string{}
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, m := range s.audience(pathOf(params.TextDocument.URI), symbol) {
		if at, ok := unreadMention(m, symbol); ok {
			return nil, refusal("%s may use `%s`, but has a syntax error; mend that first", at, symbol.Name)
		}
		r := renameIn(m, symbol, name)
		renamings, texts[m.Path] = append(renamings, r), r.text
		for _, e := range r.edits {
			changes[s.uriOf(m.Path)] = append(changes[s.uriOf(m.Path)], protocol.TextEdit{Range: s.rangeOf(e.at), NewText: e.text})
		}
	}
	if err := s.verify(renamings, s.supposing(texts)); err != nil {
		return nil, refusal("cannot rename `%s` to `%s`: %v", symbol.Name, name, err)
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

// unreadMention finds the symbol's name in a part of m that could not be parsed, and that could see the symbol.
func unreadMention(m *names.Module, s *names.Symbol) (at diag.Span, found bool) {
	local := s.Kind == names.LocalSymbol || s.Kind == names.TypeVarSymbol
	if m.Real != s.Module.Real {
		if _, imports := importOf(m, s.Module); !imports && s.Kind != names.FieldSymbol {
			return at, false
		}
	}
	for _, d := range m.Syntax.Decls {
		syntax.Inspect(d, func(n syntax.Node) bool {
			switch n.(type) {
			case *syntax.BadDecl, *syntax.BadExpr, *syntax.BadType:
				words := strings.FieldsFunc(n.At().Text(), func(r rune) bool { return !syntax.ContinuesName(r) })
				if slices.Contains(words, s.Name) {
					at, found = n.At(), true
				}
			}
			return !found && (!local || touches(d.At(), s.Span.Start))
		})
	}
	return at, found
}

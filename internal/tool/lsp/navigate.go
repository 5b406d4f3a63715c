package lsp

import (
	"context"
	"sort"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
)

// A cursor is a place in a checked file.
type cursor struct {
	module *names.Module
	offset int
}

func (w *workspace) cursor(at protocol.TextDocumentPositionParams) (cursor, bool) {
	root := w.check(pathOf(at.TextDocument.URI)).Info.Root
	if root == nil {
		return cursor{}, false
	}
	return cursor{root, w.offset(root.Syntax.Source, at.Position)}, true
}

// use gives the name under the cursor, or else the one that ends there. Of a field and the variable that it binds, it
// gives the variable.
func (c cursor) use() (found names.Use, ok bool) {
	uses := c.module.Uses
	first := sort.Search(len(uses), func(i int) bool { return uses[i].Span.End >= c.offset })
	for _, u := range uses[first:] {
		if u.Span.Start > c.offset {
			break
		}
		if !ok || u.Span != found.Span || u.Symbol.Kind == names.LocalSymbol {
			found, ok = u, true
		}
	}
	return found, ok
}

func (w *workspace) useAt(at protocol.TextDocumentPositionParams) (names.Use, bool) {
	c, ok := w.cursor(at)
	if !ok {
		return names.Use{}, false
	}
	return c.use()
}

// An identity is the same for a symbol in every run of the checker, whichever file that started from.
type identity struct {
	home   string // a real path, or the name of a standard module
	offset int
	name   string
	kind   names.SymbolKind
}

func identify(s *names.Symbol) identity {
	id := identity{offset: s.Span.Start, name: s.Name, kind: s.Kind}
	if m := s.Module; m != nil && m.Std {
		id.home = m.Name
	} else if m != nil {
		id.home = m.Real
	}
	return id
}

func usesIn(m *names.Module, id identity) []diag.Span {
	var spans []diag.Span
	for _, u := range m.Uses {
		if identify(u.Symbol) == id {
			spans = append(spans, u.Span)
		}
	}
	return spans
}

// locate gives the place of a symbol's definition. That of an embedded module is in a copy on disk.
func (w *workspace) locate(s *names.Symbol) (protocol.Location, error) {
	path := s.Module.Path
	if path == "" {
		var err error
		if path, err = libraryFile(s.Module.Name); err != nil {
			return protocol.Location{}, refusal("cannot show the standard library: %v", err)
		}
	}
	return protocol.Location{URI: w.uriOf(w.asOpened(path)), Range: w.rangeOf(s.Span)}, nil
}

func builtIn(s *names.Symbol) bool { return s.Module == nil || s.Span.File == nil }

// Definition finds where the name under the cursor is defined.
func (s *server) Definition(_ context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	u, ok := s.useAt(params.TextDocumentPositionParams)
	if !ok || builtIn(u.Symbol) {
		return nil, nil
	}
	location, err := s.locate(u.Symbol)
	if err != nil {
		return nil, err
	}
	return &location, nil
}

// References finds the uses of the name under the cursor in its file and in those that import it.
func (s *server) References(_ context.Context, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	clear(s.checked) // files that are not open may have changed unnoticed
	u, ok := s.useAt(params.TextDocumentPositionParams)
	if !ok {
		return nil, nil
	}
	var locations []protocol.Location
	id := identify(u.Symbol)
	for _, m := range s.audience(pathOf(params.TextDocument.URI), u.Symbol) {
		declaring := declaringNames(m)
		for _, at := range usesIn(m, id) {
			if params.Context.IncludeDeclaration || !declaring[at.Start] {
				locations = append(locations, protocol.Location{URI: s.uriOf(m.Path), Range: s.rangeOf(at)})
			}
		}
	}
	return locations, nil
}

// DocumentHighlight finds the uses of the name under the cursor in its file.
func (s *server) DocumentHighlight(_ context.Context, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	u, ok := s.useAt(params.TextDocumentPositionParams)
	if !ok {
		return nil, nil
	}
	var highlights []protocol.DocumentHighlight
	for _, at := range usesIn(s.check(pathOf(params.TextDocument.URI)).Info.Root, identify(u.Symbol)) {
		highlights = append(highlights, protocol.DocumentHighlight{Range: s.rangeOf(at), Kind: protocol.DocumentHighlightKindText})
	}
	return highlights, nil
}

package lsp

import (
	"context"

	"go.lsp.dev/protocol"
)

// DidOpen starts to use the editor's text of a file.
func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	d := params.TextDocument
	s.open[pathOf(d.URI)] = document{d.URI, d.Version, d.Text}
	s.recheck(pathOf(d.URI))
	return nil
}

// DidChange takes the whole new text, which is what Initialize asks for. It also follows an editor that sends a part
// all the same, since edits made for a stale text would damage the file.
func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	d, path := params.TextDocument, pathOf(params.TextDocument.URI)
	text := s.open[path].text
	for _, change := range params.ContentChanges {
		switch c := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			text = c.Text
		case *protocol.TextDocumentContentChangePartial:
			text = text[:rawOffset(text, c.Range.Start)] + c.Text + text[rawOffset(text, c.Range.End):]
		}
	}
	s.open[path] = document{d.URI, d.Version, text}
	s.recheck(path)
	return nil
}

// DidClose goes back to the file on disk.
func (s *server) DidClose(_ context.Context, params *protocol.DidCloseTextDocumentParams) error {
	delete(s.open, pathOf(params.TextDocument.URI))
	s.recheck()
	return nil
}

// DidSave is the moment to notice other changes on disk, for an editor that does not watch files.
func (s *server) DidSave(context.Context, *protocol.DidSaveTextDocumentParams) error {
	s.recheck()
	return nil
}

// DidChangeWatchedFiles may concern a module that an open file imports.
func (s *server) DidChangeWatchedFiles(context.Context, *protocol.DidChangeWatchedFilesParams) error {
	s.recheck()
	return nil
}

package lsp

import (
	"context"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"go.lsp.dev/protocol"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/tool/format"
)

// Formatting gives the lines that the formatter changes, so that the editor keeps its cursor and its line ends. A file
// that does not parse is left alone, and its diagnostics say why.
func (s *server) Formatting(_ context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	path := pathOf(params.TextDocument.URI)
	src, err := s.read(path)
	if err != nil {
		return nil, refusal("%v", err)
	}
	out, refused := format.Source(path, src)
	if len(refused) > 0 {
		return nil, nil
	}
	tree, _ := front.Parse(path, src)
	var edits []protocol.TextEdit
	for _, e := range udiff.Lines(tree.Source.Text, string(out)) {
		if strings.Contains(string(src), "\r\n") {
			e.New = strings.ReplaceAll(e.New, "\n", "\r\n")
		}
		edits = append(edits, protocol.TextEdit{Range: s.rangeOf(diag.Span{File: tree.Source, Start: e.Start, End: e.End}), NewText: e.New})
	}
	return edits, nil
}

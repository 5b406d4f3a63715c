package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/tool/doc"
)

// Hover shows the type and the doc comment of the name under the cursor.
func (s *server) Hover(_ context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	c, ok := s.cursor(params.TextDocumentPositionParams)
	if !ok {
		return nil, nil
	}
	hover := func(at diag.Span, signature, doc string) (*protocol.Hover, error) {
		return &protocol.Hover{Range: new(s.rangeOf(at)), Contents: markdown("```rizzo\n" + signature + "\n```\n" + doc)}, nil
	}
	if u, ok := c.use(); ok {
		return hover(u.Span, u.Symbol.Signature(), documentation(u.Symbol))
	}
	for _, n := range c.enclosing() {
		word := n.At()
		switch n.(type) {
		case *syntax.Delay:
			word.End = word.Start + len("delay")
		case *syntax.Prim:
		default:
			continue
		}
		if entry, ok := doc.BuiltIn(word.Text()); ok && touches(word, c.offset) {
			return hover(word, entry.Declaration, entry.Comment.Markdown())
		}
	}
	return nil, nil
}

func documentation(s *names.Symbol) string {
	if entry, ok := doc.BuiltIn(s.Name); ok && s.Doc == "" && builtIn(s) {
		return entry.Comment.Markdown()
	}
	return doc.ParseComment(s.Doc).Markdown()
}

func markdown(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.TrimSpace(text)}
}

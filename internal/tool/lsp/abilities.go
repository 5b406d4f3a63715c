package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

// abilities are what the editor has declared. The rest of the server writes its answers for an editor that has them
// all, and they are cut down here.
type abilities struct {
	watchFiles         bool
	prepareRename      bool
	diagnosticVersions bool
	hoverMarkdown      bool
	completionMarkdown bool
	nestedSymbols      bool
	completionKinds    []protocol.CompletionItemKind
	symbolKinds        []protocol.SymbolKind
}

func abilitiesOf(c protocol.ClientCapabilities) abilities {
	text := orZero(c.TextDocument)
	completion, symbols := orZero(text.Completion), orZero(text.DocumentSymbol)
	return abilities{
		watchFiles:         orZero(orZero(orZero(c.Workspace).DidChangeWatchedFiles).DynamicRegistration),
		prepareRename:      orZero(orZero(text.Rename).PrepareSupport),
		diagnosticVersions: orZero(orZero(text.PublishDiagnostics).VersionSupport),
		hoverMarkdown:      prefersMarkdown(orZero(text.Hover).ContentFormat),
		completionMarkdown: prefersMarkdown(orZero(completion.CompletionItem).DocumentationFormat),
		nestedSymbols:      orZero(symbols.HierarchicalDocumentSymbolSupport),
		completionKinds:    orZero(completion.CompletionItemKind).ValueSet,
		symbolKinds:        orZero(symbols.SymbolKind).ValueSet,
	}
}

func orZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

// prefersMarkdown takes formats in the editor's order of preference.
func prefersMarkdown(formats []protocol.MarkupKind) bool {
	at := slices.Index(formats, protocol.MarkupKindMarkdown)
	return at >= 0 && !slices.Contains(formats[:at], protocol.MarkupKindPlainText)
}

// fit rewrites the result of a request.
func (a abilities) fit(result any) any {
	switch result := result.(type) {
	case *protocol.Hover:
		if content, ok := orZero(result).Contents.(*protocol.MarkupContent); ok && !a.hoverMarkdown {
			result.Contents = &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: plain(content.Value)}
		}
	case protocol.CompletionItemSlice:
		for i := range result {
			item := &result[i]
			item.Kind = knownKind(item.Kind, a.completionKinds, protocol.CompletionItemKindReference, olderCompletionKinds)
			if content, ok := item.Documentation.(*protocol.MarkupContent); ok && !a.completionMarkdown {
				item.Documentation = protocol.String(plain(content.Value))
			}
		}
	}
	return result
}

// plain takes the fences and the marks of code out of Markdown, which is all that doc comments use of it.
func plain(markdown string) string {
	var lines []string
	fenced := false
	for line := range strings.SplitSeq(markdown, "\n") {
		switch {
		case strings.HasPrefix(line, "```"):
			fenced = !fenced
		case fenced:
			lines = append(lines, line)
		default:
			lines = append(lines, strings.ReplaceAll(line, "`", ""))
		}
	}
	return strings.Join(lines, "\n")
}

// These give the nearest kind in the protocol's first version.
var (
	olderCompletionKinds = map[protocol.CompletionItemKind]protocol.CompletionItemKind{
		protocol.CompletionItemKindEnumMember: protocol.CompletionItemKindConstructor,
		protocol.CompletionItemKindStruct:     protocol.CompletionItemKindClass,
		protocol.CompletionItemKindEvent:      protocol.CompletionItemKindVariable,
	}
	olderSymbolKinds = map[protocol.SymbolKind]protocol.SymbolKind{
		protocol.SymbolKindEnumMember: protocol.SymbolKindConstructor,
		protocol.SymbolKindStruct:     protocol.SymbolKindClass,
		protocol.SymbolKindEvent:      protocol.SymbolKindVariable,
	}
)

// knownKind gives a kind that the editor knows. One that declares none knows those of the first version, up to last.
func knownKind[Kind ~uint32](kind Kind, declared []Kind, last Kind, older map[Kind]Kind) Kind {
	for _, k := range []Kind{kind, older[kind]} {
		if slices.Contains(declared, k) || len(declared) == 0 && 0 < k && k <= last {
			return k
		}
	}
	if len(declared) > 0 {
		return declared[0]
	}
	return 1
}

// outline gives the symbols of a file as a tree, or else as a list in which each names the one around it.
func (a abilities) outline(file protocol.TextDocumentIdentifier, tree []protocol.DocumentSymbol) protocol.DocumentSymbolResult {
	list := protocol.SymbolInformationSlice{}
	var visit func(symbols []protocol.DocumentSymbol, around *string)
	visit = func(symbols []protocol.DocumentSymbol, around *string) {
		for i := range symbols {
			s := &symbols[i]
			s.Kind = knownKind(s.Kind, a.symbolKinds, protocol.SymbolKindArray, olderSymbolKinds)
			list = append(list, protocol.SymbolInformation{
				BaseSymbolInformation: protocol.BaseSymbolInformation{Name: s.Name, Kind: s.Kind, ContainerName: around},
				Location:              protocol.Location{URI: file.URI, Range: s.Range},
			})
			visit(s.Children, &s.Name)
		}
	}
	visit(tree, nil)
	if a.nestedSymbols {
		return protocol.DocumentSymbolSlice(tree)
	}
	return list
}

// unversioned is an editor that takes no version with diagnostics.
type unversioned struct{ protocol.Client }

func (c unversioned) PublishDiagnostics(ctx context.Context, params *protocol.PublishDiagnosticsParams) error {
	params.Version.Clear()
	return c.Client.PublishDiagnostics(ctx, params)
}

package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/tool/doc"
	"rizzo2go/std"
	"rizzo2go/typecheck"
)

// Completion lists what can stand at the cursor, nearest first. The editor narrows that by what has been typed.
func (s *server) Completion(_ context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	offer := offer{items: protocol.CompletionItemSlice{}, labels: map[string]bool{}}
	c, ok := s.cursor(params.TextDocumentPositionParams)
	if !ok || s.completeImportPath(&offer, c) || c.inText() {
		return offer.items, nil
	}
	if by := params.Context.TriggerCharacter; by != nil && *by != "." { // the others only start paths
		return offer.items, nil
	}
	path, text := c.module.Path, c.module.Syntax.Source.Text
	before := strings.TrimRightFunc(text[:c.offset], syntax.ContinuesName)
	result := s.check(path)
	if len(before) == c.offset {
		// With a name at the cursor the text may parse, and then the tree says what is in scope there.
		result = s.supposing(map[string]string{path: text[:c.offset] + "x" + text[c.offset:]}).check(path)
		c.module = result.Info.Root
	}

	nodes := c.enclosing()
	head, dotted := strings.CutSuffix(before, ".")
	qualifier := head[len(strings.TrimRightFunc(head, syntax.ContinuesName)):]
	switch {
	case strings.HasSuffix(strings.TrimRight(before, " \t"), "import") && before != strings.TrimRight(before, " \t"):
		offer.modules(slices.Concat(s.importable(filepath.Dir(path), path), std.Modules()))
	case dotted && syntax.IsUpper(qualifier):
		offer.symbols(exports(c.module, qualifier), nodes)
	case dotted && !afterArrow(nodes, len(before)):
		offer.symbols(c.fields(result, len(head)), nil)
	default:
		if imported, ok := last(nodes).(*syntax.Import); ok {
			offer.symbols(exports(c.module, imported.Qualifier().Text), nil)
			break
		}
		if fields, ok := c.recordFields(result, nodes); ok {
			offer.symbols(fields, nil)
			break
		}
		offer.symbols(slices.Concat(c.locals(nodes), c.module.Visible), nodes)
		offer.modules(slices.Concat(imports(c.module), std.Modules()))
		if !wantsType(nodes) {
			offer.reservedWords()
		}
	}
	return offer.items, nil
}

func last(nodes []syntax.Node) syntax.Node {
	if len(nodes) == 0 {
		return nil
	}
	return nodes[len(nodes)-1]
}

func wantsType(nodes []syntax.Node) bool {
	_, ok := last(nodes).(syntax.Type)
	return ok
}

// inText reports whether the cursor is in a comment or a literal.
func (c cursor) inText() bool {
	inside := func(s diag.Span) bool {
		return s.Start < c.offset && (c.offset < s.End || c.offset == s.End && strings.HasPrefix(s.Text(), "--"))
	}
	literal, ok := last(c.enclosing()).(*syntax.Literal)
	return ok && literal.Value.Kind != syntax.UnitLiteral && inside(literal.Span) || slices.ContainsFunc(c.module.Syntax.Comments, inside)
}

// afterArrow reports whether the dot that ends at offset is the paper's arrow.
func afterArrow(nodes []syntax.Node, offset int) bool {
	return slices.ContainsFunc(nodes, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Lambda:
			return n.Arrow.End == offset
		case *syntax.Fix:
			return n.Arrow.End == offset
		case *syntax.Arm:
			return n.Arrow.End == offset
		}
		return false
	})
}

// exports gives the values, types and constructors that can follow a module's name.
func exports(from *names.Module, name string) []*names.Symbol {
	m := from.Qualifiers[name]
	if _, ok := std.Source(name); ok && m == nil {
		m = typecheck.LoadStd(name).Info.Root
	}
	if m == nil {
		return nil
	}
	var symbols []*names.Symbol
	for _, s := range m.Symbols {
		symbols = append(append(symbols, s), s.Members...)
	}
	return symbols
}

// An offer is a list of completions in which the first of each label wins, as the innermost name does.
type offer struct {
	items  protocol.CompletionItemSlice
	labels map[string]bool
}

func (o *offer) add(item protocol.CompletionItem) {
	if !o.labels[item.Label] {
		o.labels[item.Label] = true
		item.SortText = protocol.NewOptional(fmt.Sprintf("%06d", len(o.items)))
		o.items = append(o.items, item)
	}
}

var completionKinds = map[names.SymbolKind]protocol.CompletionItemKind{
	names.ValueSymbol: protocol.CompletionItemKindFunction, names.ExternSymbol: protocol.CompletionItemKindFunction,
	names.LocalSymbol: protocol.CompletionItemKindVariable, names.InputSymbol: protocol.CompletionItemKindEvent,
	names.CtorSymbol: protocol.CompletionItemKindEnumMember, names.FieldSymbol: protocol.CompletionItemKindField,
	names.TypeSymbol: protocol.CompletionItemKindStruct,
}

// symbols adds types where the nodes around the cursor call for one, and the rest elsewhere. If they say nothing, it adds all.
func (o *offer) symbols(symbols []*names.Symbol, nodes []syntax.Node) {
	_, unread := last(nodes).(*syntax.BadDecl)
	for _, s := range symbols {
		if len(nodes) > 0 && !unread && wantsType(nodes) != (s.Kind == names.TypeSymbol) {
			continue
		}
		item := protocol.CompletionItem{Label: s.Name, Kind: completionKinds[s.Kind], Detail: protocol.NewOptional(s.Signature())}
		if doc := documentation(s); doc != "" {
			item.Documentation = markdown(doc)
		}
		o.add(item)
	}
}

func (o *offer) modules(names []string) {
	for _, name := range names {
		if name != "Prelude" {
			o.add(protocol.CompletionItem{Label: name, Kind: protocol.CompletionItemKindModule})
		}
	}
}

func (o *offer) reservedWords() {
	for _, word := range append(front.ReservedWords(), "output") {
		item := protocol.CompletionItem{Label: word, Kind: protocol.CompletionItemKindKeyword}
		if entry, ok := doc.BuiltIn(word); ok {
			item.Detail, item.Documentation = protocol.NewOptional(entry.Declaration), markdown(entry.Comment.Markdown())
		}
		o.add(item)
	}
}

package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

// DocumentSymbol gives the outline of a file.
func (s *server) DocumentSymbol(_ context.Context, params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	root := s.check(pathOf(params.TextDocument.URI)).Info.Root
	if root == nil {
		return nil, nil
	}
	return s.can.outline(params.TextDocument, outliner{s.workspace, root}.decls(root.Syntax.Decls)), nil
}

type outliner struct {
	*workspace
	module *names.Module
}

func (o outliner) entry(name syntax.Name, whole diag.Span, kind protocol.SymbolKind) protocol.DocumentSymbol {
	entry := protocol.DocumentSymbol{Name: name.Text, Kind: kind, Range: o.rangeOf(whole), SelectionRange: o.rangeOf(name.Span)}
	if u, ok := (cursor{o.module, name.Span.Start}).use(); ok && u.Symbol.Type() != "" {
		entry.Detail = new(u.Symbol.Type())
	}
	return entry
}

func (o outliner) decls(decls []syntax.Decl) []protocol.DocumentSymbol {
	var entries []protocol.DocumentSymbol
	for i, d := range decls {
		switch d := d.(type) {
		case *syntax.Data:
			entries = append(entries, o.data(d))
		case *syntax.Alias:
			entries = append(entries, o.entry(d.Name, d.Span, protocol.SymbolKindStruct))
		case *syntax.Input:
			entries = append(entries, o.entry(d.Name, d.Span, protocol.SymbolKindEvent))
		case *syntax.Extern:
			entries = append(entries, o.entry(d.Name, d.Span, protocol.SymbolKindFunction))
		case *syntax.Binding:
			whole, kind := d.Span, protocol.SymbolKindVariable
			if signature, ok := decls[max(i-1, 0)].(*syntax.Signature); ok && signature.Name.Text == d.Name.Text {
				whole.Start = signature.Span.Start
				if signature.Output {
					kind = protocol.SymbolKindEvent
				}
			}
			entry := o.entry(d.Name, whole, kind)
			for _, c := range d.Clauses {
				if len(c.Params) > 0 {
					entry.Kind = protocol.SymbolKindFunction
				}
				entry.Children = append(entry.Children, o.decls(c.Where)...)
			}
			entries = append(entries, entry)
		}
	}
	return entries
}

func (o outliner) data(d *syntax.Data) protocol.DocumentSymbol {
	entry := o.entry(d.Name, d.Span, protocol.SymbolKindEnum)
	for _, c := range d.Ctors {
		ctor := o.entry(c.Name, c.Span, protocol.SymbolKindEnumMember)
		for _, f := range c.Fields {
			if c.Record {
				ctor.Children = append(ctor.Children, o.entry(f.Name, f.Span, protocol.SymbolKindField))
			}
		}
		entry.Children = append(entry.Children, ctor)
	}
	return entry
}

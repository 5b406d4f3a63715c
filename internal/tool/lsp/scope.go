package lsp

import (
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck"
)

// locals gives the local names in scope at the cursor, innermost first.
func (c cursor) locals(nodes []syntax.Node) []*names.Symbol {
	if len(nodes) == 0 {
		return nil
	}
	var defined []*names.Symbol
	for _, u := range c.module.Uses {
		if u.Symbol.Kind == names.LocalSymbol && u.Span == u.Symbol.Span && touches(nodes[0].At(), u.Span.Start) && !touches(u.Span, c.offset) {
			defined = append(defined, u.Symbol)
		}
	}
	var symbols []*names.Symbol
	for _, n := range slices.Backward(nodes) {
		for _, binder := range slices.Backward(c.binders(n)) {
			for _, s := range defined {
				if binder.Start <= s.Span.Start && s.Span.End <= binder.End {
					symbols = append(symbols, s)
				}
			}
		}
	}
	return symbols
}

// binders gives the names and patterns of n whose variables the cursor, which is inside n, can see.
func (c cursor) binders(n syntax.Node) []diag.Span {
	var patterns []syntax.Pattern
	var decls []syntax.Decl
	var spans []diag.Span
	switch n := n.(type) {
	case *syntax.Clause:
		patterns, decls = n.Params, n.Where
	case *syntax.PatternBinding:
		decls = n.Where
	case *syntax.Lambda:
		patterns = n.Params
	case *syntax.Arm:
		patterns = []syntax.Pattern{n.Pattern}
	case *syntax.Fix:
		spans = []diag.Span{n.Self.Span}
	case *syntax.Let:
		for _, d := range n.Decls {
			b, ok := d.(*syntax.Binding)
			if d.At().End < c.offset || d.At().Start < c.offset && ok && len(b.Clauses[0].Params) > 0 {
				decls = append(decls, d)
			}
		}
	}
	for _, pattern := range patterns {
		spans = append(spans, pattern.At())
	}
	for _, d := range decls {
		switch d := d.(type) {
		case *syntax.Binding:
			spans = append(spans, d.Name.Span)
		case *syntax.PatternBinding:
			spans = append(spans, d.Pattern.At())
		}
	}
	return spans
}

// fields gives the fields of the name that ends at offset. If its type is not known, they are those of all records.
func (c cursor) fields(result *typecheck.Result, offset int) []*names.Symbol {
	var typeName string
	if u, ok := (cursor{c.module, offset}).use(); ok && u.Span.End == offset {
		typeName, _, _ = strings.Cut(u.Symbol.Type(), " ")
		typeName = typeName[strings.LastIndexByte(typeName, '.')+1:]
	}
	var own, all []*names.Symbol
	for _, m := range slices.Backward(result.Info.Modules) {
		for _, t := range m.Symbols {
			for _, ctor := range t.Members {
				all = append(all, ctor.Members...)
				if t.Name == typeName {
					own = append(own, ctor.Members...)
				}
			}
		}
	}
	if len(own) > 0 {
		return own
	}
	return all
}

// recordFields gives the fields that can be named at the cursor, if it is on the name of one between braces.
func (c cursor) recordFields(result *typecheck.Result, nodes []syntax.Node) ([]*names.Symbol, bool) {
	for i, n := range nodes {
		var name syntax.Name
		switch n := n.(type) {
		case *syntax.FieldValue:
			name = n.Name
		case *syntax.PatField:
			name = n.Name
		}
		if name.Text == "" || !touches(name.Span, c.offset) {
			continue
		}
		var ctor syntax.Path
		switch record := nodes[i-1].(type) {
		case *syntax.Update:
			return c.fields(result, record.Record.At().End), true
		case *syntax.Record:
			ctor = record.Ctor
		case *syntax.PatRecord:
			ctor = record.Ctor
		}
		if u, ok := (cursor{c.module, ctor.Name.Span.Start}).use(); ok {
			return u.Symbol.Members, true
		}
	}
	return nil, false
}

package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/typecheck/internal/load"
)

// A Module is a file that has been checked, or is being.
type Module struct {
	*load.File
	Symbols []*Symbol
	Uses    []Use
	scope   *scope
}

// A Use is one occurrence of a name.
type Use struct {
	Span   diag.Span
	Symbol *Symbol
}

// A Symbol is a names.Symbol with all that the checker knows about it.
type Symbol struct {
	Name    string
	Kind    names.SymbolKind
	Module  *Module
	Span    diag.Span
	Doc     string
	Members []*Symbol
	meaning

	published *names.Symbol
}

// A table turns the checker's modules into those that tools read.
type table map[*Module]*names.Module

func publish(root *Module, modules []*Module) *names.Info {
	t, info := table{}, &names.Info{}
	for _, m := range modules {
		t[m] = &names.Module{Name: m.Name, Path: m.Path, Real: m.Real, Std: m.Std, Syntax: m.Syntax}
		info.Modules = append(info.Modules, t[m])
	}
	for _, m := range modules {
		t[m].Symbols, t[m].Visible = t.symbols(m.Symbols), t.symbols(m.visible())
		t[m].Qualifiers = map[string]*names.Module{}
		for qualifier, used := range m.scope.modules {
			t[m].Qualifiers[qualifier] = t[used]
		}
		for _, use := range m.Uses {
			t[m].Uses = append(t[m].Uses, names.Use{Span: use.Span, Symbol: t.symbol(use.Symbol)})
		}
	}
	info.Root = t[root]
	return info
}

func (t table) symbol(s *Symbol) *names.Symbol {
	if s.published == nil {
		s.published = &names.Symbol{Name: s.Name, Kind: s.Kind, Module: t[s.Module], Span: s.Span, Doc: s.Doc, Declaration: s}
		s.published.Members = t.symbols(s.Members)
	}
	return s.published
}

func (t table) symbols(symbols []*Symbol) (published []*names.Symbol) {
	for _, s := range symbols {
		published = append(published, t.symbol(s))
	}
	return published
}

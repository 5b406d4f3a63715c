package model

import (
	"rizzo2go/internal/ir/names"
)

// A table turns the checker's modules into those that tools read.
type table map[*Module]*names.Module

// Publish gives the symbol table that tools read.
func Publish(root *Module, modules []*Module) *names.Info {
	t, info := table{}, &names.Info{}
	for _, m := range modules {
		t[m] = &names.Module{Name: m.Name, Path: m.Path, Real: m.Real, Std: m.Std, Syntax: m.Syntax}
		info.Modules = append(info.Modules, t[m])
	}
	for _, m := range modules {
		t[m].Symbols, t[m].Visible = t.symbols(m.Symbols), t.symbols(m.visible())
		t[m].Qualifiers = map[string]*names.Module{}
		for qualifier, used := range m.Scope.Modules {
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

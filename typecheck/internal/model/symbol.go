package model

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/load"
)

// A Module is a file that has been checked, or is being.
type Module struct {
	*load.File
	Symbols []*Symbol
	Uses    []Use
	Scope   *Scope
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
	Meaning

	published *names.Symbol
}

// Meaning is what the checker knows about a Symbol.
type Meaning struct {
	// Typ is the type of a value, or what a type's name stands for, in terms of params. It is nil until it is known.
	Typ    *Type
	Params []*Type
	Broken bool // its declaration could not be read

	Def        *typed.Def
	Modifiers  string            // of its signature
	Annotation *syntax.Signature // of a variable that a pattern binding binds

	Data   *DataType   // of a data type or its constructor
	Ctor   *typed.Ctor // nil for zero and suc
	Fields []*Type

	AliasDecl *syntax.Alias
	Expanding bool // the alias is being read
}

// Space tells which names the symbol's can clash with.
func (s *Symbol) Space() Space {
	if s.Kind == names.TypeSymbol {
		return TypeSpace
	}
	return ValueSpace
}

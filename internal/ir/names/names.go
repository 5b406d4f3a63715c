package names

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// Info is what the checker learnt about names. It is filled in as far as possible when there are errors.
type Info struct {
	Root    *Module   // nil if the file could not be read
	Modules []*Module // every module that was loaded, each after those that it uses
}

// A Module is one source file.
type Module struct {
	Name   string // "" for the program's own file
	Path   string // as given to Config.ReadFile; "" for a module embedded in the command
	Real   string // Path without symbolic links, and absolute: the same however the file was reached
	Std    bool   // part of the standard library
	Syntax *syntax.File

	// Qualifiers are the modules that the file imports or mentions, by its names for them. One that failed is nil.
	Qualifiers map[string]*Module
	// Symbols are the public top-level values and types in source order. Constructors and fields are in their Members.
	Symbols []*Symbol
	// Uses are all occurrences of names in the file, definitions included, ordered by position.
	Uses []Use
	// Visible are the top-level values, constructors and types that the module can name without a qualifier.
	Visible []*Symbol
}

// A Use is one occurrence of a name, without its qualifier. A punned field gives two uses with one span.
type Use struct {
	Span   diag.Span
	Symbol *Symbol
}

// SymbolKind tells what a name stands for.
type SymbolKind uint8

// The kinds of symbol.
const (
	ValueSymbol SymbolKind = iota // a top-level definition
	LocalSymbol
	InputSymbol
	ExternSymbol
	CtorSymbol
	FieldSymbol
	TypeSymbol
	TypeVarSymbol
	ModuleSymbol
)

// A Symbol is a named thing, identified by its address.
type Symbol struct {
	Name    string
	Kind    SymbolKind
	Module  *Module   // where it is declared, or the module that a ModuleSymbol names; nil if built in
	Span    diag.Span // of the defining name; the start of the file for a module; zero if built in
	Doc     string
	Members []*Symbol // the public constructors of a type, or the fields of a record constructor

	Declaration
}

// A Declaration writes a symbol in source syntax, when that is asked for.
type Declaration interface {
	// Type gives the type of a value, constructor or field, and "" for other symbols.
	Type() string
	// Signature gives the symbol as source would declare it, such as "max : Ord A => A -> A -> A". A data type with
	// private constructors is shown without any.
	Signature() string
}

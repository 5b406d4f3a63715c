package typed

import (
	"slices"

	"rizzo2go/internal/diag"
)

// Kind is the outermost form of a type.
type Kind uint8

// The kinds, with what Type.Args holds for each.
const (
	KindUnit Kind = iota
	KindInt
	KindNat
	KindFloat
	KindChar
	KindString
	KindTuple // two or more components
	KindFunc  // parameter, result
	KindSig   // element
	KindChan  // element
	KindLater // element
	KindDelay // element
	KindData  // one argument for each of Data.Params
	KindVar   // none; see Type.Var
)

// A Type is immutable. Equal types need not be the same pointer, and parts may be shared.
type Type struct {
	Kind Kind
	Args []*Type
	Data *Data    // for KindData
	Var  *TypeVar // for KindVar
}

// A TypeVar is a parameter of a Def or a Data, identified by its address.
type TypeVar struct{ Name string }

// Data is a declared data type, or one of the Builtins.
type Data struct {
	Name   string
	Module string // "" in the program's own file and for Builtins
	Doc    string
	Span   diag.Span
	Params []*TypeVar
	Ctors  []*Ctor
	// Collection is set for the library's Map and Set.
	Collection *Collection
}

// A Collection holds the functions of a Map's or a Set's module through which values enter and leave a program. Nothing
// else in the compiler knows how they are stored. Each has the type parameters of the data type, and mentions no shared
// value, so it needs no instance to run in.
type Collection struct {
	Keyed                       bool // it is a Map, so Insert takes a key and a value, and ToList gives pairs
	Empty, Insert, Size, ToList *Def
}

// IsEnum reports whether no constructor has fields.
func (d *Data) IsEnum() bool {
	return !slices.ContainsFunc(d.Ctors, func(c *Ctor) bool { return len(c.Fields) > 0 })
}

// A Ctor is one constructor of a data type.
type Ctor struct {
	Name   string
	Doc    string
	Data   *Data
	Index  int // in Data.Ctors
	Record bool
	Fields []Field
}

// A Field is one argument of a constructor. Its type may mention Data.Params.
type Field struct {
	Name string // "" unless the constructor is a record
	Doc  string
	Type *Type
}

// Builtins are the data types that the language itself refers to.
type Builtins struct {
	Bool   *Data // false, true
	List   *Data // nil, cons
	Maybe  *Data // nothing, just
	Select *Data // left, right, both
	Sum    *Data // in1, in2
}

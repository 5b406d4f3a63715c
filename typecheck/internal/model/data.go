package model

import (
	"iter"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/literal"
)

// A DataType is a declared or built-in data type.
type DataType struct {
	*typed.Data
	Symbol       *Symbol
	Constructors []*Symbol
	Decl         *syntax.Data

	// Barred says, for each parameter, where the type puts it that a recursive type may not go, or "".
	Barred   []string
	Mutual   *DataType // another member of its recursive group, if it has one
	Impurity *Type     // a part of a field that is not plain data, whatever the parameters are
	HiddenBy *Module   // the module whose private constructors its values may hold
}

// NewDataType makes s the name of a data type that has no constructors yet.
func NewDataType(s *Symbol, params []*Type) *DataType {
	d := &DataType{
		Data:   &typed.Data{Name: s.Name, Doc: s.Doc, Span: s.Span, Params: TypeVarsOf(params)},
		Symbol: s,
		Barred: make([]string, len(params)),
	}
	s.Data, s.Params, s.Typ = d, params, d.Of(params...)
	return d
}

// Of applies the data type to arguments.
func (d *DataType) Of(args ...*Type) *Type { return &Type{Kind: typed.KindData, Data: d, Args: args} }

// AddCtor makes s the type's next constructor.
func (d *DataType) AddCtor(s *Symbol) {
	s.Data, s.Params = d, d.Symbol.Params
	s.Ctor = &typed.Ctor{Name: s.Name, Doc: s.Doc, Data: d.Data, Index: len(d.Constructors)}
	d.Constructors, d.Ctors = append(d.Constructors, s), append(d.Ctors, s.Ctor)
	if IsPrivate(s.Name) {
		d.HiddenBy = s.Module
	} else {
		d.Symbol.Members = append(d.Symbol.Members, s)
	}
}

// SetFields gives a constructor its fields, and so its type.
func (s *Symbol) SetFields(fields []*Type) {
	s.Fields, s.Typ = fields, FuncType(append(slices.Clone(fields), s.Data.Symbol.Typ)...)
	s.Ctor.Fields = make([]typed.Field, len(fields))
}

// FieldIndex gives the position of a record constructor's field, or -1.
func (s *Symbol) FieldIndex(name string) int {
	return slices.IndexFunc(s.Members, func(field *Symbol) bool { return field.Name == name })
}

// HasField reports whether any constructor has the field.
func (d *DataType) HasField(name string) bool {
	return slices.ContainsFunc(d.Constructors, func(ctor *Symbol) bool { return ctor.FieldIndex(name) >= 0 })
}

// Fields yields the type of every field with the place where it is written.
func (d *DataType) Fields() iter.Seq2[*Type, diag.Span] {
	return func(yield func(*Type, diag.Span) bool) {
		for i, ctor := range d.Constructors {
			for j, field := range ctor.Fields {
				if !yield(field, d.Decl.Ctors[i].Fields[j].Type.At()) {
					return
				}
			}
		}
	}
}

// IsCollection reports whether d is the library's Map or Set.
func (d *DataType) IsCollection() bool {
	m := d.HiddenBy
	return m != nil && m.Std && m.Name == d.Name && (d.Name == "Map" || d.Name == "Set")
}

// LiteralCheck gives the compile-time primitive that makes a t from text, or nil if t has no literals.
func LiteralCheck(t *Type) literal.Check {
	data := t.Find().Data
	if data == nil || data.HiddenBy == nil || !data.HiddenBy.Std {
		return nil
	}
	for _, s := range data.HiddenBy.Scope.Own[ValueSpace] {
		if s.Def == nil {
			continue
		}
		if check := literal.CheckOf(s.Def.Extern); check != nil && Arrows(s.Typ) == 1 && s.Typ.Args[1].Data == data {
			return check
		}
	}
	return nil
}

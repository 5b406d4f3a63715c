package model

import (
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
)

// Builtins are the types and constructors that the language itself provides. Each Load has its own.
type Builtins struct {
	Unit, int, Nat, Float, Char, String, Boolean *Type
	Bool, List, Maybe, Selection, Sum            *DataType
	Zero, Suc, Otherwise                         *Symbol
	Names                                        [Spaces]map[string]*Symbol
}

func newBuiltins() *Builtins {
	b := &Builtins{Names: [Spaces]map[string]*Symbol{{}, {}}}
	b.Unit = b.primitive("Unit", "The type with the one value `()`. It is also written `1`.", typed.KindUnit)
	b.int = b.primitive("Int", "A 64-bit integer. Arithmetic wraps around.", typed.KindInt)
	b.Nat = b.primitive("Nat", "A whole number from 0 to 2^63-1. Arithmetic stops at both ends.", typed.KindNat)
	b.Float = b.primitive("Float", "A 64-bit floating-point number.", typed.KindFloat)
	b.Char = b.primitive("Char", "One Unicode code point.", typed.KindChar)
	b.String = b.primitive("String", "Unicode text.", typed.KindString)

	a, second := NewParam("A", 0), NewParam("B", 0)
	b.primitive("Sig", "A value that changes over time.", typed.KindSig, a)
	b.primitive("Chan", "A channel, on which events arrive.", typed.KindChan, a)
	b.primitive("Later", "A value that arrives when its clock ticks.", typed.KindLater, a)
	b.primitive("Delay", "A value that is available at any later step.", typed.KindDelay, a)

	b.Bool = b.data("Bool", "A truth value.")
	b.Boolean = b.Bool.Of()
	b.ctor(b.Bool, "false")
	b.ctor(b.Bool, "true")
	b.List = b.data("List", "A finite sequence, also written `[a, b, c]`.", a)
	b.ctor(b.List, "nil")
	b.ctor(b.List, "cons", a, b.List.Of(a))
	b.Maybe = b.data("Maybe", "A value that may be absent.", a)
	b.ctor(b.Maybe, "nothing")
	b.ctor(b.Maybe, "just", a)
	b.Selection = b.data("Select", "Which of the two arguments of `select` arrived.", a, second)
	b.ctor(b.Selection, "left", a)
	b.ctor(b.Selection, "right", second)
	b.ctor(b.Selection, "both", a, second)
	b.Sum = b.data(typed.SumName, "", a, second)
	b.ctor(b.Sum, "in1", a)
	b.ctor(b.Sum, "in2", second)
	delete(b.Names[TypeSpace], typed.SumName)

	b.Zero = &Symbol{Name: "zero", Kind: names.CtorSymbol, Doc: "The `Nat` 0.", Meaning: Meaning{Typ: b.Nat}}
	b.Suc = &Symbol{Name: "suc", Kind: names.CtorSymbol, Doc: "The next `Nat`.", Meaning: Meaning{Typ: FuncType(b.Nat, b.Nat), Fields: []*Type{b.Nat}}}
	b.Names[ValueSpace]["zero"], b.Names[ValueSpace]["suc"] = b.Zero, b.Suc
	b.Otherwise = &Symbol{Name: "otherwise", Doc: "`true`, for the last of some guards.", Meaning: Meaning{Typ: b.Boolean}}
	b.Names[ValueSpace]["otherwise"] = b.Otherwise
	return b
}

func (b *Builtins) primitive(name, doc string, kind typed.Kind, params ...*Type) *Type {
	t := NewType(kind, params...)
	b.Names[TypeSpace][name] = &Symbol{Name: name, Kind: names.TypeSymbol, Doc: doc, Meaning: Meaning{Params: params, Typ: t}}
	return t
}

func (b *Builtins) data(name, doc string, params ...*Type) *DataType {
	s := &Symbol{Name: name, Kind: names.TypeSymbol, Doc: doc}
	b.Names[TypeSpace][name] = s
	return NewDataType(s, params)
}

func (b *Builtins) ctor(d *DataType, name string, fields ...*Type) {
	s := &Symbol{Name: name, Kind: names.CtorSymbol}
	b.Names[ValueSpace][name] = s
	d.AddCtor(s)
	s.SetFields(fields)
}

// Datas lists the built-in data types.
func (b *Builtins) Datas() []*DataType {
	return []*DataType{b.Bool, b.List, b.Maybe, b.Selection, b.Sum}
}

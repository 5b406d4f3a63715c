package infer

import (
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
)

// builtins are the types and constructors that the language itself provides. Each Load has its own.
type builtins struct {
	unit, int, nat, float, char, string, boolean *ty
	bool, list, maybe, selection, sum            *dataType
	zero, suc, otherwise                         *Symbol
	names                                        [spaces]map[string]*Symbol
}

func newBuiltins() *builtins {
	b := &builtins{names: [spaces]map[string]*Symbol{{}, {}}}
	b.unit = b.primitive("Unit", "The type with the one value `()`. It is also written `1`.", typed.KindUnit)
	b.int = b.primitive("Int", "A 64-bit integer. Arithmetic wraps around.", typed.KindInt)
	b.nat = b.primitive("Nat", "A whole number from 0 to 2^63-1. Arithmetic stops at both ends.", typed.KindNat)
	b.float = b.primitive("Float", "A 64-bit floating-point number.", typed.KindFloat)
	b.char = b.primitive("Char", "One Unicode code point.", typed.KindChar)
	b.string = b.primitive("String", "Unicode text.", typed.KindString)

	a, second := newParam("A", 0), newParam("B", 0)
	b.primitive("Sig", "A value that changes over time.", typed.KindSig, a)
	b.primitive("Chan", "A channel, on which events arrive.", typed.KindChan, a)
	b.primitive("Later", "A value that arrives when its clock ticks.", typed.KindLater, a)
	b.primitive("Delay", "A value that is available at any later step.", typed.KindDelay, a)

	b.bool = b.data("Bool", "A truth value.")
	b.boolean = b.bool.of()
	b.ctor(b.bool, "false")
	b.ctor(b.bool, "true")
	b.list = b.data("List", "A finite sequence, also written `[a, b, c]`.", a)
	b.ctor(b.list, "nil")
	b.ctor(b.list, "cons", a, b.list.of(a))
	b.maybe = b.data("Maybe", "A value that may be absent.", a)
	b.ctor(b.maybe, "nothing")
	b.ctor(b.maybe, "just", a)
	b.selection = b.data("Select", "Which of the two arguments of `select` arrived.", a, second)
	b.ctor(b.selection, "left", a)
	b.ctor(b.selection, "right", second)
	b.ctor(b.selection, "both", a, second)
	b.sum = b.data(typed.SumName, "", a, second)
	b.ctor(b.sum, "in1", a)
	b.ctor(b.sum, "in2", second)
	delete(b.names[typeSpace], typed.SumName)

	b.zero = &Symbol{Name: "zero", Kind: names.CtorSymbol, Doc: "The `Nat` 0.", meaning: meaning{typ: b.nat}}
	b.suc = &Symbol{Name: "suc", Kind: names.CtorSymbol, Doc: "The next `Nat`.", meaning: meaning{typ: funcType(b.nat, b.nat), fields: []*ty{b.nat}}}
	b.names[valueSpace]["zero"], b.names[valueSpace]["suc"] = b.zero, b.suc
	b.otherwise = &Symbol{Name: "otherwise", Doc: "`true`, for the last of some guards.", meaning: meaning{typ: b.boolean}}
	b.names[valueSpace]["otherwise"] = b.otherwise
	return b
}

func (b *builtins) primitive(name, doc string, kind typed.Kind, params ...*ty) *ty {
	t := newType(kind, params...)
	b.names[typeSpace][name] = &Symbol{Name: name, Kind: names.TypeSymbol, Doc: doc, meaning: meaning{params: params, typ: t}}
	return t
}

func (b *builtins) data(name, doc string, params ...*ty) *dataType {
	s := &Symbol{Name: name, Kind: names.TypeSymbol, Doc: doc}
	b.names[typeSpace][name] = s
	return newDataType(s, params)
}

func (b *builtins) ctor(d *dataType, name string, fields ...*ty) {
	s := &Symbol{Name: name, Kind: names.CtorSymbol}
	b.names[valueSpace][name] = s
	d.addCtor(s)
	s.setFields(fields)
}

func (b *builtins) datas() []*dataType {
	return []*dataType{b.bool, b.list, b.maybe, b.selection, b.sum}
}

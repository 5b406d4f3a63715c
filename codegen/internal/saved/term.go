package saved

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A holder is a struct, self, whose fields stand for a value of the source.
type holder struct {
	*generator
	fields []jen.Code

	// These are set for a tail.
	receiver jen.Code
	shape    *core.Shape
	mentions map[int]int // of each member
}

var termKinds = map[core.Op]typed.FormKind{
	core.OpNever: typed.FormNever, core.OpWait: typed.FormWait, core.OpWatch: typed.FormWatch, core.OpTail: typed.FormTail,
	core.OpSelect: typed.FormSelect, core.OpCons: typed.FormSignal,
}

func (g *generator) formOfTerm(t *core.Term) *core.Form {
	switch t.Op {
	case core.OpClosure:
		return g.stored.Codes[core.Code{Func: t.Func, Held: len(t.Args)}]
	case core.OpThen:
		return g.stored.Codes[core.Code{Func: t.Func, Held: len(t.Args) - 1}]
	case core.OpConstruct:
		return g.ctorForm(t.Ctor)
	}
	return g.formOf(termKinds[t.Op], t.Type)
}

func (h *holder) term(t *core.Term) (statements []jen.Code) {
	switch t.Op {
	case core.OpUnset:
		return nil
	case core.OpField:
		return []jen.Code{h.describe(h.fields[t.Index], t.Type)}
	case core.OpSignal:
		return h.member(t.Index)
	}
	for _, arg := range t.Args {
		statements = append(statements, h.term(arg)...)
	}
	return append(statements, h.apply(h.formOfTerm(t))...)
}

// member describes a signal that is fused into the tail. One with several readers must still be one signal, and is known by
// the tail and its place there.
func (h *holder) member(i int) []jen.Code {
	member, self := h.shape.Members[i], jen.Id("self")
	if h.mentions[i] == 1 {
		return h.term(member)
	}
	method := h.Once("member", member, "DescribeMember", func(name string) {
		h.Declare(jen.Func().Params(jen.Add(self, h.receiver)).Id(name).Params(h.writerParam()).Block(h.term(member)...))
	})
	describe := jen.Func().Params(h.writerParam(), jen.Id("tail").Any()).Block(jen.Id("tail").Assert(h.receiver).Dot(method).Call(jen.Id("w")))
	return []jen.Code{write("Shared", self, jen.Lit(i), describe)}
}

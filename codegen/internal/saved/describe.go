package saved

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

func (g *generator) writerParam() *jen.Statement { return jen.Id("w").Op("*").Add(g.state("Writer")) }

func write(method string, args ...jen.Code) *jen.Statement {
	return jen.Id("w").Dot(method).Call(args...)
}

// describe gives the statement that describes x to the *state.Writer w.
func (g *generator) describe(x jen.Code, t *core.Type) *jen.Statement {
	switch t.Kind {
	case core.Unit:
		return jen.Null()
	case core.Int, core.Nat:
		return write("Int", x)
	case core.Char:
		return write("Int", jen.Int64().Call(x))
	case core.Float:
		return write("Float", x)
	case core.String:
		return write("Text", x)
	case core.Function, core.Delay, core.Later:
		return write("Code", x)
	case core.Sig:
		return write("Signal", jen.Op("&").Add(x).Dot("Node"))
	case core.Chan:
		return g.channelDescriber(t).Call(jen.Id("w"), x)
	}
	if g.Boxed(t) {
		return write("Shared", x, jen.Lit(g.formOf(typed.FormCtor, t).Index), g.dataDescriber(t))
	}
	return g.dataDescriber(t).Call(jen.Id("w"), x)
}

// apply describes a form with its fields.
func (g *generator) apply(f *core.Form, fields ...jen.Code) (statements []jen.Code) {
	for i, field := range fields {
		statements = append(statements, g.describe(field, f.Fields[i]))
	}
	return append(statements, write("Form", jen.Lit(f.Index)))
}

func (g *generator) dataDescriber(t *core.Type) *jen.Statement {
	return g.ForType("Describe", t, func(name string) {
		x := jen.Id("x")
		param, body := jen.Add(x, g.GoType(t)), g.Match(x, t, func(c *core.Ctor) []jen.Code {
			var fields []jen.Code
			for i := range c.Fields {
				fields = append(fields, g.Field(x, c, i))
			}
			return g.apply(g.ctorForm(c), fields...)
		})
		if g.Boxed(t) {
			param = jen.Id("object").Any()
			body = append([]jen.Code{jen.Add(x).Op(":=").Id("object").Assert(g.GoType(t))}, body...)
		}
		g.Declare(jen.Func().Id(name).Params(g.writerParam(), param).Block(body...))
	})
}

func (g *generator) channelDescriber(t *core.Type) *jen.Statement {
	return g.ForType("Describe", t, func(name string) {
		x := jen.Id("x")
		var inputs []jen.Code
		for _, f := range g.byType[t] {
			if f.Kind == typed.FormInput {
				inputs = append(inputs, jen.Case(g.Global(write("Machine"), f.Global)).Block(g.apply(f)...))
			}
		}
		index := func(kind typed.FormKind) jen.Code {
			if f := g.formOf(kind, t); f != nil {
				return jen.Lit(f.Index)
			}
			return jen.Lit(-1)
		}
		made := write("Channel", jen.Op("&").Add(x).Dot("Source"), index(typed.FormChannel), index(typed.FormTimer), index(typed.FormStopped))
		if cell := g.formOf(typed.FormCell, t); cell != nil {
			made = jen.If(jen.Add(x).Dot("IsCell").Call()).Block(g.apply(cell, jen.Add(x).Dot("Value"))...).Else().Block(made)
		}
		other := write("Source", x, jen.Func().Params(g.writerParam(), jen.Id("object").Any()).Block(
			jen.Add(x).Op(":=").Id("object").Assert(g.GoType(t)), made,
		))
		g.Declare(jen.Func().Id(name).Params(g.writerParam(), jen.Add(x, g.GoType(t))).Block(
			jen.Switch(x).Block(append(inputs, jen.Default().Block(other))...),
		))
	})
}

func (g *generator) declareDescribe(receiver jen.Code, body []jen.Code) {
	g.Declare(jen.Func().Params(jen.Id("self").Add(receiver)).Id("Describe").Params(g.writerParam()).Block(body...))
}

// Closure implements emit.Saver. Like Later and Tail, it writes nothing for what no stored value can hold.
func (g *generator) Closure(receiver jen.Code, t *core.Type, code core.Code, fields []jen.Code) {
	args, held := make([]*core.Term, code.Held), 0
	for i, param := range code.Func.Params[:code.Held] {
		if args[i] = (&core.Term{Op: core.OpUnset}); !param.Ignored {
			args[i] = &core.Term{Op: core.OpField, Type: param.Type, Index: held}
			held++
		}
	}
	if term := core.Holding(core.OpClosure, t, code.Func, args); g.formOfTerm(term) != nil {
		g.declareDescribe(receiver, (&holder{generator: g, fields: fields}).term(term))
	}
}

// Later implements emit.Saver.
func (g *generator) Later(receiver jen.Code, shape *core.Shape, fields []jen.Code) {
	if g.formOf(typed.FormNever, shape.Type) != nil {
		g.declareDescribe(receiver, (&holder{generator: g, fields: fields}).term(shape.Term))
	}
}

// Tail implements emit.Saver.
func (g *generator) Tail(receiver jen.Code, shape *core.Shape, signal jen.Code, fields []jen.Code) {
	f := g.formOf(typed.FormSignal, shape.Type.Elem())
	if f == nil {
		return
	}
	h := &holder{g, fields, receiver, shape, map[int]int{}}
	for _, root := range append(slices.Clone(shape.Members), shape.Term) {
		root.Walk(func(t *core.Term) {
			if t.Op == core.OpSignal {
				h.mentions[t.Index]++
			}
		})
	}
	body := append([]jen.Code{g.describe(jen.Add(signal).Dot("Head"), f.Fields[0])}, h.term(shape.Term)...)
	g.declareDescribe(receiver, append(body, g.apply(f)...))
}

package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

// An input holds the parts of the methods that send on one input.
type input struct {
	*core.Global
	title   string
	payload jen.Code   // the public type
	param   jen.Code   // declares v, unless the input carries nothing
	convert []jen.Code // returns an error if v is invalid
	value   jen.Code   // the private value after that
}

func (g *generator) inputs() (inputs []input) {
	names := emit.Namespace{}
	for _, global := range g.Prog.Inputs {
		t, v := global.Type.Elem(), jen.Id("v")
		form := g.publicForm(t, extern.Origin{})
		in := input{Global: global, title: names.Fresh(emit.Title(global.Name)), payload: form.Type, param: jen.Add(v, form.Type), value: v}
		switch {
		case t.Kind == core.Unit:
			in.param, in.value = jen.Null(), jen.Struct().Values()
		case form.Kind != extern.Same || t.Kind == core.Nat || t.Kind == core.Char || t.Kind == core.String:
			in.value, in.convert = jen.Id("x"), []jen.Code{
				jen.Var().Id("bad").Error(),
				jen.Id("x").Op(":=").Add(g.border().FromGoFunc(t, form)).Call(jen.Op("&").Id("bad"), v),
				jen.If(jen.Id("bad").Op("!=").Nil()).Block(jen.Return(g.Host("Refuse").Call(jen.Lit(global.Name), jen.Id("bad")))),
			}
		}
		inputs = append(inputs, in)
	}
	return inputs
}

// inputMethods declares Send and Feed for each input on a type whose value p has the given *host.Instance.
func (g *generator) inputMethods(receiver string, instance jen.Code) {
	for _, in := range g.inputs() {
		name, send := in.title, jen.Id("p").Dot("Send"+in.title)
		if in.Type.Elem().Kind == core.Unit {
			send = jen.Func().Params(jen.Struct()).Error().Block(jen.Return(send.Call()))
		}
		body := append([]jen.Code{jen.Id("in").Op(":=").Add(instance)}, in.convert...)
		body = append(body, jen.Return(g.Host("Send").Call(jen.Id("in"), g.Global(jen.Id("in").Dot("Machine").Call(), in.Global), in.value)))
		g.Declare(docComment(fmt.Sprintf("Send%s runs one step for an event on %s : %s.", name, in.Name, in.Type), in.Decl.Doc).
			Add(apiMethod(receiver, "Send"+name)).Params(in.param).Error().Block(body...))
		g.Declare(docComment(fmt.Sprintf("Feed%s calls Send%[1]s for each of values.\nIt returns nil when that is closed, "+
			"and an error if ctx ends, a send fails or the instance stops.", name)).
			Add(apiMethod(receiver, "Feed"+name)).Params(contextParam(), jen.Id("values").Op("<-").Chan().Add(in.payload)).Error().
			Block(jen.Return(g.Host("Feed").Call(jen.Id("ctx"), instance, jen.Id("values"), send))))
	}
}

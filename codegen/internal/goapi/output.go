package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

// An output holds the parts of the methods that follow one output.
type output struct {
	*core.Output
	on, updates string   // the names of the methods
	handle      string   // the same, in a package that can save
	item        jen.Code // the public type
	descriptor  jen.Code // the *host.Output
}

// outputs names the methods after those of the inputs, which therefore never change for an output.
func (g *generator) outputs() (outputs []output) {
	names := emit.Namespace{}
	for _, in := range g.inputs() {
		names.Fresh("Send" + in.title)
		names.Fresh("Feed" + in.title)
	}
	for i, o := range g.Prog.Outputs {
		outputs = append(outputs, output{
			Output: o, on: names.Fresh("On" + exportedName(o.Name)), updates: names.Fresh(exportedName(o.Name) + "Updates"),
			item: g.publicType(o.Item), descriptor: g.describeOutput(i, o),
		})
	}
	for i := range outputs {
		outputs[i].handle = names.Fresh("Handle" + exportedName(outputs[i].Name))
	}
	return outputs
}

func (g *generator) describeOutput(index int, o *core.Output) jen.Code {
	return jen.Id(g.Once("API output", o, "Output"+emit.Title(o.Name), func(name string) {
		form, maybe, values := g.publicForm(o.Item, extern.Origin{}), o.Signal.Type.Elem(), jen.Id("values")
		just, x := maybe.Ctors[core.CtorJust], jen.Id("x")
		add := func(item *jen.Statement) []jen.Code {
			return []jen.Code{jen.Add(values).Op("=").Append(values, g.border().ToGo(item, o.Item, form))}
		}
		body := add(g.Field(x, just, 0))
		if o.Each {
			body = []jen.Code{g.EachItem(g.Field(x, just, 0), maybe.Elem(), add)}
		}
		g.Declare(jen.Var().Id(name).Op("=").Op("&").Add(g.Host("Output")).Types(form.Type).Values(jen.Dict{
			jen.Id("Origin"):  g.origin(extern.Origin{Position: g.Position(o.Decl.Def.Span), Name: o.Name}),
			jen.Id("Index"):   jen.Lit(index),
			jen.Id("Initial"): jen.Lit(o.Initial),
			jen.Id("Source"): jen.Func().Params(g.MachineParam()).Op("*").Add(g.RT("Source")).
				Block(jen.Return(jen.Op("&").Add(g.Global(jen.Id("m"), o.Signal)).Dot("Source"))),
			jen.Id("Append"): jen.Func().Params(g.instanceParam(), jen.Add(values).Index().Add(form.Type)).Index().Add(form.Type).Block(
				jen.If(jen.Add(x).Op(":=").Add(g.Global(jen.Id("in").Dot("Machine").Call(), o.Signal)).Dot("Head"), g.Is(x, just)).Block(body...),
				jen.Return(values),
			),
		}))
	}))
}

func (g *generator) instanceParam() *jen.Statement {
	return jen.Id("in").Op("*").Add(g.Host("Instance"))
}

// values says what a subscriber gets, to end a sentence.
func (o output) values() string {
	switch {
	case o.Each && o.Initial:
		return fmt.Sprintf("each item of the output %s, as it is now and at each update", o.Name)
	case o.Each:
		return "each item of each update of the output " + o.Name
	case o.Initial:
		return fmt.Sprintf("the present value of the output %s, and then each update", o.Name)
	}
	return "each update of the output " + o.Name
}

func (o output) updatesDoc() string {
	return fmt.Sprintf("%s yields what %s would call back with, from this call on. Values wait in memory for the loop.\n"+
		"It ends with ctx, or when p has stopped and the last has been taken.", o.updates, o.on)
}

func cancelResult() *jen.Statement { return jen.Params(jen.Id("cancel").Func().Params()) }

// outputMethods declares a callback and an iterator for each output, on a type whose value p has the given *host.Instance.
func (g *generator) outputMethods(receiver string, instance jen.Code) {
	for _, o := range g.outputs() {
		o.declareMethods(g, receiver,
			jen.Add(o.descriptor).Dot("On").Call(instance, jen.Id("f")), jen.Add(o.descriptor).Dot("Updates").Call(jen.Id("ctx"), instance))
	}
}

func (o output) declareMethods(g *generator, receiver string, on, updates jen.Code) {
	g.Declare(docComment(fmt.Sprintf("%s calls f with %s,\nuntil cancel is called.", o.on, o.values()), o.Decl.Def.Doc).
		Add(apiMethod(receiver, o.on)).Params(jen.Id("f").Func().Params(o.item)).Add(cancelResult()).Block(jen.Return(on)))
	g.Declare(docComment(o.updatesDoc()).Add(apiMethod(receiver, o.updates)).Params(contextParam()).Qual("iter", "Seq").Types(o.item).
		Block(jen.Return(updates)))
}

package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

type generator struct {
	*emit.Generator
	exported *publicNames // see public
}

// Package writes prog as a Go package with New, a Send method for each input, and exported types for its data.
func Package(prog *core.Program, opts emit.Options) ([]byte, error) {
	g := &generator{Generator: emit.NewGenerator(prog, opts)}
	g.writeAPI()
	g.writeProgram()
	g.inputMethods(g.apiName("Program"), jen.Op("&").Id("p").Dot("instance"))
	g.webHandler()
	return g.Render()
}

// Types writes the exported types of Package without the program, and needs no Options.Externs. With it, Go code in the
// same package can be checked before the externs are.
func Types(prog *core.Program, opts emit.Options) ([]byte, error) {
	g := &generator{Generator: emit.NewGenerator(prog, opts)}
	g.OmitProgram()
	g.writeAPI()
	return g.Render()
}

func (g *generator) writeAPI() {
	if g.Opts.Package != "main" {
		summary := fmt.Sprintf("Package %s runs the Rizzo program %s. Start with [New].", g.Opts.Package, g.SourceName())
		for _, line := range docLines(summary, g.Prog.Source.Doc) {
			g.File.PackageComment(line)
		}
	}
	g.Declare(docComment("If this does not compile, the file and the runtime come from different versions of rizzo2go.").
		Const().Id("_").Op("=").Add(g.Host("NeedsRuntimeVersion1RunGoGenerateAgain")))
	g.writeTypes()
	g.writeAliases()
}

func (g *generator) writeProgram() {
	program, main := g.apiName("Program"), g.Prog.Main
	p, instance := jen.Id("p"), jen.Id("p").Dot("instance")
	in := jen.Op("&").Add(instance)
	fields := []jen.Code{jen.Id("instance").Add(g.Host("Instance"))}
	start := []jen.Code{
		jen.Add(p).Op(":=").New(jen.Id(program)),
		jen.If(jen.Err().Op(":=").Add(instance).Dot("Start").Call(g.NewState(), g.HostProgram(), jen.Id("options").Op("...")),
			jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
	}
	var mainBody []jen.Code
	if t := main.Type; t.Kind == core.Sig {
		fields = append(fields, jen.Id("main").Add(g.publicType(t)))
		start = append(start, jen.Add(p).Dot("main").Op("=").Add(g.signalHandle("MainSignal", in, g.Global(jen.Add(instance).Dot("Machine").Call(), main), t, g.mainForm())))
		mainBody = []jen.Code{jen.Return(jen.Add(p).Dot("main"))}
	} else {
		mainBody = []jen.Code{
			jen.Var().Id("v").Add(g.publicType(t)),
			jen.Add(instance).Dot("Inspect").Call(jen.Func().Params(g.MachineParam()).Block(
				jen.Id("v").Op("=").Add(g.border().ToGoFunc(t, g.mainForm())).Call(in, g.Global(jen.Id("m"), main)),
			)),
			jen.Return(jen.Id("v")),
		}
	}
	g.Declare(docComment(fmt.Sprintf("A %s is one running instance of %s. Its methods are safe for concurrent use.", program, g.SourceName())).
		Type().Id(program).Struct(fields...))
	g.Declare(docComment("New starts an instance, which shares nothing with any other. It fails only if an extern does.").
		Func().Id("New").Params(jen.Id("options").Op("...").Id(g.apiName("Option"))).Params(jen.Op("*").Id(program), jen.Error()).
		Block(append(start, jen.Return(p, jen.Nil()))...))
	entry := g.Prog.Source.Main
	g.Declare(docComment(fmt.Sprintf("Main gives %s : %s.", entry.Name, main.Type), entry.Doc).
		Add(apiMethod(program, "Main")).Params().Add(g.publicType(main.Type)).Block(mainBody...))

	g.Declare(docComment("Read calls f, and lets no step start until it returns, so all that f gets is from one step.\n" +
		"f must not send an event or call Read.").
		Add(apiMethod(program, "Read")).Params(jen.Id("f").Func().Params()).Block(jen.Add(instance).Dot("Read").Call(jen.Id("f"))))
	for _, m := range []struct {
		name, doc string
		result    jen.Code
	}{
		{"Stats", "Stats counts the instance's work so far.", jen.Id(g.apiName("Stats"))},
		{"Done", "Done gives a channel that is closed when the instance stops.", jen.Op("<-").Chan().Struct()},
		{"Err", fmt.Sprintf("Err gives nil while the instance runs, and then [%s] or the [*%s] that stopped it.",
			g.apiName("ErrClosed"), g.apiName("CallError")), jen.Error()},
		{"Close", "Close stops the instance and its timers, and discards the callbacks that have not started. Signals keep\n" +
			"their last values. If an extern had stopped the instance before, Close returns that error.", jen.Error()},
	} {
		g.Declare(docComment(m.doc).Add(apiMethod(program, m.name)).Params().Add(m.result).Block(jen.Return(jen.Add(instance).Dot(m.name).Call())))
	}
}

func apiMethod(receiver, name string) *jen.Statement {
	return jen.Func().Params(jen.Id("p").Op("*").Id(receiver)).Id(name)
}

// inputMethods declares Send and Feed for each input on a type whose value p has the given *host.Instance.
func (g *generator) inputMethods(receiver string, instance jen.Code) {
	names := emit.Namespace{}
	for _, input := range g.Prog.Inputs {
		name, t := names.Fresh(emit.Title(input.Name)), input.Type.Elem()
		form, v := g.publicForm(t, extern.Origin{}), jen.Id("v")
		param, value, send := jen.Add(v, form.Type), jen.Code(v), jen.Id("p").Dot("Send"+name)
		body := []jen.Code{jen.Id("in").Op(":=").Add(instance)}
		switch {
		case t.Kind == core.Unit:
			param, value = jen.Null(), jen.Struct().Values()
			send = jen.Func().Params(jen.Struct()).Error().Block(jen.Return(send.Call()))
		case form.Kind != extern.Same || t.Kind == core.Nat || t.Kind == core.Char || t.Kind == core.String:
			value = jen.Id("x")
			body = append(body,
				jen.Var().Id("bad").Error(),
				jen.Id("x").Op(":=").Add(g.border().FromGoFunc(t, form)).Call(jen.Op("&").Id("bad"), v),
				jen.If(jen.Id("bad").Op("!=").Nil()).Block(jen.Return(g.Host("Refuse").Call(jen.Lit(input.Name), jen.Id("bad")))),
			)
		}
		body = append(body, jen.Return(g.Host("Send").Call(jen.Id("in"), g.Global(jen.Id("in").Dot("Machine").Call(), input), value)))
		g.Declare(docComment(fmt.Sprintf("Send%s runs one step for an event on %s : %s.", name, input.Name, input.Type), input.Decl.Doc).
			Add(apiMethod(receiver, "Send"+name)).Params(param).Error().Block(body...))
		g.Declare(docComment(fmt.Sprintf("Feed%s calls Send%[1]s for each of values.\nIt returns nil when that is closed, "+
			"and an error if ctx ends, a send fails or the instance stops.", name)).
			Add(apiMethod(receiver, "Feed"+name)).
			Params(jen.Id("ctx").Qual("context", "Context"), jen.Id("values").Op("<-").Chan().Add(form.Type)).Error().
			Block(jen.Return(g.Host("Feed").Call(jen.Id("ctx"), instance, jen.Id("values"), send))))
	}
}

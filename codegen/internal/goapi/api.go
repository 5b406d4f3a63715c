package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/codegen/internal/jsonlines"
	"rizzo2go/codegen/internal/saved"
	"rizzo2go/internal/ir/core"
)

type generator struct {
	*emit.Generator
	exported *publicNames // see public
	homes    homes
	home     *home // the one that the file is, if it is not a program's package
}

func newGenerator(file *emit.Generator) *generator {
	return &generator{Generator: file, homes: homes{}}
}

// Package writes prog as a Go package with New, a Send method for each input, and exported types for its data.
func Package(prog *core.Program, opts emit.Options) ([]byte, error) {
	return emit.Write(prog, opts, func(file *emit.Generator) {
		g := newGenerator(file)
		if g.saves() {
			saved.Attach(file, jsonlines.Decoders(file))
		}
		g.writeAPI()
		g.writeProgram()
		g.webHandler()
		g.writeKeyed()
		g.writeCollectionMakers()
		if g.saves() {
			g.writeSaving()
		}
	})
}

// Types writes the exported types of Package without the program, and needs no Options.Externs. With it, Go code in the
// same package can be checked before the externs are.
func Types(prog *core.Program, opts emit.Options) ([]byte, error) {
	return emit.Write(prog, opts, func(file *emit.Generator) {
		g := newGenerator(file)
		g.OmitProgram()
		g.writeAPI()
	})
}

func (g *generator) writeAPI() {
	if g.Opts.Package != "main" {
		summary := fmt.Sprintf("Package %s runs the Rizzo program %s. Start with [New].", g.Opts.Package, g.SourceName())
		for _, line := range docLines(summary, g.Prog.Source.Doc) {
			g.File.PackageComment(line)
		}
	}
	g.Declare(docComment("If this does not compile, the file and the runtime come from different versions of rizzo2go.").
		Const().Id("_").Op("=").Add(g.Host("NeedsRuntimeVersion4RunGoGenerateAgain")))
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
	if g.saves() {
		fields, start = append(fields, g.storeField()), g.startStore(program, "Start", in)
	}
	if main != nil && main.Type.Kind == core.Sig {
		signal := g.Global(jen.Add(instance).Dot("Machine").Call(), main)
		fields = append(fields, jen.Id("main").Add(g.publicType(main.Type)))
		start = append(start, jen.Add(p).Dot("main").Op("=").Add(g.signalHandle("MainSignal", in, signal, main.Type, g.mainForm())))
	}
	if start = append(start, jen.Return(p, jen.Nil())); g.saves() {
		g.Declare(jen.Func().Id(g.starter("Start")).Add(g.starterParams()).Params(jen.Op("*").Id(program), jen.Error()).Block(start...))
		start = []jen.Code{jen.Return(jen.Id(g.starter("Start")).Call(g.durable("Nothing").Call(), jen.Id("options")))}
	}
	g.Declare(docComment(fmt.Sprintf("A %s is one running instance of %s. Its methods are safe for concurrent use.", program, g.SourceName())).
		Type().Id(program).Struct(fields...))
	g.Declare(docComment("New starts an instance, which shares nothing with any other. It fails only if an extern does.").
		Func().Id("New").Params(jen.Id("options").Op("...").Id(g.apiName("Option"))).Params(jen.Op("*").Id(program), jen.Error()).
		Block(start...))
	if main != nil {
		g.mainMethod(program)
	}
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
		owner, more := instance, ""
		if g.saves() && m.name == "Close" {
			owner, more = store(), closeDoc
		}
		g.Declare(docComment(m.doc, more).Add(apiMethod(program, m.name)).Params().Add(m.result).Block(jen.Return(jen.Add(owner).Dot(m.name).Call())))
	}
	g.inputMethods(program, in)
	if g.saves() {
		g.storedOutputMethods(program, in)
	} else {
		g.outputMethods(program, in)
	}
}

func (g *generator) mainMethod(program string) {
	main, entry, instance := g.Prog.Main, g.Prog.Source.Main, jen.Id("p").Dot("instance")
	body := []jen.Code{jen.Return(jen.Id("p").Dot("main"))}
	if t := main.Type; t.Kind != core.Sig {
		body = []jen.Code{
			jen.Var().Id("v").Add(g.publicType(t)),
			jen.Add(instance).Dot("Inspect").Call(jen.Func().Params(g.MachineParam()).Block(
				jen.Id("v").Op("=").Add(g.border().ToGoFunc(t, g.mainForm())).Call(jen.Op("&").Add(instance), g.Global(jen.Id("m"), main)),
			)),
			jen.Return(jen.Id("v")),
		}
	}
	g.Declare(docComment(fmt.Sprintf("Main gives %s : %s.", entry.Name, main.Type), entry.Doc).
		Add(apiMethod(program, "Main")).Params().Add(g.publicType(main.Type)).Block(body...))
}

func apiMethod(receiver, name string) *jen.Statement {
	return jen.Func().Params(jen.Id("p").Op("*").Id(receiver)).Id(name)
}

func contextParam() *jen.Statement { return jen.Id("ctx").Qual("context", "Context") }

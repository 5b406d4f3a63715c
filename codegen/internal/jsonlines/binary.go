package jsonlines

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/codegen/internal/saved"
	"rizzo2go/internal/ir/core"
)

type generator struct{ *emit.Generator }

// Binary writes a package that speaks the JSON Lines protocol. It exports only "func Program() jsonl.Program", so many
// such packages can be linked together. If opts.Package is "main", it is a command too.
func Binary(prog *core.Program, opts emit.Options) ([]byte, error) {
	g := generator{emit.NewGenerator(prog, opts)}
	if opts.Package == "main" {
		host := "stream"
		if prog.Stored != nil {
			host = "keep"
		}
		g.Declare(jen.Func().Id("main").Params().Block(jen.Qual("os", "Exit").Call(
			g.RuntimePackage(cmp.Or(opts.Host, host), "Main").Call(jen.Id("Program").Call(), jen.Qual("os", "Args").Index(jen.Lit(1), jen.Empty())),
		)))
	}
	g.File.Comment("Program describes the program to the JSON Lines host.")
	Describe(g.Generator, "Program")
	return g.Render()
}

// Describe declares a function that gives the jsonl.Program.
func Describe(base *emit.Generator, name string) {
	g, prog := generator{base}, base.Prog
	jsonl := func(name string) *jen.Statement { return g.RuntimePackage("jsonl", name) }
	m := jen.Op("&").Id("h").Dot("Machine")
	traits := jen.Dict{jen.Id("Timed"): jen.Lit(prog.Source.UsesTime())}
	program := jen.Dict{
		jen.Id("Traits"): jsonl("Traits").Values(traits),
		jen.Id("State"):  jen.Func().Params().Add(g.RT("State")).Block(jen.Return(g.NewState())),
		jen.Id("Inputs"): jen.Func().Params(g.jsonlHostParam()).BlockFunc(func(body *jen.Group) {
			for _, input := range prog.Inputs {
				body.Add(jsonl("Declare")).Call(jen.Id("h"), jen.Lit(input.Name), g.Global(m, input), g.payload(input.Type.Elem()))
			}
		}),
	}
	if prog.Main == nil {
		traits[jen.Id("NoMain")] = jen.True()
	} else {
		t := prog.Main.Type
		traits[jen.Id("TextMain")] = jen.Lit(t.Kind == core.Sig && t.Elem().Kind == core.String)
		traits[jen.Id("Main")] = g.shape(prog.Source.Main.Type)
		program[jen.Id("Append")] = jen.Func().Params(g.jsonlHostParam(), jen.Id("b").Index().Byte()).Index().Byte().Block(
			jen.Return(g.jsonEncode(jen.Id("b"), g.Global(m, prog.Main), t)),
		)
	}
	if len(prog.Outputs) > 0 {
		program[jen.Id("Outputs")], program[jen.Id("Events")] = g.outputs(), g.events(m)
	}
	if prog.Stored != nil {
		saved.Attach(g.Generator, g.jsonDecoder)
		program[jen.Id("Renumber")] = g.renumber()
	}
	g.Declare(jen.Func().Id(name).Params().Add(jsonl("Program")).Block(jen.Return(jsonl("Program").Values(program))))
}

func (g generator) jsonlHostParam() *jen.Statement {
	return jen.Id("h").Op("*").Add(g.RuntimePackage("jsonl", "Host"))
}

// payload names the *jsonl.Payload for channels that carry t.
func (g generator) payload(t *core.Type) *jen.Statement {
	return g.ForType("Payload", t, func(name string) {
		kind, decoder := "Opaque", jen.Nil()
		if !g.Counted(t) {
			kind, decoder = "Data", g.jsonDecoder(t)
		}
		switch t.Kind {
		case core.Unit:
			kind = "Unit"
		case core.String:
			kind = "Text"
		}
		payload := g.RuntimePackage("jsonl", "NewPayload").Types(g.GoType(t)).Call(jen.Lit(t.String()), g.RuntimePackage("jsonl", kind), decoder)
		if i := slices.IndexFunc(g.Prog.Inputs, func(input *core.Global) bool { return input.Type.Elem() == t }); i >= 0 {
			payload.Dot("Shaped").Call(g.shape(g.Prog.Inputs[i].Decl.Type.Args[0]))
		}
		g.Declare(jen.Var().Id(name).Op("=").Add(payload))
	})
}

package codegen

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// Binary writes a package that speaks the JSON Lines protocol. It exports only "func Program() jsonl.Program", so many
// such packages can be linked together. If opts.Package is "main", it is a command too.
func Binary(prog *core.Program, opts Options) ([]byte, error) {
	g := newGenerator(prog, opts)
	jsonl := func(name string) *jen.Statement { return g.runtimePackage("jsonl", name) }
	if opts.Package == "main" {
		g.declare(jen.Func().Id("main").Params().Block(jen.Qual("os", "Exit").Call(
			jsonl("Main").Call(jen.Id("Program").Call(), jen.Qual("os", "Args").Index(jen.Lit(1), jen.Empty())),
		)))
	}
	m, main := jen.Op("&").Id("h").Dot("Machine"), prog.Main.Type
	g.file.Comment("Program describes the program to the JSON Lines host.")
	g.declare(jen.Func().Id("Program").Params().Add(jsonl("Program")).Block(jen.Return(jsonl("Program").Values(jen.Dict{
		jen.Id("Traits"): jsonl("Traits").Values(jen.Dict{
			jen.Id("Timed"):    jen.Lit(prog.Timed),
			jen.Id("TextMain"): jen.Lit(main.Kind == core.Sig && main.Elem().Kind == core.String),
		}),
		jen.Id("State"): jen.Func().Params().Add(g.rt("State")).Block(jen.Return(g.newState())),
		jen.Id("Inputs"): jen.Func().Params(g.jsonlHostParam()).BlockFunc(func(body *jen.Group) {
			for _, input := range prog.Inputs {
				body.Add(jsonl("Declare")).Call(jen.Id("h"), jen.Lit(input.Name), g.global(m, input), g.payload(input.Type.Elem()))
			}
		}),
		jen.Id("Append"): jen.Func().Params(g.jsonlHostParam(), jen.Id("b").Index().Byte()).Index().Byte().Block(
			jen.Return(g.jsonEncode(jen.Id("b"), g.global(m, prog.Main), main)),
		),
	}))))
	return g.render()
}

func (g *generator) jsonlHostParam() *jen.Statement {
	return jen.Id("h").Op("*").Add(g.runtimePackage("jsonl", "Host"))
}

// payload names the *jsonl.Payload for channels that carry t.
func (g *generator) payload(t *core.Type) *jen.Statement {
	return g.forType("Payload", t, func(name string) {
		kind, decoder := "Opaque", jen.Nil()
		if !g.counted(t) {
			kind, decoder = "Data", g.jsonDecoder(t)
		}
		switch t.Kind {
		case core.Unit:
			kind = "Unit"
		case core.String:
			kind = "Text"
		}
		g.declare(jen.Var().Id(name).Op("=").Add(g.runtimePackage("jsonl", "NewPayload")).Types(g.goType(t)).
			Call(jen.Lit(t.String()), g.runtimePackage("jsonl", kind), decoder))
	})
}

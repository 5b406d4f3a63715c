package jsonlines

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// Decoders gives the second argument of saved.Attach, for a host that has no JSON of its own.
func Decoders(g *emit.Generator) func(*core.Type) *jen.Statement { return generator{g}.jsonDecoder }

// renumber gives Program.Renumber.
func (g generator) renumber() *jen.Statement {
	jsonl := func(name string) *jen.Statement { return g.RuntimePackage("jsonl", name) }
	numbers, form, channel, number := jen.Id("numbers"), jen.Id("form"), jen.Id("channel"), jen.Id("number")
	var cases []jen.Code
	for _, f := range g.Prog.Stored.Forms {
		if f.Kind == typed.FormChannel {
			cases = append(cases, jen.Case(jen.Lit(f.Index)).Block(
				jsonl("Renumber").Call(jen.Id("h"), numbers, jen.Add(channel).Assert(g.GoType(f.Type)), g.payload(f.Type.Elem()), number),
			))
		}
	}
	return jen.Func().Params(
		g.jsonlHostParam(), jen.Add(numbers).Op("*").Add(jsonl("Numbers")), jen.Add(form).Int(), jen.Add(channel).Any(), jen.Add(number).Int64(),
	).Block(jen.Switch(form).Block(cases...))
}

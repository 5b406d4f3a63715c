package saved

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

type generator struct {
	*emit.Generator
	stored  *core.Stored
	decoder func(*core.Type) *jen.Statement
	byType  map[*core.Type][]*core.Form
}

// Attach makes g write a build that can save. The function decoder names the function that reads a type from JSON.
func Attach(g *emit.Generator, decoder func(*core.Type) *jen.Statement) {
	s := &generator{g, g.Prog.Stored, decoder, map[*core.Type][]*core.Form{}}
	for _, f := range s.stored.Forms {
		s.byType[f.Type] = append(s.byType[f.Type], f)
	}
	g.Saver = s
}

func (g *generator) state(name string) *jen.Statement { return g.RuntimePackage("state", name) }

// formOf gives the first form of a kind that makes t, or nil.
func (g *generator) formOf(kind typed.FormKind, t *core.Type) *core.Form {
	if i := slices.IndexFunc(g.byType[t], func(f *core.Form) bool { return f.Kind == kind }); i >= 0 {
		return g.byType[t][i]
	}
	return nil
}

func (g *generator) ctorForm(c *core.Ctor) *core.Form {
	forms := g.byType[c.Type]
	return forms[slices.IndexFunc(forms, func(f *core.Form) bool { return f.Ctor == c })]
}

// byForm switches on the variable form, with a case for each that body gives statements for, and then any more.
func (g *generator) byForm(body func(*core.Form) []jen.Code, more ...jen.Code) *jen.Statement {
	return jen.Switch(jen.Id("form")).BlockFunc(func(cases *jen.Group) {
		for _, f := range g.stored.Forms {
			if statements := body(f); statements != nil {
				cases.Case(jen.Lit(f.Index)).Block(statements...)
			}
		}
		for _, c := range more {
			cases.Add(c)
		}
	})
}

func defines(f *core.Form) bool { return f.Kind == typed.FormValue || f.Kind == typed.FormOutput }

// Start implements emit.Saver.
func (g *generator) Start() {
	m, form := jen.Id("m"), jen.Id("form").Int()
	g.Embed(g.state("Instance"))
	catalogue := g.Names.Fresh("rzCatalogue")
	g.Declare(jen.Var().Id(catalogue).Op("=").Add(g.state("Embedded")).Call(jen.Lit(string(g.Prog.Source.Stored.Catalogue))))
	g.Declare(g.StateMethod("Catalogue").Params().Op("*").Add(g.state("Catalogue")).Block(jen.Return(jen.Id(catalogue).Call())))
	g.Declare(g.StateMethod("Init").Params(g.MachineParam()).Block(g.state("Init").Call(m, g.State(m))))

	for _, f := range g.stored.Forms {
		g.declareKeyed(f)
	}

	prepare := g.Keep(g.Prog.Inputs)
	for _, v := range g.Prog.Globals {
		if g.stored.FormOf(v) == nil {
			prepare = append(prepare, g.Evaluate(v))
		}
	}
	g.Declare(g.StateMethod("Prepare").Params(g.MachineParam()).Block(prepare...))
	g.Declare(g.StateMethod("Hold").Params(g.MachineParam()).Block(g.Keep(g.Prog.Roots())...))
	g.Declare(g.StateMethod("Evaluate").Params(g.MachineParam(), form).Block(g.byForm(g.evaluate)))
	g.Declare(g.StateMethod("Describe").Params(g.writerParam(), g.MachineParam(), form).Block(g.byForm(func(f *core.Form) []jen.Code {
		if !defines(f) {
			return nil
		}
		return []jen.Code{g.describe(g.Global(m, f.Global), f.Type)}
	})))
	fusions := g.fusions()
	g.declareFusions(fusions)
	g.Declare(g.StateMethod("Build").Params(jen.Id("r").Op("*").Add(g.state("Reader")), g.MachineParam(), form).Any().
		Block(g.byForm(g.build, g.buildFused(fusions)...), jen.Return(jen.Nil())))
}

func (g *generator) evaluate(f *core.Form) []jen.Code {
	switch m := jen.Id("m"); f.Kind {
	case typed.FormValue:
		return []jen.Code{g.Evaluate(f.Global)}
	case typed.FormOutput:
		return []jen.Code{g.Evaluate(f.Global), jen.Add(m).Dot("Announce").Call(jen.Op("&").Add(g.Global(m, f.Global)).Dot("Source"))}
	}
	return nil
}

// Before implements emit.Saver.
func (g *generator) Before(result *core.Type) *jen.Statement {
	return g.ForType("Before", result, func(name string) {
		t, value, ok := result.Elem(), jen.Id("value"), jen.Id("ok")
		read := g.state("Before").Call(g.State(jen.Id("m")).Dot("Restoring").Call(), jen.Id("name"), jen.Lit(t.String()), g.decoder(t))
		g.Declare(jen.Func().Id(name).Params(g.MachineParam(), jen.Id("name").String()).Add(g.GoType(result)).Block(
			jen.If(jen.List(value, ok).Op(":=").Add(read), ok).Block(jen.Return(g.Construct(result.Ctors[core.CtorJust], value))),
			jen.Return(g.Construct(result.Ctors[core.CtorNothing])),
		))
	})
}

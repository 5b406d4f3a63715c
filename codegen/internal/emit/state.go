package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A stateStruct is the generated rt.State: everything that one instance owns.
type stateStruct struct {
	name, getter string
	names        Namespace
	fieldOf      map[declKey]string
	fields       []jen.Code
}

func (g *Generator) startProgram() {
	g.state = stateStruct{
		name: g.Names.Fresh("rzState"), getter: g.Names.Fresh("rzOf"),
		names: Namespace{"uses": 1}, fieldOf: map[declKey]string{},
	}
	g.program = g.analyse()
	g.pending = append(g.pending, g.writeInit)
}

// NewState gives a fresh value to pass to rt.Machine.Start.
func (g *Generator) NewState() *jen.Statement { return jen.New(jen.Id(g.state.name)) }

// stateOf gives the state of the started machine m.
func (g *Generator) stateOf(m jen.Code) *jen.Statement { return jen.Id(g.state.getter).Call(m) }

// stateField gives the field of the state that plays a role for a subject.
func (g *Generator) stateField(m jen.Code, role string, subject any, hint string, typ jen.Code) *jen.Statement {
	s, key := &g.state, declKey{role, subject}
	if s.fieldOf[key] == "" {
		s.fieldOf[key] = s.names.local(hint, "value")
		s.fields = append(s.fields, jen.Id(s.fieldOf[key]).Add(typ))
	}
	return g.stateOf(m).Dot(s.fieldOf[key])
}

// Global gives a top-level value, such as g.prog.Main, or an input's *rt.Chan, in the started machine m.
func (g *Generator) Global(m jen.Code, v *core.Global) *jen.Statement {
	if v.Init == nil {
		return jen.Parens(jen.Op("&").Add(g.stateField(m, "global", v, v.Name, g.pointee(v.Type))))
	}
	if v.Shared {
		return g.shared(v).Dot("value")
	}
	return g.stateField(m, "global", v, v.Name, g.GoType(v.Type))
}

// shared names the variable of a value that the first instance evaluates for all.
func (g *Generator) shared(v *core.Global) *jen.Statement {
	return jen.Id(g.Once("shared", v, "Shared"+Title(v.Name), func(name string) {
		g.Declare(jen.Var().Id(name).Struct(jen.Id("once").Qual("sync", "Once"), jen.Id("value").Add(g.GoType(v.Type))))
	}))
}

func (g *Generator) writeInit() {
	m := jen.Id("m")
	g.Declare(jen.Func().Params(jen.Op("*").Id(g.state.name)).Id("Init").Params(g.MachineParam()).BlockFunc(func(body *jen.Group) {
		for _, input := range g.Prog.Inputs {
			body.Add(g.trace(g.Global(m, input), input.Type, g.RT("Keep")))
		}
		for _, v := range g.Prog.Globals {
			evaluate := g.Global(m, v).Op("=").Add(g.funcName(v.Init)).Call(m)
			if v.Shared {
				evaluate = g.shared(v).Dot("once").Dot("Do").Call(jen.Func().Params().Block(evaluate))
			}
			body.Add(evaluate)
		}
		for _, root := range g.Prog.Roots() {
			body.Add(g.trace(g.Global(m, root), root.Type, g.RT("Keep")))
		}
	}))
}

func (g *Generator) finishProgram() {
	s := &g.state
	if n := len(g.program.uses); n > 0 {
		s.fields = append(s.fields, jen.Id("uses").Index(jen.Lit(n)).Add(g.RT("Ref")))
	}
	g.File.Comment(s.name + " holds the variables of one instance.")
	g.Declare(jen.Type().Id(s.name).Struct(s.fields...))
	g.Declare(jen.Func().Id(s.getter).Params(g.MachineParam()).Op("*").Id(s.name).Block(
		jen.Return(jen.Id("m").Dot("State").Assert(jen.Op("*").Id(s.name))),
	))
}

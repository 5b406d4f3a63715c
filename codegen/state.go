package codegen

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A stateStruct is the generated rt.State: everything that one instance owns.
type stateStruct struct {
	name, getter string
	names        namespace
	fieldOf      map[declKey]string
	fields       []jen.Code
}

func (g *generator) startProgram() {
	g.state = stateStruct{
		name: g.names.fresh("rzState"), getter: g.names.fresh("rzOf"),
		names: namespace{"uses": 1}, fieldOf: map[declKey]string{},
	}
	g.program = g.analyse()
	g.pending = append(g.pending, g.writeInit)
}

// newState gives a fresh value to pass to rt.Machine.Start.
func (g *generator) newState() *jen.Statement { return jen.New(jen.Id(g.state.name)) }

// stateOf gives the state of the started machine m.
func (g *generator) stateOf(m jen.Code) *jen.Statement { return jen.Id(g.state.getter).Call(m) }

// stateField gives the field of the state that plays a role for a subject.
func (g *generator) stateField(m jen.Code, role string, subject any, hint string, typ jen.Code) *jen.Statement {
	s, key := &g.state, declKey{role, subject}
	if s.fieldOf[key] == "" {
		s.fieldOf[key] = s.names.local(hint, "value")
		s.fields = append(s.fields, jen.Id(s.fieldOf[key]).Add(typ))
	}
	return g.stateOf(m).Dot(s.fieldOf[key])
}

// global gives a top-level value, such as g.prog.Main, or an input's *rt.Chan, in the started machine m.
func (g *generator) global(m jen.Code, v *core.Global) *jen.Statement {
	if v.Init == nil {
		return jen.Parens(jen.Op("&").Add(g.stateField(m, "global", v, v.Name, g.pointee(v.Type))))
	}
	return g.stateField(m, "global", v, v.Name, g.goType(v.Type))
}

func (g *generator) writeInit() {
	m := jen.Id("m")
	g.declare(jen.Func().Params(jen.Op("*").Id(g.state.name)).Id("Init").Params(g.machineParam()).BlockFunc(func(body *jen.Group) {
		for _, input := range g.prog.Inputs {
			body.Add(g.trace(g.global(m, input), input.Type, g.rt("Keep")))
		}
		for _, v := range g.prog.Globals {
			body.Add(g.global(m, v)).Op("=").Add(g.funcName(v.Init)).Call(m)
		}
		body.Add(g.trace(g.global(m, g.prog.Main), g.prog.Main.Type, g.rt("Keep")))
	}))
}

func (g *generator) finishProgram() {
	s := &g.state
	if n := len(g.program.uses); n > 0 {
		s.fields = append(s.fields, jen.Id("uses").Index(jen.Lit(n)).Add(g.rt("Ref")))
	}
	g.file.Comment(s.name + " holds the variables of one instance.")
	g.declare(jen.Type().Id(s.name).Struct(s.fields...))
	g.declare(jen.Func().Id(s.getter).Params(g.machineParam()).Op("*").Id(s.name).Block(
		jen.Return(jen.Id("m").Dot("State").Assert(jen.Op("*").Id(s.name))),
	))
}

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
	pools        map[any]int // the index of each in spares
}

func (g *Generator) startProgram() {
	g.state = stateStruct{
		name: g.Names.Fresh("rzState"), getter: g.Names.Fresh("rzOf"),
		names: Namespace{"uses": 1, "spares": 1}, pools: map[any]int{}, fieldOf: map[declKey]string{},
	}
	g.program = g.analyse()
	g.program.recurs, g.program.followed = g.findRecurring(), g.findFollowed()
	g.pending = append(g.pending, g.writeInit)
}

// NewState gives a fresh value to pass to rt.Machine.Start.
func (g *Generator) NewState() *jen.Statement { return jen.New(jen.Id(g.state.name)) }

// State gives the state of the started machine m.
func (g *Generator) State(m jen.Code) *jen.Statement { return jen.Id(g.state.getter).Call(m) }

// stateField gives the field of the state that plays a role for a subject.
func (g *Generator) stateField(m jen.Code, role string, subject any, hint string, typ jen.Code) *jen.Statement {
	s, key := &g.state, declKey{role, subject}
	if s.fieldOf[key] == "" {
		s.fieldOf[key] = s.names.local(hint, "value")
		s.fields = append(s.fields, jen.Id(s.fieldOf[key]).Add(typ))
	}
	return g.State(m).Dot(s.fieldOf[key])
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

// Keep gives the statements that count a reference to each of some inputs or top-level values, in the machine m.
func (g *Generator) Keep(values []*core.Global) (statements []jen.Code) {
	for _, v := range values {
		statements = append(statements, g.trace(g.Global(jen.Id("m"), v), v.Type, g.RT("Keep")))
	}
	return statements
}

// Evaluate gives the statement that sets a top-level value in the machine m.
func (g *Generator) Evaluate(v *core.Global) jen.Code {
	evaluate := g.Global(jen.Id("m"), v).Op("=").Add(g.share(g.Call(v.Init), v.Type))
	if v.Shared {
		return g.shared(v).Dot("once").Dot("Do").Call(jen.Func().Params().Block(evaluate))
	}
	return evaluate
}

// StateMethod starts a method of the state.
func (g *Generator) StateMethod(name string) *jen.Statement {
	return jen.Func().Params(jen.Op("*").Id(g.state.name)).Id(name)
}

func (g *Generator) writeInit() {
	if g.Prog.Stored != nil {
		g.Saver.Start()
		return
	}
	body := g.Keep(g.Prog.Inputs)
	for _, v := range g.Prog.Globals {
		body = append(body, g.Evaluate(v))
	}
	g.Declare(g.StateMethod("Init").Params(g.MachineParam()).Block(append(body, g.Keep(g.Prog.Roots())...)...))
}

func (g *Generator) finishProgram() {
	s := &g.state
	if n := len(g.program.uses); n > 0 {
		s.fields = append(s.fields, jen.Id("uses").Index(jen.Lit(n)).Add(g.RT("Ref")))
	}
	if n := len(s.pools); n > 0 {
		s.fields = append(s.fields, jen.Id("spares").Index(jen.Lit(n)).Add(g.RT("Spares")))
	}
	g.File.Comment(s.name + " holds the variables of one instance.")
	g.Declare(jen.Type().Id(s.name).Struct(s.fields...))
	g.Declare(jen.Func().Id(s.getter).Params(g.MachineParam()).Op("*").Id(s.name).Block(
		jen.Return(jen.Id("m").Dot("State").Assert(jen.Op("*").Id(s.name))),
	))
}

package saved

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// read gives the next field of the *state.Reader r. Go makes such calls in the order in which they are written.
func (g *generator) read(t *core.Type) *jen.Statement {
	switch r := jen.Id("r"); t.Kind {
	case core.Unit:
		return jen.Struct().Values()
	case core.Int, core.Nat:
		return r.Dot("Int").Call()
	case core.Char:
		return jen.Rune().Call(r.Dot("Int").Call())
	case core.Float:
		return r.Dot("Float").Call()
	default:
		return r.Dot("Node").Call().Assert(g.GoType(t))
	}
}

// build gives one case of the method Build.
func (g *generator) build(f *core.Form) []jen.Code {
	m := jen.Id("m")
	var fields []jen.Code
	for _, t := range f.Fields {
		fields = append(fields, g.read(t))
	}
	var value jen.Code
	switch f.Kind {
	case typed.FormText:
		return nil
	case typed.FormValue, typed.FormOutput:
		return []jen.Code{g.Global(m, f.Global).Op("=").Add(fields[0])}
	case typed.FormCtor:
		value = g.Construct(f.Ctor, fields...)
	case typed.FormInput:
		value = g.Global(m, f.Global)
	case typed.FormChannel:
		value = jen.New(g.RT("Chan").Types(g.GoType(f.Type.Elem())))
	case typed.FormCell:
		value = g.RT("NewCell").Call(fields[0])
	case typed.FormTimer:
		value = jen.Add(m).Dot("ResumeTimer").Call(jen.Id("r").Dot("Timer").Call())
	case typed.FormPort:
		value = g.buildPort(f, fields)
	case typed.FormCollection:
		return g.buildCollection(f, fields)
	case typed.FormStopped:
		value = jen.Add(m).Dot("StoppedTimer").Call()
	default:
		value = g.Call(f.Make, fields...)
	}
	return []jen.Code{jen.Return(value)}
}

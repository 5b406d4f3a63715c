package goapi

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

// A formKey tells apart the forms of one type that give their signals different origins.
type formKey struct {
	t      *core.Type
	origin extern.Origin
}

// mainForm describes the public type of the entry point.
func (g *generator) mainForm() *extern.Form {
	entry := g.Prog.Source.Main
	return g.publicForm(g.Prog.Main.Type, extern.Origin{Position: g.Position(entry.Span), Name: entry.Name})
}

// publicForm describes publicType(t) for a border. Its signals have the given origin, apart from those in a data type of
// the program's own file.
func (g *generator) publicForm(t *core.Type, origin extern.Origin) *extern.Form {
	own := t.Kind == core.Data && t.Decl.Span.File == g.Prog.Source.File
	if own || !g.Counted(t) {
		origin = extern.Origin{}
	}
	forms, key := g.public().forms, formKey{t, origin}
	if forms[key] != nil {
		return forms[key]
	}
	f := &extern.Form{Type: g.publicType(t), Origin: origin}
	forms[key] = f
	switch t.Kind {
	case core.List:
		f.Kind, f.Elem = extern.Slice, g.publicForm(t.Elem(), origin)
	case core.Maybe:
		f.Kind = extern.Flagged
		f.Variants = []extern.Variant{{Fields: []extern.Field{{Name: "Value", Form: g.publicForm(t.Elem(), origin)}, {Name: "Ok"}}}}
	case core.Sig, core.Chan:
		f.Kind, f.Elem = extern.Handle, g.publicForm(t.Elem(), origin)
	case core.Function, core.Later, core.Delay:
		f.Kind = extern.Handle
	case core.Tuple, core.Data:
		if f.Kind = g.publicKind(t); f.Kind == extern.Collection {
			if f.Key = g.publicForm(t.Args[0], origin); t.IsMap() {
				f.Elem = g.publicForm(t.Args[1], origin)
			}
			break
		}
		for _, c := range t.Ctors {
			variant := extern.Variant{Code: g.variantOf(c)}
			for i, name := range fieldNames(c) {
				if own {
					origin = extern.Origin{Position: g.Position(t.Decl.Span), Name: t.Decl.Name + "." + cmp.Or(c.Decl.Fields[i].Name, c.Name)}
				}
				variant.Fields = append(variant.Fields, extern.Field{Name: name, Form: g.publicForm(c.Fields[i], origin)})
			}
			f.Variants = append(f.Variants, variant)
		}
	}
	return f
}

func (g *generator) border() emit.Border {
	return emit.Border{Generator: g.Generator, Handle: g.handleToGo}
}

// signalHandle calls host.SignalOf or host.MainSignal on the private signal x.
func (g *generator) signalHandle(maker string, in, x jen.Code, t *core.Type, f *extern.Form) jen.Code {
	return g.Host(maker).Call(in, x, g.origin(f.Origin), g.border().ToGoFunc(t.Elem(), f.Elem))
}

func (g *generator) origin(o extern.Origin) jen.Code {
	return g.Host("Origin").Values(jen.Id("Position").Op(":").Lit(o.Position), jen.Id("Name").Op(":").Lit(o.Name))
}

// handleToGo returns the public value for x, which is not data.
func (g *generator) handleToGo(t *core.Type, f *extern.Form) []jen.Code {
	in, x := jen.Id("in"), jen.Id("x")
	switch t.Kind {
	case core.Sig:
		return []jen.Code{jen.Return(g.signalHandle("SignalOf", in, x, t, f))}
	case core.Chan:
		convert := jen.Nil()
		if g.sendable(t.Elem()) {
			convert = g.border().FromGoFunc(t.Elem(), f.Elem)
		}
		handle := func(name string) jen.Code {
			return jen.Return(g.Host("ChanOf").Types(g.GoType(t.Elem()), f.Elem.Type).Call(in, x, jen.Lit(name), convert))
		}
		var body []jen.Code
		for _, input := range g.Prog.Inputs {
			if input.Type == t {
				body = append(body, jen.If(jen.Add(x).Op("==").Add(g.Global(jen.Add(in).Dot("Machine").Call(), input))).Block(handle(input.Name)))
			}
		}
		return append(body, handle(""))
	}
	return []jen.Code{jen.Return(jen.Add(f.Type).Values(jen.Id("Kind").Op(":").Lit(opaqueKinds[t.Kind])))}
}

// sendable reports whether t is plain data that a host may build: a module's private constructors guard its invariants.
func (g *generator) sendable(t *core.Type) bool {
	private := func(c *core.Ctor) bool { return g.public().private(c.Decl) }
	seen := map[*core.Type]bool{}
	var refused func(t *core.Type) bool
	refused = func(t *core.Type) bool {
		if seen[t] {
			return false
		}
		seen[t] = true
		if t.IsCollection() {
			return slices.ContainsFunc(t.Args, refused)
		}
		return t.Kind >= core.Function || slices.ContainsFunc(t.Ctors, private) || slices.ContainsFunc(t.Parts(), refused)
	}
	return !refused(t)
}

package codegen

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"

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
	entry := g.prog.Source.Main
	return g.publicForm(g.prog.Main.Type, extern.Origin{Position: g.position(entry.Span), Name: entry.Name})
}

// publicForm describes publicType(t) for a border. Its signals have the given origin, apart from those in a data type of
// the program's own file.
func (g *generator) publicForm(t *core.Type, origin extern.Origin) *extern.Form {
	own := t.Kind == core.Data && t.Decl.Span.File == g.prog.Source.File
	if own || !g.counted(t) {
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
		f.Kind = g.publicKind(t)
		for _, c := range t.Ctors {
			variant := extern.Variant{Code: g.variantOf(c)}
			for i, name := range fieldNames(c) {
				if own {
					origin = extern.Origin{Position: g.position(t.Decl.Span), Name: t.Decl.Name + "." + cmp.Or(c.Decl.Fields[i].Name, c.Name)}
				}
				variant.Fields = append(variant.Fields, extern.Field{Name: name, Form: g.publicForm(c.Fields[i], origin)})
			}
			f.Variants = append(f.Variants, variant)
		}
	}
	return f
}

// signalHandle calls host.SignalOf or host.MainSignal on the private signal x.
func (b border) signalHandle(maker string, in, x jen.Code, t *core.Type, f *extern.Form) jen.Code {
	origin := b.host("Origin").Values(jen.Id("Position").Op(":").Lit(f.Origin.Position), jen.Id("Name").Op(":").Lit(f.Origin.Name))
	return b.host(maker).Call(in, x, origin, b.toGoFunc(t.Elem(), f.Elem))
}

// handleToGo returns the public value for x, which is not data.
func (b border) handleToGo(t *core.Type, f *extern.Form) []jen.Code {
	in, x := jen.Id("in"), jen.Id("x")
	switch t.Kind {
	case core.Sig:
		return []jen.Code{jen.Return(b.signalHandle("SignalOf", in, x, t, f))}
	case core.Chan:
		convert := jen.Nil()
		if b.sendable(t.Elem()) {
			convert = b.fromGoFunc(t.Elem(), f.Elem)
		}
		handle := func(name string) jen.Code {
			return jen.Return(b.host("ChanOf").Types(b.goType(t.Elem()), f.Elem.Type).Call(in, x, jen.Lit(name), convert))
		}
		var body []jen.Code
		for _, input := range b.prog.Inputs {
			if input.Type == t {
				body = append(body, jen.If(jen.Add(x).Op("==").Add(b.global(jen.Add(in).Dot("Machine").Call(), input))).Block(handle(input.Name)))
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
		return t.Kind >= core.Function || slices.ContainsFunc(t.Ctors, private) || slices.ContainsFunc(t.Parts(), refused)
	}
	return !refused(t)
}

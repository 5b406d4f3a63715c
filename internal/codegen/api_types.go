package codegen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/core"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/typed"
)

// publicType gives the exported Go type of t.
func (g *generator) publicType(t *core.Type) *jen.Statement {
	switch t.Kind {
	case core.List:
		return jen.Index().Add(g.publicType(t.Elem()))
	case core.Maybe:
		return g.instantiate(g.apiName("Maybe"), t)
	case core.Tuple:
		return g.instantiate(g.tupleName(len(t.Args)), t)
	case core.Sig:
		return jen.Op("*").Add(g.instantiate(g.apiName("Signal"), t))
	case core.Chan:
		return jen.Op("*").Add(g.instantiate(g.apiName("Chan"), t))
	case core.Function, core.Later, core.Delay:
		return jen.Id(g.apiName("Opaque"))
	case core.Data:
		if t.Ctors == nil { // see genericInstance
			return jen.Id(t.Decl.Name)
		}
		return g.instantiate(g.public().ofData[t.Decl], t)
	}
	return g.goType(t)
}

// instantiate gives a name with the arguments of t. Constants cannot be generic, so their type has none.
func (g *generator) instantiate(name string, t *core.Type) *jen.Statement {
	if len(t.Args) == 0 || t.Kind == core.Data && isEnum(t.Decl) {
		return jen.Id(name)
	}
	return jen.Id(name).TypesFunc(func(args *jen.Group) {
		for _, arg := range t.Args {
			args.Add(g.publicType(arg))
		}
	})
}

func (g *generator) tupleName(size int) string { return g.apiName("Tuple" + strconv.Itoa(size)) }

// variantOf gives the struct type or the constant for a constructor.
func (g *generator) variantOf(c *core.Ctor) *jen.Statement {
	if c.Decl == nil {
		return g.publicType(c.Type)
	}
	return g.instantiate(g.public().ofCtor[c.Decl], c.Type)
}

// publicForm describes publicType(t) for a border.
func (g *generator) publicForm(t *core.Type) *extern.Form {
	forms := g.public().forms
	if forms[t] != nil {
		return forms[t]
	}
	f := &extern.Form{Type: g.publicType(t)}
	forms[t] = f
	switch t.Kind {
	case core.List:
		f.Kind, f.Elem = extern.Slice, g.publicForm(t.Elem())
	case core.Maybe:
		f.Kind = extern.Flagged
		f.Variants = []extern.Variant{{Fields: []extern.Field{{Name: "Value", Form: g.publicForm(t.Elem())}, {Name: "Ok"}}}}
	case core.Sig, core.Chan:
		f.Kind, f.Elem = extern.Handle, g.publicForm(t.Elem())
	case core.Function, core.Later, core.Delay:
		f.Kind = extern.Handle
	case core.Tuple, core.Data:
		f.Kind = publicKind(t)
		for _, c := range t.Ctors {
			variant := extern.Variant{Code: g.variantOf(c)}
			for i, name := range fieldNames(c) {
				variant.Fields = append(variant.Fields, extern.Field{Name: name, Form: g.publicForm(c.Fields[i])})
			}
			f.Variants = append(f.Variants, variant)
		}
	}
	return f
}

func publicKind(t *core.Type) extern.Kind {
	switch {
	case t.Kind == core.Tuple || isStruct(t.Decl):
		return extern.Struct
	case isEnum(t.Decl):
		return extern.Constants
	}
	return extern.Interface
}

// handleToGo returns the public value for x, which is not data.
func (b border) handleToGo(t *core.Type, f *extern.Form) []jen.Code {
	in, x := jen.Id("in"), jen.Id("x")
	switch t.Kind {
	case core.Sig:
		return []jen.Code{jen.Return(b.host("SignalOf").Call(in, x, b.toGoFunc(t.Elem(), f.Elem)))}
	case core.Chan:
		convert := jen.Nil()
		if sendable(t.Elem(), map[*core.Type]bool{}) {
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
func sendable(t *core.Type, seen map[*core.Type]bool) bool {
	if seen[t] {
		return true
	}
	seen[t] = true
	private := func(c *core.Ctor) bool { return c.Decl != nil && t.Decl.Module != "" && strings.HasPrefix(c.Name, "_") }
	return t.Kind < core.Function && !slices.ContainsFunc(t.Ctors, private) &&
		!slices.ContainsFunc(t.Parts(), func(part *core.Type) bool { return !sendable(part, seen) })
}

// genericInstance gives arguments that publicType spells as the Go type parameters with the given names: data types
// without constructors, which no program has.
func (g *generator) genericInstance(types *core.Types, names []string) (args []*core.Type) {
	taken := namespace{}
	for _, name := range names {
		name = exportedName(name)
		for g.public().taken[name] != 0 {
			name += "_"
		}
		args = append(args, types.Data(&typed.Data{Name: taken.fresh(name)}))
	}
	return args
}

// writeTypes declares the exported type for each data type and size of tuple, and describes them for JSON.
func (g *generator) writeTypes() {
	p, types := g.public(), core.NewTypes(g.prog.Source.Builtins)
	for _, d := range p.datas {
		var params []string
		for _, v := range d.Params {
			params = append(params, v.Name)
		}
		g.writeData(types.Data(d, g.genericInstance(types, params)...))
	}
	var described []jen.Code
	sizes := map[int]bool{}
	for _, t := range p.types {
		if t.Kind == core.Tuple || t.Kind == core.Data {
			described = append(described, g.describeForJSON(t))
		}
		if size := len(t.Args); t.Kind == core.Tuple && !sizes[size] {
			sizes[size] = true
			var params []string
			for i := range size {
				params = append(params, "T"+strconv.Itoa(i+1))
			}
			name := g.tupleName(size)
			g.writeStruct(name, types.Of(core.Tuple, g.genericInstance(types, params)...).Ctors[0],
				fmt.Sprintf("%s is a tuple of %d values.", name, size))
		}
	}
	if described != nil {
		g.declare(jen.Func().Id("init").Params().Block(described...))
	}
}

func (g *generator) describeForJSON(t *core.Type) jen.Code {
	if publicKind(t) == extern.Constants {
		return g.host("DescribeEnum").Types(g.publicType(t)).CallFunc(func(names *jen.Group) {
			for _, c := range t.Ctors {
				names.Lit(c.Name)
			}
		})
	}
	return g.host("DescribeData").Types(g.publicType(t)).CallFunc(func(ctors *jen.Group) {
		for _, c := range t.Ctors {
			ctors.Add(g.host("ConstructorOf")).Types(g.variantOf(c)).Call(jen.Lit(c.Name))
		}
	})
}

// declareGeneric starts the declaration of a name that takes the type parameters of t.
func (g *generator) declareGeneric(name string, t *core.Type) *jen.Statement {
	if len(t.Args) == 0 {
		return jen.Id(name)
	}
	return jen.Id(name).Types(jen.ListFunc(func(params *jen.Group) {
		for _, arg := range t.Args {
			params.Add(g.publicType(arg))
		}
	}).Any())
}

func (g *generator) writeData(t *core.Type) {
	d, p := t.Decl, g.public()
	name := p.ofData[d]
	summary := fmt.Sprintf("%s is the Rizzo type %s.", name, t)
	switch publicKind(t) {
	case extern.Struct:
		g.writeStruct(name, t.Ctors[0], summary, d.Doc, d.Ctors[0].Doc)
	case extern.Constants:
		g.declare(docComment(summary, d.Doc).Type().Id(name).Int())
		g.writeConstants(name, d)
	default:
		g.writeInterface(name, t, summary)
	}
}

func (g *generator) writeConstants(name string, d *typed.Data) {
	names := g.public().ofCtor
	g.declare(docComment("The values of " + name + ".").Const().DefsFunc(func(defs *jen.Group) {
		defs.Add(docComment(d.Ctors[0].Doc)).Id(names[d.Ctors[0]]).Id(name).Op("=").Iota()
		for _, c := range d.Ctors[1:] {
			defs.Add(docComment(c.Doc)).Id(names[c])
		}
	}))
	g.declare(docComment("String gives the name of the constructor in Rizzo.").
		Func().Params(jen.Id("v").Id(name)).Id("String").Params().String().Block(
		jen.Switch(jen.Id("v")).BlockFunc(func(cases *jen.Group) {
			for _, c := range d.Ctors {
				cases.Case(jen.Id(names[c])).Block(jen.Return(jen.Lit(c.Name)))
			}
		}),
		jen.Return(jen.Qual("fmt", "Sprintf").Call(jen.Lit(name+"(%d)"), jen.Int().Call(jen.Id("v")))),
	))
	g.writeJSONMethods(jen.Id(name))
}

func (g *generator) writeInterface(name string, t *core.Type, summary string) {
	var links []string
	for _, c := range t.Ctors {
		links = append(links, "["+g.public().ofCtor[c.Decl]+"]")
	}
	marker := jen.Id("is" + name).ParamsFunc(func(params *jen.Group) {
		for _, arg := range t.Args {
			params.Add(g.publicType(arg))
		}
	})
	summary += " A type switch tells its constructors apart: " + strings.Join(links, ", ") + "."
	g.declare(docComment(summary, t.Decl.Doc).Type().Add(g.declareGeneric(name, t)).Interface(marker))
	for _, c := range t.Ctors {
		variant := g.public().ofCtor[c.Decl]
		g.writeStruct(variant, c, fmt.Sprintf("%s is the constructor %s of [%s].", variant, c.Name, name), c.Decl.Doc)
		g.declare(jen.Func().Params(g.variantOf(c)).Add(marker).Block())
	}
}

func (g *generator) writeStruct(name string, c *core.Ctor, doc ...string) {
	g.declare(docComment(doc...).Type().Add(g.declareGeneric(name, c.Type)).StructFunc(func(fields *jen.Group) {
		for i, name := range fieldNames(c) {
			field := jen.Id(name).Add(g.publicType(c.Fields[i]))
			if c.Decl != nil && c.Decl.Record {
				field.Tag(map[string]string{"json": c.Decl.Fields[i].Name})
			}
			if c.Decl != nil {
				field = docComment(c.Decl.Fields[i].Doc).Add(field)
			}
			fields.Add(field)
		}
	}))
	g.writeJSONMethods(g.variantOf(c))
}

func (g *generator) writeJSONMethods(receiver jen.Code) {
	v, data := jen.Id("v"), jen.Id("data")
	g.declare(docComment("MarshalJSON writes v as the JSON Lines protocol does.").
		Func().Params(jen.Add(v, receiver)).Id("MarshalJSON").Params().Params(jen.Index().Byte(), jen.Error()).
		Block(jen.Return(g.host("Marshal").Call(v))))
	g.declare(docComment("UnmarshalJSON reads v as the JSON Lines protocol does.").
		Func().Params(jen.Add(v).Op("*").Add(receiver)).Id("UnmarshalJSON").Params(jen.Add(data).Index().Byte()).Error().
		Block(jen.Return(g.host("Unmarshal").Call(data, v))))
}

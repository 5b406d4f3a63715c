package goapi

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// publicType gives the exported Go type of t.
func (g *generator) publicType(t *core.Type) *jen.Statement {
	switch t.Kind {
	case core.List:
		return jen.Index().Add(g.publicType(t.Elem()))
	case core.Maybe:
		return g.instantiate(g.runtimeType("Maybe"), t)
	case core.Tuple:
		return g.instantiate(g.tupleType(len(t.Args)), t)
	case core.Sig:
		return jen.Op("*").Add(g.instantiate(g.runtimeType("Signal"), t))
	case core.Chan:
		return jen.Op("*").Add(g.instantiate(g.runtimeType("Chan"), t))
	case core.Function, core.Later, core.Delay:
		return g.runtimeType("Opaque")
	case core.Data:
		if t.Ctors == nil { // see genericInstance
			return jen.Id(t.Decl.Name)
		}
		return g.instantiate(g.dataType(t.Decl), t)
	}
	return g.GoType(t)
}

// publicKind says what a tuple or a data type becomes in Go.
func (g *generator) publicKind(t *core.Type) extern.Kind {
	if t.Kind == core.Tuple {
		return extern.Struct
	}
	return g.namesOf(t.Decl).kind(t.Decl)
}

// instantiate gives a name with the arguments of t. Constants cannot be generic, so their type has none.
func (g *generator) instantiate(name *jen.Statement, t *core.Type) *jen.Statement {
	if len(t.Args) == 0 || t.Kind == core.Data && g.publicKind(t) == extern.Constants {
		return name
	}
	return name.TypesFunc(func(args *jen.Group) {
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
	return g.instantiate(jen.Id(g.public().ofCtor[c.Decl]), c.Type)
}

// genericInstance gives arguments that publicType spells as the Go type parameters with the given names: data types
// without constructors, which no program has.
func (g *generator) genericInstance(types *core.Types, names []string) (args []*core.Type) {
	taken := emit.Namespace{}
	for _, name := range names {
		args = append(args, types.Data(&typed.Data{Name: taken.Fresh(g.typeParam(name))}))
	}
	return args
}

// writeTypes declares the exported type for each data type and size of tuple, and describes them for JSON.
func (g *generator) writeTypes() {
	p, types := g.public(), core.NewTypes(g.Prog.Source.Builtins)
	for _, d := range p.datas {
		g.writeData(g.generic(types, d))
	}
	var described []jen.Code
	sizes := map[int]bool{}
	for _, t := range p.types {
		if t.Kind == core.Tuple || t.Kind == core.Data {
			described = append(described, g.describeForJSON(t))
		}
		if size := len(t.Args); t.Kind == core.Tuple && !sizes[size] {
			sizes[size] = true
			g.writeTuple(types, size)
		}
	}
	if described != nil {
		g.Declare(jen.Func().Id("init").Params().Block(described...))
	}
}

// generic gives d at its own type parameters.
func (g *generator) generic(types *core.Types, d *typed.Data) *core.Type {
	var params []string
	for _, v := range d.Params {
		params = append(params, v.Name)
	}
	return types.Data(d, g.genericInstance(types, params)...)
}

func (g *generator) writeTuple(types *core.Types, size int) {
	var params []string
	for i := range size {
		params = append(params, "T"+strconv.Itoa(i+1))
	}
	name := g.tupleName(size)
	g.writeStruct(name, types.Of(core.Tuple, g.genericInstance(types, params)...).Ctors[0], fmt.Sprintf("%s is a tuple of %d values.", name, size))
}

func (g *generator) describeForJSON(t *core.Type) jen.Code {
	if g.publicKind(t) == extern.Collection {
		return g.instantiate(g.Host("Describe"+t.Decl.Name), t).Call()
	}
	if g.publicKind(t) == extern.Constants {
		return g.Host("Enum").CallFunc(func(names *jen.Group) {
			names.New(g.publicType(t))
			for _, c := range t.Ctors {
				names.Lit(c.Name)
			}
		})
	}
	return g.Host("Data").CallFunc(func(ctors *jen.Group) {
		ctors.New(g.publicType(t))
		for _, c := range t.Ctors {
			ctors.Add(g.Host("Ctor")).Call(jen.New(g.variantOf(c)), jen.Lit(c.Name))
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
	switch g.publicKind(t) {
	case extern.Collection:
		g.writeCollection(name, t)
	case extern.Struct:
		g.writeStruct(name, t.Ctors[0], summary, d.Doc, d.Ctors[0].Doc)
	case extern.Constants:
		g.writeEnum(name, t, summary)
	default:
		g.writeInterface(name, t, summary)
	}
}

func (g *generator) writeInterface(name string, t *core.Type, summary string) {
	var links []string
	for _, c := range t.Ctors {
		if !g.public().private(c.Decl) {
			links = append(links, "["+g.public().ofCtor[c.Decl]+"]")
		}
	}
	marker := jen.Id("is" + name).ParamsFunc(func(params *jen.Group) {
		for _, arg := range t.Args {
			params.Add(g.publicType(arg))
		}
	})
	if len(links) == 0 {
		summary += " It is opaque, since its constructors are private."
	} else {
		if len(links) < len(t.Ctors) {
			links = append(links, "and private ones")
		}
		summary += " A type switch tells its constructors apart: " + strings.Join(links, ", ") + "."
	}
	shared, declaration := g.sharedHome(t), docComment(summary, t.Decl.Doc).Type().Add(g.declareGeneric(name, t))
	if shared == nil {
		g.Declare(declaration.Interface(marker))
	} else {
		g.Declare(declaration.Op("=").Add(g.instantiate(g.from(shared, shared.names.ofData[t.Decl]), t)))
	}
	for _, c := range t.Ctors {
		variant := g.public().ofCtor[c.Decl]
		g.writeStruct(variant, c, fmt.Sprintf("%s is the constructor %s of [%s].", variant, c.Name, name), c.Decl.Doc)
		if shared == nil {
			g.Declare(jen.Func().Params(g.variantOf(c)).Add(marker).Block())
		}
	}
}

func (g *generator) writeStruct(name string, c *core.Ctor, doc ...string) {
	if shared := g.sharedHome(c.Type); shared != nil {
		g.writeStructAlias(name, c, shared, doc)
		return
	}
	g.Declare(docComment(doc...).Type().Add(g.declareGeneric(name, c.Type)).StructFunc(func(fields *jen.Group) {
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
	g.Declare(docComment("MarshalJSON writes v as the JSON Lines protocol does.").
		Func().Params(jen.Add(v, receiver)).Id("MarshalJSON").Params().Params(jen.Index().Byte(), jen.Error()).
		Block(jen.Return(g.Host("MarshalFrom").Call(jen.Op("&").Add(v)))))
	g.Declare(docComment("UnmarshalJSON reads v as the JSON Lines protocol does.").
		Func().Params(jen.Add(v).Op("*").Add(receiver)).Id("UnmarshalJSON").Params(jen.Add(data).Index().Byte()).Error().
		Block(jen.Return(g.Host("UnmarshalTo").Call(data, v))))
}

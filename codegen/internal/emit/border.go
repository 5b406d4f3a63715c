package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

// A Border converts between private values and the Go values that a Form describes, by copying. There are two: the
// generated API and the externs. Code that converts to Go has the variable toGoParam in scope, and code that converts
// from Go has bad, a *error that holds the first fault.
type Border struct {
	*Generator
	// foreign is set for externs. They cannot hold handles, but a value may not fit their types. Invalid text from one is
	// repaired, since refusing it would stop the instance.
	foreign bool
	// Handle returns the public value for x, which is not data. The API sets it.
	Handle func(t *core.Type, f *extern.Form) []jen.Code
}

func badParam() *jen.Statement { return jen.Id("bad").Op("*").Error() }

func (b Border) toGoParam() (name, declaration *jen.Statement) {
	if b.foreign {
		return jen.Id("bad"), badParam()
	}
	return jen.Id("in"), jen.Id("in").Op("*").Add(b.Host("Instance"))
}

// ToGo converts the private value x.
func (b Border) ToGo(x jen.Code, t *core.Type, f *extern.Form) *jen.Statement {
	switch f.Kind {
	case extern.Same:
		return jen.Add(x)
	case extern.Cast:
		return jen.Add(f.Type).Call(x)
	case extern.Integer:
		return b.RuntimePackage("foreign", "Integer").Types(f.Type).Call(jen.Id("bad"), x)
	}
	param, _ := b.toGoParam()
	return b.ToGoFunc(t, f).Call(param, x)
}

func (b Border) ToGoFunc(t *core.Type, f *extern.Form) *jen.Statement {
	return jen.Id(b.Once("to Go", f, "ToGo"+b.typeName(t), func(name string) {
		_, param := b.toGoParam()
		b.Declare(jen.Func().Id(name).Params(param, jen.Id("x").Add(b.GoType(t))).Params(jen.Id("v").Add(f.Type)).
			Block(b.toGoBody(t, f)...))
	}))
}

func (b Border) toGoBody(t *core.Type, f *extern.Form) []jen.Code {
	x, v := jen.Id("x"), jen.Id("v")
	switch f.Kind {
	case extern.Slice, extern.Array:
		return b.listToGo(t, f)
	case extern.Pointer:
		return []jen.Code{jen.Id("elem").Op(":=").Add(b.ToGo(x, t, f.Elem)), jen.Return(jen.Op("&").Id("elem"))}
	case extern.Optional:
		just := t.Ctors[core.CtorJust]
		return []jen.Code{jen.If(b.Is(x, just)).Block(
			jen.Id("elem").Op(":=").Add(b.ToGo(b.Field(x, just, 0), t.Elem(), f.Elem)),
			jen.Return(jen.Op("&").Id("elem")),
		), jen.Return(jen.Nil())}
	case extern.Flagged:
		just, fields := t.Ctors[core.CtorJust], f.Variants[0].Fields
		return []jen.Code{jen.If(b.Is(x, just)).Block(
			jen.List(jen.Add(v).Dot(fields[0].Name), jen.Add(v).Dot(fields[1].Name)).Op("=").
				List(b.ToGo(b.Field(x, just, 0), t.Elem(), fields[0].Form), jen.True()),
		), jen.Return(v)}
	case extern.Constants:
		return b.Match(x, t, func(c *core.Ctor) []jen.Code { return []jen.Code{jen.Return(f.Variants[c.Index].Code)} })
	case extern.Struct, extern.Interface:
		return b.Match(x, t, func(c *core.Ctor) []jen.Code { return []jen.Code{jen.Return(b.structToGo(c, f.Variants[c.Index]))} })
	case extern.Collection, extern.GoMap:
		return b.collectionToGo(t, f)
	case extern.Handle:
		return b.Handle(t, f)
	}
	return []jen.Code{jen.Return(b.ToGo(x, t, f))}
}

func (b Border) structToGo(c *core.Ctor, variant extern.Variant) *jen.Statement {
	value := jen.Add(variant.Code).ValuesFunc(func(fields *jen.Group) {
		for i, field := range variant.Fields {
			fields.Id(field.Name).Op(":").Add(b.ToGo(b.Field(jen.Id("x"), c, i), c.Fields[i], field.Form))
		}
	})
	if variant.Pointer {
		return jen.Op("&").Add(value)
	}
	return value
}

// listToGo gives a slice that is never nil, so that encoding/json writes an array.
func (b Border) listToGo(t *core.Type, f *extern.Form) []jen.Code {
	x, n, items := jen.Id("x"), jen.Id("n"), jen.Id("items")
	body := []jen.Code{
		jen.Add(n).Op(":=").Lit(0),
		b.EachItem(x, t, func(*jen.Statement) []jen.Code { return []jen.Code{jen.Add(n).Op("++")} }),
		jen.Add(items).Op(":=").Make(jen.Index().Add(f.Elem.Type), jen.Lit(0), n),
		b.EachItem(x, t, func(item *jen.Statement) []jen.Code {
			return []jen.Code{jen.Add(items).Op("=").Append(items, b.ToGo(item, t.Elem(), f.Elem))}
		}),
	}
	if f.Kind == extern.Slice {
		return append(body, jen.Return(items))
	}
	return append(body,
		b.RuntimePackage("foreign", "Length").Call(jen.Id("bad"), n, jen.Len(jen.Id("v"))),
		jen.Copy(jen.Id("v").Index(jen.Op(":")), items),
		jen.Return(jen.Id("v")))
}

// fromGo converts and checks the Go value v.
func (b Border) fromGo(v jen.Code, t *core.Type, f *extern.Form) *jen.Statement {
	bad := jen.Id("bad")
	switch f.Kind {
	case extern.Same:
	case extern.Cast:
		v = b.GoType(t).Call(v)
	case extern.Integer:
		v = b.RuntimePackage("foreign", "Integer").Types(jen.Int64()).Call(bad, v)
	default:
		return b.FromGoFunc(t, f).Call(bad, v)
	}
	switch isText := t.Kind == core.Char || t.Kind == core.String; {
	case isText && b.foreign:
		return b.RuntimePackage("foreign", "Repair"+kindTitles[t.Kind]).Call(v)
	case isText || t.Kind == core.Nat:
		return b.RuntimePackage("foreign", kindTitles[t.Kind]).Call(bad, v)
	}
	return jen.Add(v)
}

func (b Border) FromGoFunc(t *core.Type, f *extern.Form) *jen.Statement {
	return jen.Id(b.Once("from Go", f, "FromGo"+b.typeName(t), func(name string) {
		b.Declare(jen.Func().Id(name).Params(badParam(), jen.Id("v").Add(f.Type)).Params(jen.Id("x").Add(b.GoType(t))).
			Block(b.fromGoBody(t, f)...))
	}))
}

func (b Border) fromGoBody(t *core.Type, f *extern.Form) []jen.Code {
	x, v := jen.Id("x"), jen.Id("v")
	refuse := func(why string, v jen.Code) jen.Code {
		return b.RuntimePackage("foreign", why).Call(jen.Id("bad"), v, jen.Lit(t.String())).Line().Return(x)
	}
	switch f.Kind {
	case extern.Slice, extern.Array:
		i := jen.Id("i")
		return []jen.Code{
			jen.For(jen.Add(i).Op(":=").Len(v).Op("-").Lit(1), jen.Add(i).Op(">=").Lit(0), jen.Add(i).Op("--")).Block(
				jen.Add(x).Op("=").Add(b.Construct(t.Ctors[core.CtorCons], b.fromGo(jen.Add(v).Index(i), t.Elem(), f.Elem), x)),
			),
			jen.Return(x),
		}
	case extern.Pointer:
		return []jen.Code{
			jen.If(jen.Add(v).Op("==").Nil()).Block(refuse("NoVariant", jen.Nil())),
			jen.Return(b.fromGo(jen.Op("*").Add(v), t, f.Elem)),
		}
	case extern.Optional:
		return b.justIf(jen.Add(v).Op("!=").Nil(), t, b.fromGo(jen.Op("*").Add(v), t.Elem(), f.Elem))
	case extern.Flagged:
		fields := f.Variants[0].Fields
		return b.justIf(jen.Add(v).Dot(fields[1].Name), t, b.fromGo(jen.Add(v).Dot(fields[0].Name), t.Elem(), fields[0].Form))
	case extern.Collection, extern.GoMap:
		return b.collectionFromGo(t, f)
	case extern.Struct:
		return []jen.Code{jen.Return(b.structFromGo(t.Ctors[0], f.Variants[0]))}
	case extern.Constants:
		return []jen.Code{b.switchFromGo(v, t, f), refuse("NoConstant", v)}
	case extern.Interface:
		subject := jen.Add(v).Assert(jen.Type())
		if len(t.Parts()) > 0 {
			subject = jen.Add(v).Op(":=").Add(subject)
		}
		return []jen.Code{b.switchFromGo(subject, t, f), refuse("NoVariant", v)}
	}
	return []jen.Code{jen.Return(b.fromGo(v, t, f))}
}

// justIf returns a value of the Maybe type t.
func (g *Generator) justIf(condition jen.Code, t *core.Type, value jen.Code) []jen.Code {
	return []jen.Code{
		jen.If(condition).Block(jen.Return(g.Construct(t.Ctors[core.CtorJust], value))),
		jen.Return(g.Construct(t.Ctors[core.CtorNothing])),
	}
}

func (b Border) switchFromGo(subject jen.Code, t *core.Type, f *extern.Form) jen.Code {
	return jen.Switch(subject).BlockFunc(func(cases *jen.Group) {
		for i, variant := range f.Variants {
			label := variant.Code
			if variant.Pointer {
				label = jen.Op("*").Add(label)
			}
			cases.Case(label).Block(jen.Return(b.structFromGo(t.Ctors[i], variant)))
		}
	})
}

func (b Border) structFromGo(c *core.Ctor, variant extern.Variant) *jen.Statement {
	args := make([]jen.Code, len(c.Fields))
	for i, field := range variant.Fields {
		args[i] = b.fromGo(jen.Id("v").Dot(field.Name), c.Fields[i], field.Form)
	}
	return b.Construct(c, args...)
}

package emit

import (
	"math"
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// This file is all that the rest of the package knows of how values are stored. An operand x must be a primary
// expression that is cheap to repeat, such as a variable or a field of one.

// GoType gives the private Go type of t. A signal is a *rt.Sig and a channel a *rt.Chan.
func (g *Generator) GoType(t *core.Type) *jen.Statement {
	switch t.Kind {
	case core.Unit:
		return jen.Struct()
	case core.Int, core.Nat:
		return jen.Int64()
	case core.Float:
		return jen.Float64()
	case core.Char:
		return jen.Rune()
	case core.String:
		return jen.String()
	case core.Bool:
		return jen.Bool()
	case core.Sig, core.Chan:
		return jen.Op("*").Add(g.pointee(t))
	case core.Later:
		return g.RT("Later").Types(g.GoType(t.Elem()))
	case core.Function, core.Delay:
		return g.closureInterface(t)
	}
	if g.layout(t).boxed {
		return jen.Op("*").Add(g.dataType(t))
	}
	return g.dataType(t)
}

// pointee gives the struct that a signal or a channel points to.
func (g *Generator) pointee(t *core.Type) *jen.Statement {
	return g.RT(kindTitles[t.Kind]).Types(g.GoType(t.Elem()))
}

func (g *Generator) dataType(t *core.Type) *jen.Statement {
	if isTree(t) && g.layout(t).mutual { // Go refuses an alias that leads back to itself
		return g.treeNode(t)
	}
	return g.ForType("", t, func(name string) {
		if instance := g.asGeneric(t); instance != nil {
			g.Declare(jen.Type().Id(name).Op("=").Add(instance))
			return
		}
		if name != "rz"+t.String() {
			g.File.Comment(name + " is " + t.String() + ".")
		}
		if l := g.layout(t); l.enum() {
			g.Declare(jen.Type().Id(name).Add(tagType(t)))
		} else {
			g.Declare(jen.Type().Id(name).Add(g.structOf(t, func(i int) jen.Code { return g.GoType(l.slots[i].typ) })))
		}
	})
}

func tagType(t *core.Type) *jen.Statement {
	if len(t.Ctors) > math.MaxUint8 {
		return jen.Int32()
	}
	return jen.Uint8()
}

// structOf gives the struct for a type that is no enumeration.
func (g *Generator) structOf(t *core.Type, slotType func(int) jen.Code) *jen.Statement {
	l := g.layout(t)
	return jen.StructFunc(func(fields *jen.Group) {
		if l.tagged {
			fields.Id("tag").Add(tagType(t))
		}
		if l.marked {
			fields.Id(l.ownedField).Bool()
		}
		if l.boxed && l.counted {
			fields.Id(l.refsField).Add(g.RT("Ref"))
		}
		for i, s := range l.slots {
			fields.Id(s.name).Add(slotType(i))
		}
		if l.queue {
			fields.Id(lastField).Add(g.GoType(t.Ctors[0].Fields[1]))
		}
	})
}

// tag names the constant that stands for a constructor.
func (g *Generator) tag(c *core.Ctor) *jen.Statement {
	return jen.Id(g.Once("tag", c.Decl, "Tag"+Title(c.Name), func(name string) { g.tags = append(g.tags, jen.Id(name).Op("=").Lit(c.Index)) }))
}

// Construct applies a constructor of any type with Ctors, Bool included. The result may need brackets to be an operand.
// The value counts as shared, so its fields must be.
func (g *Generator) Construct(c *core.Ctor, args ...jen.Code) *jen.Statement {
	return g.construct(c, false, args...)
}

func (g *Generator) construct(c *core.Ctor, owned bool, args ...jen.Code) *jen.Statement {
	l := g.layout(c.Type)
	switch {
	case c.Type.Kind == core.Bool:
		return jen.Lit(c.Index == core.CtorTrue)
	case l.enum():
		return g.dataType(c.Type).Call(g.tag(c))
	case c == l.null:
		return jen.Parens(g.GoType(c.Type)).Call(jen.Nil())
	case isTree(c.Type):
		return g.treeBranch(c.Type, l.marked && owned, args)
	}
	value := g.dataType(c.Type).ValuesFunc(func(fields *jen.Group) {
		if l.tagged {
			fields.Id("tag").Op(":").Add(g.tag(c))
		}
		if l.marked && owned {
			fields.Id(l.ownedField).Op(":").True()
		}
		for i, arg := range args {
			if c.Type.Kind == core.Tuple && !l.boxed && !slices.Contains(args, nil) {
				fields.Add(arg)
			} else if arg != nil {
				fields.Id(l.slots[l.slotOf[c.Index][i]].name).Op(":").Add(arg)
			}
		}
	})
	if l.boxed {
		return jen.Op("&").Add(value)
	}
	return value
}

// Field selects a field of x, which must be a c. In a list cell that nothing else has seen yet, it can be assigned to,
// so a list can be built from the front; pass nil to construct for a field that is to be set later.
func (g *Generator) Field(x jen.Code, c *core.Ctor, i int) *jen.Statement {
	l := g.layout(c.Type)
	return jen.Add(x).Dot(l.slots[l.slotOf[c.Index][i]].name)
}

// Is tests whether x is a c.
func (g *Generator) Is(x jen.Code, c *core.Ctor) *jen.Statement {
	l := g.layout(c.Type)
	switch {
	case c.Type.Kind == core.Bool && c.Index == core.CtorTrue:
		return jen.Add(x)
	case c.Type.Kind == core.Bool:
		return jen.Op("!").Add(x)
	case l.enum():
		return jen.Add(x).Op("==").Add(g.tag(c))
	case c == l.null:
		return jen.Add(x).Op("==").Nil()
	case l.null != nil && l.tagged:
		return jen.Add(x).Op("!=").Nil().Op("&&").Add(x).Dot("tag").Op("==").Add(g.tag(c))
	case l.null != nil:
		return jen.Add(x).Op("!=").Nil()
	case l.tagged:
		return jen.Add(x).Dot("tag").Op("==").Add(g.tag(c))
	}
	return jen.True()
}

// An arm is the statements for one constructor.
type arm struct {
	ctor *core.Ctor
	body []jen.Code
}

// Match branches on the constructor of x. If every arm ends in a return, so does the result.
func (g *Generator) Match(x jen.Code, t *core.Type, body func(*core.Ctor) []jen.Code) []jen.Code {
	arms := make([]arm, len(t.Ctors))
	for i, c := range t.Ctors {
		arms[i] = arm{c, body(c)}
	}
	return g.branch(x, arms)
}

// branch takes the arm for the constructor of x, or else the last arm, whose ctor is not used.
func (g *Generator) branch(x jen.Code, arms []arm) []jen.Code {
	last := len(arms) - 1
	switch last {
	case 0:
		return arms[0].body
	case 1:
		return []jen.Code{jen.If(g.Is(x, arms[0].ctor)).Block(arms[0].body...).Else().Block(arms[1].body...)}
	}
	l := g.layout(arms[0].ctor.Type)
	subject, label := jen.Add(x), g.tag
	if l.null != nil {
		subject, label = jen.Null(), func(c *core.Ctor) *jen.Statement { return g.Is(x, c) }
	} else if !l.enum() {
		subject.Dot("tag")
	}
	return []jen.Code{jen.Switch(subject).BlockFunc(func(cases *jen.Group) {
		for _, a := range arms[:last] {
			cases.Case(label(a.ctor)).Block(a.body...)
		}
		cases.Default().Block(arms[last].body...)
	})}
}

// listFromSlice names the function that turns a slice of private elements into the list type t.
func (g *Generator) listFromSlice(t *core.Type) *jen.Statement {
	return g.ForType("Make", t, func(name string) {
		item := jen.Id("items").Index(jen.Id("i"))
		g.Declare(jen.Func().Id(name).Params(jen.Id("items").Index().Add(g.GoType(t.Elem()))).
			Params(jen.Id("list").Add(g.GoType(t))).Block(
			jen.For(jen.Id("i").Op(":=").Len(jen.Id("items")).Op("-").Lit(1), jen.Id("i").Op(">=").Lit(0), jen.Id("i").Op("--")).Block(
				jen.Id("list").Op("=").Add(g.Construct(t.Ctors[core.CtorCons], item, jen.Id("list"))),
			),
			jen.Return(jen.Id("list")),
		))
	})
}

// EachItem loops over the list x of type t, with a variable named cell.
func (g *Generator) EachItem(x jen.Code, t *core.Type, body func(item *jen.Statement) []jen.Code) *jen.Statement {
	cons, cell := t.Ctors[core.CtorCons], jen.Id("cell")
	return jen.For(jen.Id("cell").Op(":=").Add(x), g.Is(cell, cons), jen.Id("cell").Op("=").Add(g.Field(cell, cons, 1))).
		Block(body(g.Field(cell, cons, 0))...)
}

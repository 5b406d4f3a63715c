package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A capture is a struct of the variables that some code needs later: a closure, a Later or a tail.
type capture struct {
	g     *Generator
	code  *core.Func // nil if there is none
	vars  []*core.Var
	names []string
	taken Namespace
}

// newCapture names the fields, apart from those that are taken.
func (g *Generator) newCapture(code *core.Func, vars []*core.Var, taken ...string) *capture {
	c, ns := &capture{g: g, code: code, vars: vars}, Namespace{"refs": 1}
	for _, name := range taken {
		ns.Fresh(name)
	}
	for _, v := range vars {
		c.names = append(c.names, ns.local(v.Name, defaultName(v.Type)))
	}
	c.taken = ns
	return c
}

func (c *capture) field(i int) *jen.Statement { return jen.Id("self").Dot(c.names[i]) }

// fields gives self.name for each variable.
func (c *capture) fields() []jen.Code {
	fields := make([]jen.Code, len(c.vars))
	for i := range fields {
		fields[i] = c.field(i)
	}
	return fields
}

// arguments gives a field for each of params, or a zero value for one that is ignored and so has none.
func (c *capture) arguments(params []*core.Var) []jen.Code {
	args := c.fields()
	for i, param := range params {
		if param.Ignored {
			args = slices.Insert(args, i, jen.Code(jen.Op("*").New(c.g.GoType(param.Type))))
		}
	}
	return args
}

// declarations gives the variables as struct fields or parameters.
func (c *capture) declarations() []jen.Code {
	decls := make([]jen.Code, len(c.vars))
	for i, v := range c.vars {
		decls[i] = jen.Id(c.names[i]).Add(c.g.GoType(v.Type))
	}
	return decls
}

// traceParts applies d to the fields of self and to what its code can reach.
func (c *capture) traceParts(d jen.Code) []jen.Code {
	var statements []jen.Code
	for i, v := range c.vars {
		statements = append(statements, c.g.trace(c.field(i), v.Type, d))
	}
	return append(statements, c.g.traceCode(c.code, d))
}

// direct reports whether an interface holds the struct itself, with no allocation: it is empty, or one pointer.
func (c *capture) direct() bool {
	if len(c.vars) != 1 {
		return len(c.vars) == 0
	}
	t := c.vars[0].Type
	return t.Kind == core.Sig || t.Kind == core.Chan || c.g.layout(t).boxed
}

// value builds an immutable capture.
func (c *capture) value(name string, args []jen.Code) *jen.Statement {
	value := jen.Id(name).ValuesFunc(func(fields *jen.Group) {
		for i, arg := range args {
			fields.Id(c.names[i]).Op(":").Add(arg)
		}
	})
	if c.direct() {
		return value
	}
	return jen.Op("&").Add(value)
}

// declareValue declares the struct of an immutable capture with its Trace method, and gives its receiver type.
func (c *capture) declareValue(name string, extra ...jen.Code) *jen.Statement {
	fields, receiver := append(c.declarations(), extra...), jen.Id(name)
	shared := !c.direct() && slices.ContainsFunc(c.vars, func(v *core.Var) bool { return c.g.Counted(v.Type) })
	if shared {
		fields = append(fields, jen.Id("refs").Add(c.g.RT("Ref")))
	}
	if !c.direct() {
		receiver = jen.Op("*").Id(name)
	}
	c.g.Declare(jen.Type().Id(name).Struct(fields...))
	if parts := c.traceParts(jen.Id("d")); shared {
		c.g.writeSharedTrace(receiver, "refs", parts)
	} else {
		c.g.writeTrace(receiver, parts)
	}
	return receiver
}

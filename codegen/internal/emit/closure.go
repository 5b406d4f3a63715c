package emit

import (
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A function type is an interface with a method for each number of arguments that the program passes at once, so a
// call with all the arguments makes no partial application on the way.

func callMethod(n int) string { return "Call" + strconv.Itoa(n) }

// callSignature gives the signature of the method that applies a closure of type t to n arguments, and their names.
func (g *Generator) callSignature(t *core.Type, n int) (*jen.Statement, []jen.Code) {
	params, args := []jen.Code{g.MachineParam()}, []jen.Code(nil)
	for rest := t; len(args) < n; rest = rest.Elem() {
		name := "a" + strconv.Itoa(len(args))
		params, args = append(params, jen.Id(name).Add(g.GoType(rest.Args[0]))), append(args, jen.Id(name))
	}
	return jen.Params(params...).Add(g.GoType(t.Result(n))), args
}

func (g *Generator) closureInterface(t *core.Type) *jen.Statement {
	return g.ForType("", t, func(name string) {
		g.File.Comment(name + " is " + t.String() + ".")
		g.Declare(jen.Type().Id(name).InterfaceFunc(func(methods *jen.Group) {
			for _, n := range g.program.arities[t] {
				signature, _ := g.callSignature(t, n)
				methods.Id(callMethod(n)).Add(signature)
			}
			methods.Id("Trace").Add(g.traceParams())
		}))
	})
}

// makeClosure builds a closure from the arguments that it has been given. It holds none that its function ignores.
func (g *Generator) makeClosure(c closure, given []jen.Code) *jen.Statement {
	var vars []*core.Var
	var held []jen.Code
	for i, param := range c.f.Params[:c.held] {
		if !param.Ignored {
			vars, held = append(vars, param), append(held, given[i])
		}
	}
	captured := g.newCapture(c.f, vars)
	return captured.value(g.Once("closure", c, g.program.titles[c.f]+"Closure", func(name string) {
		receiver := captured.declareValue(name)
		if g.Saver != nil {
			g.Saver.Closure(receiver, c.typ, core.Code{Func: c.f, Held: c.held}, captured.fields())
		}
		for _, n := range g.program.arities[c.typ] {
			signature, args := g.callSignature(c.typ, n)
			g.Declare(method(receiver, callMethod(n)).Add(signature).Block(jen.Return(g.applyClosure(c, captured.arguments(c.f.Params[:c.held]), args))))
		}
	}), held)
}

func (g *Generator) applyClosure(c closure, held, args []jen.Code) *jen.Statement {
	if len(args) < c.missing() {
		return g.makeClosure(c.with(len(args)), slices.Concat(held, g.shareArguments(args, c.typ)))
	}
	call := g.Call(c.f, slices.Concat(held, args[:c.missing()])...)
	if rest := args[c.missing():]; len(rest) > 0 {
		call.Dot(callMethod(len(rest))).Call(withMachine(rest)...)
	}
	return call
}

func withMachine(args []jen.Code) []jen.Code { return append([]jen.Code{jen.Id("m")}, args...) }

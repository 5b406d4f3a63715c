package emit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
)

// Position gives FILE:LINE:COL for a message at run time, with the path that line directives use.
func (g *Generator) Position(span diag.Span) string {
	if span.File == nil || g.Opts.SourcePath == nil || g.Opts.SourcePath(span.File.Name) == "" {
		return span.String()
	}
	line, col := span.File.Position(span.Start)
	return fmt.Sprintf("%s:%d:%d", g.Opts.SourcePath(span.File.Name), line, col)
}

// callExtern names the function that stands for a user's extern, on private types. If the call fails, it panics with a
// *foreign.Error.
func (g *Generator) callExtern(e *core.Extern) string {
	// A user's package may have any name, so it gets one that no variable hides.
	g.Once("extern imports", nil, "Imports", func(string) {
		imports := g.Opts.Externs.Imports()
		for _, path := range slices.Sorted(maps.Keys(imports)) {
			g.File.ImportAlias(path, g.Names.Fresh("rz"+imports[path]))
		}
	})
	return g.Once("extern", e, "Extern"+Title(e.Decl.Name), func(name string) {
		binding := g.Opts.Externs.Binding(e.Decl)
		if binding == nil {
			panic("the extern " + e.Decl.Name + " has not been resolved")
		}
		target := e.Decl.Extern.Path + "." + e.Decl.Extern.Name
		g.File.Comment(name + " calls " + target + ".")
		g.Declare(jen.Func().Id(name).ParamsFunc(func(params *jen.Group) {
			for i, t := range e.Params {
				params.Add(externVar("arg", i), g.GoType(t))
			}
		}).Params(jen.Id("result").Add(g.GoType(e.Result))).BlockFunc(func(body *jen.Group) {
			body.Id("bad").Op(":=").New(jen.Error())
			body.Defer().Add(g.RuntimePackage("foreign", "Guard")).Call(jen.Id("bad"), jen.Lit(g.Position(e.Decl.Span)), jen.Lit(target))
			Border{Generator: g, foreign: true}.writeCall(body, e, binding)
		}))
	})
}

func externVar(role string, i int) *jen.Statement { return jen.Id(role + strconv.Itoa(i+1)) }

func (b Border) writeCall(body *jen.Group, e *core.Extern, binding *extern.Binding) {
	var args []jen.Code
	for i, form := range binding.Params {
		if form == nil {
			continue
		}
		arg := externVar("arg", i)
		if form.Kind == extern.Cast {
			arg = b.ToGo(arg, e.Params[i], form)
		} else if form.Kind != extern.Same {
			body.Add(externVar("goArg", i)).Op(":=").Add(b.ToGo(arg, e.Params[i], form))
			body.If(jen.Op("*").Id("bad").Op("!=").Nil()).Block(jen.Return())
			arg = externVar("goArg", i)
		}
		if binding.Variadic && i == len(binding.Params)-1 {
			arg.Op("...")
		}
		args = append(args, arg)
	}
	var results []jen.Code
	for i := range binding.Results {
		results = append(results, externVar("goResult", i))
	}
	var succeeded jen.Code
	switch binding.Outcome {
	case extern.IfTrue:
		results, succeeded = append(results, jen.Id("ok")), jen.Id("ok")
	case extern.IfNoError:
		results, succeeded = append(results, jen.Id("err")), jen.Id("err").Op("==").Nil()
	}
	call := jen.Add(binding.Func).Call(args...)
	if len(results) > 0 {
		call = jen.List(results...).Op(":=").Add(call)
	}
	body.Add(call)
	if succeeded == nil {
		body.Return(b.resultFromGo(e.Result, binding.Results))
		return
	}
	for _, statement := range b.justIf(succeeded, e.Result, b.resultFromGo(e.Result.Elem(), binding.Results)) {
		body.Add(statement)
	}
}

func (b Border) resultFromGo(t *core.Type, forms []*extern.Form) jen.Code {
	convert := func(i int, t *core.Type) jen.Code { return b.fromGo(externVar("goResult", i), t, forms[i]) }
	switch len(forms) {
	case 0:
		return jen.Struct().Values()
	case 1:
		return convert(0, t)
	}
	parts := make([]jen.Code, len(forms))
	for i, part := range t.Args {
		parts[i] = convert(i, part)
	}
	return b.Construct(t.Ctors[0], parts...)
}

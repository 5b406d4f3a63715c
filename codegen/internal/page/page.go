package page

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/codegen/internal/jsonlines"
	"rizzo2go/codegen/internal/saved"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// A Generator adds the page to a file.
type Generator struct{ *emit.Generator }

// Main writes a command that serves the program to browsers. The error is a diag.Diagnostic if the entry point is
// not a Gui.Widget.
func Main(prog *core.Program, opts emit.Options) ([]byte, error) {
	if t := prog.Main.Type; !IsGui(t, "Widget") {
		return nil, diag.Diagnostic{
			Span:    prog.Source.Main.Span,
			Message: fmt.Sprintf("a page needs a `Gui.Widget`, but `%s` has type `%s`", prog.Source.Main.Name, t),
			Hint:    widgetHint(t),
		}
	}
	g := Generator{emit.NewGenerator(prog, opts)}
	run := g.Web("Main").Call(g.Program())
	if prog.Stored != nil {
		saved.Attach(g.Generator, jsonlines.Decoders(g.Generator))
		run = g.Web("MainCarrying").Call(g.Program(), g.RuntimePackage("durable", "Carry"))
	}
	g.Declare(jen.Func().Id("main").Params().Block(run))
	return g.Render()
}

func widgetHint(t *core.Type) string {
	for control, maker := range map[string]string{
		"Button": "button", "TextField": "textfield", "Checkbox": "checkbox", "Slider": "slider", "Choice": "dropdown",
	} {
		if IsGui(t, control) {
			return "show it with `Gui." + maker + "`"
		}
	}
	switch {
	case t.Kind == core.Data && t.Decl.Name == "Widget":
		return "that is the program's own `Widget`; remove its declaration, and add `import Gui (..)`"
	case t.Kind == core.List && IsGui(t.Elem(), "Widget"):
		return "place them with `Gui.column` or `Gui.row`"
	case t.Kind == core.Sig && t.Elem().Kind == core.List && IsGui(t.Elem().Elem(), "Widget"):
		return "place them with `Gui.stack Gui.vertical`"
	case t.Kind == core.Sig && IsGui(t.Elem(), "Widget"):
		return "show it with `Gui.dynamic`"
	case t.Kind == core.Sig && t.Elem().Kind == core.String:
		return "show it with `Gui.label`"
	}
	return "name another entry point with --main, or use `rizzo2go run` for a program without widgets"
}

// Web names something in package rt/web. The import is not called web, which hand-written files of the package may
// well declare.
func (g Generator) Web(name string) *jen.Statement {
	g.File.ImportAlias(g.Opts.Runtime+"/web", "rizzoweb")
	return jen.Qual(g.Opts.Runtime+"/web", name)
}

// Program gives the web.Program.
func (g Generator) Program() *jen.Statement {
	main := g.Prog.Main
	return g.Web("Program").Values(jen.Dict{
		jen.Id("Name"):  jen.Lit(strings.TrimSuffix(g.SourceName(), ".rizzo")),
		jen.Id("Host"):  g.HostProgram(),
		jen.Id("State"): jen.Func().Params().Add(g.RT("State")).Block(jen.Return(g.NewState())),
		jen.Id("Main"): jen.Func().Params(g.MachineParam()).Add(g.Web("Widget")).
			Block(jen.Return(g.describer(main.Type).Call(g.Global(jen.Id("m"), main)))),
	})
}

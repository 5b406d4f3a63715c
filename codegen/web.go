package codegen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// WebMain writes a command that serves the program to browsers. The error is a diag.Diagnostic if the entry point is
// not a Gui.Widget.
func WebMain(prog *core.Program, opts Options) ([]byte, error) {
	if t := prog.Main.Type; !isGui(t, "Widget") {
		return nil, diag.Diagnostic{
			Span:    prog.Source.Main.Span,
			Message: fmt.Sprintf("a page needs a `Gui.Widget`, but `%s` has type `%s`", prog.Source.Main.Name, t),
			Hint:    widgetHint(t),
		}
	}
	g := newGenerator(prog, opts)
	g.declare(jen.Func().Id("main").Params().Block(g.web("Main").Call(g.webProgram())))
	return g.render()
}

func widgetHint(t *core.Type) string {
	for control, maker := range map[string]string{
		"Button": "button", "TextField": "textfield", "Checkbox": "checkbox", "Slider": "slider", "Choice": "dropdown",
	} {
		if isGui(t, control) {
			return "show it with `Gui." + maker + "`"
		}
	}
	switch {
	case t.Kind == core.Data && t.Decl.Name == "Widget":
		return "that is the program's own `Widget`; remove its declaration, and add `import Gui (..)`"
	case t.Kind == core.List && isGui(t.Elem(), "Widget"):
		return "place them with `Gui.column` or `Gui.row`"
	case t.Kind == core.Sig && t.Elem().Kind == core.List && isGui(t.Elem().Elem(), "Widget"):
		return "place them with `Gui.stack Gui.vertical`"
	case t.Kind == core.Sig && isGui(t.Elem(), "Widget"):
		return "show it with `Gui.dynamic`"
	case t.Kind == core.Sig && t.Elem().Kind == core.String:
		return "show it with `Gui.label`"
	}
	return "name another entry point with --main, or use `rizzo2go run` for a program without widgets"
}

// web names something in package rt/web. The import is not called web, which hand-written files of the package may
// well declare.
func (g *generator) web(name string) *jen.Statement {
	g.file.ImportAlias(g.opts.Runtime+"/web", "rizzoweb")
	return jen.Qual(g.opts.Runtime+"/web", name)
}

// webProgram gives the web.Program.
func (g *generator) webProgram() *jen.Statement {
	main := g.prog.Main
	return g.web("Program").Values(jen.Dict{
		jen.Id("Name"):  jen.Lit(strings.TrimSuffix(g.sourceName(), ".rizzo")),
		jen.Id("Host"):  g.hostProgram(),
		jen.Id("State"): jen.Func().Params().Add(g.rt("State")).Block(jen.Return(g.newState())),
		jen.Id("Main"): jen.Func().Params(g.machineParam()).Add(g.web("Widget")).
			Block(jen.Return(g.describer(main.Type).Call(g.global(jen.Id("m"), main)))),
	})
}

// go doc shows no fields or methods for an alias, so these comments list them.
const (
	handlerDoc = ` is an http.Handler that serves the page at whatever path it is mounted on, and runs one instance
for each browser tab.

	Instances() int  counts the instances that are open
	Close()          closes every instance and connection, which shutting down an http.Server does not do`
	handlerConfigDoc = ` holds the options of a handler. Its zero value is ready to use.

	Open     func(ctx context.Context, tab *%s, r *http.Request)
	OnError  func(error)
	Limits   %s

Open is called on a new goroutine for each new instance, and may feed its inputs until ctx ends, which it does when
the instance closes. OnError receives the error with which an extern stopped an instance, or a panic in Open.
By default that is logged.`
	limitsDoc = ` bound what a handler accepts. A field that is zero has its default.

	Hosts         []string       names under which the page may be asked for, besides localhost and IP addresses
	MaxInstances  int            instances at one time
	MaxMessage    int            bytes in one message from a tab
	ResumeWithin  time.Duration  how long an instance waits for its tab to connect again`
)

// webHandler adds an http.Handler to the API of a program whose entry point is a widget.
func (g *generator) webHandler() {
	if !isGui(g.prog.Main.Type, "Widget") {
		return
	}
	tab, config, instance := g.apiName("Tab"), jen.Id(g.apiName("HandlerConfig")), jen.Id("p").Dot("instance")
	g.declare(g.documented("type", "Handler", handlerDoc).Op("=").Add(g.web("Handler")))
	g.declare(g.documented("type", "HandlerConfig", fmt.Sprintf(handlerConfigDoc, tab, g.apiName("Limits"))).
		Op("=").Add(g.web("Config")).Types(jen.Op("*").Id(tab)))
	g.declare(g.documented("type", "Limits", limitsDoc).Op("=").Add(g.web("Limits")))
	g.declare(g.documented("func", "NewHandler", " shows "+g.sourceName()+" in the browser.").
		Params(jen.Id("config").Add(config)).Op("*").Id(g.apiName("Handler")).Block(
		jen.Id("program").Op(":=").Add(g.webProgram()),
		jen.Return(g.web("NewHandler").Call(jen.Id("program"), jen.Id("config"),
			jen.Func().Params(jen.Id("in").Op("*").Add(g.host("Instance"))).Op("*").Id(tab).
				Block(jen.Return(jen.Op("&").Id(tab).Values(jen.Id("in")))))),
	))
	// It has no Main, since a signal has room for one hook and the page has taken it.
	g.declare(g.documented("type", "Tab", " is the instance of one browser tab. Its methods are safe for concurrent use.").
		Struct(jen.Id("instance").Op("*").Add(g.host("Instance"))))
	g.inputMethods(tab, instance)
	g.declare(docComment("Stats counts the instance's work so far.").Add(apiMethod(tab, "Stats")).Params().Id(g.apiName("Stats")).
		Block(jen.Return(jen.Add(instance).Dot("Stats").Call())))
	g.declare(docComment("Close stops the instance, and its page says so. If an extern had stopped it before, Close returns that error.").
		Add(apiMethod(tab, "Close")).Params().Error().Block(jen.Return(jen.Add(instance).Dot("Close").Call())))
}

package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/page"
)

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
	if g.Prog.Main == nil || !page.IsGui(g.Prog.Main.Type, "Widget") {
		return
	}
	web := page.Generator{Generator: g.Generator}
	tab, config, instance := g.apiName("Tab"), jen.Id(g.apiName("HandlerConfig")), jen.Id("p").Dot("instance")
	g.Declare(g.documented("type", "Handler", handlerDoc).Op("=").Add(web.Web("Handler")))
	g.Declare(g.documented("type", "HandlerConfig", fmt.Sprintf(handlerConfigDoc, tab, g.apiName("Limits"))).
		Op("=").Add(web.Web("Config")).Types(jen.Op("*").Id(tab)))
	g.Declare(g.documented("type", "Limits", limitsDoc).Op("=").Add(web.Web("Limits")))
	g.Declare(g.documented("func", "NewHandler", " shows "+g.SourceName()+" in the browser.").
		Params(jen.Id("config").Add(config)).Op("*").Id(g.apiName("Handler")).Block(
		jen.Id("program").Op(":=").Add(web.Program()),
		jen.Return(web.Web("NewHandler").Call(jen.Id("program"), jen.Id("config"),
			jen.Func().Params(jen.Id("in").Op("*").Add(g.Host("Instance"))).Op("*").Id(tab).
				Block(jen.Return(jen.Op("&").Id(tab).Values(jen.Id("in")))))),
	))
	// It has no Main, since a signal has room for one hook and the page has taken it.
	g.Declare(g.documented("type", "Tab", " is the instance of one browser tab. Its methods are safe for concurrent use.").
		Struct(jen.Id("instance").Op("*").Add(g.Host("Instance"))))
	g.inputMethods(tab, instance)
	g.outputMethods(tab, instance)
	g.Declare(docComment("Stats counts the instance's work so far.").Add(apiMethod(tab, "Stats")).Params().Id(g.apiName("Stats")).
		Block(jen.Return(jen.Add(instance).Dot("Stats").Call())))
	g.Declare(docComment("Close stops the instance, and its page says so. If an extern had stopped it before, Close returns that error.").
		Add(apiMethod(tab, "Close")).Params().Error().Block(jen.Return(jen.Add(instance).Dot("Close").Call())))
}

package worker

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/codegen/internal/jsonlines"
	"rizzo2go/internal/ir/core"
)

const (
	program  = "rzWorkerProgram"
	natsPath = "github.com/nats-io/nats.go"
)

// Main writes a command.
func Main(prog *core.Program, opts emit.Options) ([]byte, error) {
	g := emit.NewGenerator(prog, opts)
	path := g.Opts.Runtime + "/cluster/command"
	g.File.ImportName(path, "command")
	g.Declare(jen.Func().Id("main").Params().Block(jen.Qual("os", "Exit").Call(
		jen.Qual(path, "Main").Call(jen.Id(program).Call(), jen.Qual("os", "Args").Index(jen.Lit(1), jen.Empty())),
	)))
	jsonlines.Describe(g, program)
	return g.Render()
}

// Package writes a package that exports NewWorker, with the names that its callers need.
func Package(prog *core.Program, opts emit.Options) ([]byte, error) {
	g := emit.NewGenerator(prog, opts)
	g.File.ImportName(natsPath, "nats")
	g.File.Comment("A Worker runs the program for a share of a job's keys.")
	g.Declare(jen.Type().Id("Worker").Op("=").Add(g.RuntimePackage("cluster", "Worker")))
	g.File.Comment("A WorkerConfig names the job, and holds what a built worker takes as flags.")
	g.Declare(jen.Type().Id("WorkerConfig").Op("=").Add(g.RuntimePackage("cluster", "Config")))
	g.File.Comment("ErrSuperseded ends the run of a worker whose job has been upgraded.")
	g.Declare(jen.Var().Id("ErrSuperseded").Op("=").Add(g.RuntimePackage("cluster", "ErrSuperseded")))
	g.File.Comment("NewWorker checks the config. The connection should reconnect for ever, with nats.MaxReconnects(-1).")
	g.Declare(jen.Func().Id("NewWorker").Params(jen.Id("conn").Op("*").Qual(natsPath, "Conn"), jen.Id("config").Id("WorkerConfig")).
		Params(jen.Op("*").Id("Worker"), jen.Error()).
		Block(jen.Return(g.RuntimePackage("cluster", "New").Call(jen.Id("conn"), jen.Id(program).Call(), jen.Id("config")))))
	jsonlines.Describe(g, program)
	return g.Render()
}

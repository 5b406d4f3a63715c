package main

import (
	"cmp"
	"context"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
)

type buildCommand struct {
	compileFlags
	Output string `short:"o" placeholder:"BIN" predictor:"file" help:"The file or folder to write to. By default, NAME.rizzo gives NAME in the present folder."`
	State  bool   `xor:"host" help:"Let the binary take --state DIR. That leaves out some optimisations."`
	Nats   bool   `xor:"host" help:"Let the binary take --state, and --nats to work on NATS JetStream. The first build downloads modules."`
	Web    bool   `xor:"host" help:"Build a web server for a program whose main is a Gui.Widget, with the page inside it."`
}

func (*buildCommand) Help() string {
	return `The binary does what 'rizzo2go run' does, takes its flags, and needs nothing installed. GOOS and GOARCH choose another system.

Examples:

	rizzo2go build total.rizzo -o total
	rizzo2go build --state ban.rizzo
	rizzo2go build --nats ban.rizzo
	rizzo2go build --web todo.rizzo
	GOOS=windows GOARCH=amd64 rizzo2go build total.rizzo`
}

func (c *buildCommand) Run() error {
	if c.Dump != nil {
		return c.dump(c.State || c.Nats)
	}
	if c.Web { // outputs make no page
		c.Main = cmp.Or(c.Main, "main")
	}
	program, passes, err := c.prepare()
	if err == nil && (c.State || c.Nats) {
		program, err = driver.Freeze(program)
	}
	if err != nil {
		return err
	}
	emit := codegen.Binary
	if c.Web {
		emit = codegen.WebMain
	} else if c.Nats {
		emit = codegen.WorkerMain
	}
	command, err := driver.Generate(program, passes, emit)
	if err != nil {
		return err
	}
	output, err := driver.OutputPath(c.File, c.Output)
	if err != nil {
		return usageError{err}
	}
	return interruptibly(func(ctx context.Context) error { return command.Build(ctx, output) })
}

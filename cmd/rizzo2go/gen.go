package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/gen"
	"rizzo2go/internal/watch"
	"rizzo2go/typecheck"
)

type genCommand struct {
	programFlags
	Output  string `short:"o" placeholder:"FILE" predictor:"file" help:"Write this file, instead of NAME_rizzo.go beside NAME.rizzo."`
	Package string `placeholder:"NAME" help:"Name the Go package. The default is that of the Go files there, or of the folder."`
	Runtime string `enum:"auto,import,copy" default:"auto" help:"Import the runtime, or copy it to internal/rizzort. With auto, it is imported if go.mod requires rizzo2go. A library for other modules needs copy."`
	State   bool   `xor:"host" help:"Add Open, Snapshot and Restore, so that the state can outlive the process."`
	Nats    bool   `xor:"host" help:"Write NewWorker, which runs the program on NATS JetStream, in place of the typed API."`
	Check   bool   `xor:"mode" help:"Write nothing, and fail if the files are out of date."`
	Watch   bool   `xor:"mode" help:"Generate again whenever the program or one of its modules changes, until interrupted."`
	passFlags
}

func (*genCommand) Help() string {
	return `Examples, in a Go file beside total.rizzo:

	//go:generate rizzo2go gen total.rizzo
	//go:generate rizzo2go gen --state total.rizzo`
}

func (c *genCommand) Run() error {
	passes, err := c.passes()
	if err != nil {
		return err
	}
	if err := requireFile(c.File); err != nil {
		return err
	}
	cfg := gen.Config{
		Source: c.File, Main: c.Main, Output: c.Output, Package: c.Package, Runtime: c.Runtime, Disable: optimize.All &^ passes,
		State: c.State, Worker: c.Nats,
	}
	if !c.Watch {
		return c.generate(cfg)
	}
	return interruptibly(func(ctx context.Context) error {
		return watch.Sources(ctx, func(read watch.Reader) {
			cfg.ReadFile = read
			read.Also(driver.Load(c.File, typecheck.Config{ReadFile: read}).Files)
			if finish(driver.Guard(func() error { return c.generate(cfg) })) == 0 {
				fmt.Fprintf(os.Stderr, "%s: up to date\n", c.File)
			}
		})
	})
}

func (c *genCommand) generate(cfg gen.Config) error {
	plan, diagnostics, err := gen.Prepare(cfg)
	printDiagnostics(diagnostics)
	switch {
	case errors.Is(err, gen.ErrRefused):
		return errReported
	case err != nil:
		return err
	case c.Check:
		return plan.Check()
	}
	return plan.Write()
}

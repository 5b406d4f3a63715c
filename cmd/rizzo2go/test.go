package main

import (
	"context"
	"os"
	"time"

	"rizzo2go/internal/tool/test"
)

type testCommand struct {
	Paths   []string      `arg:"" optional:"" default:"." predictor:"file" help:"Folders, programs or single tests. By default, this folder and those below it."`
	Update  bool          `help:"Write each .want file that is missing or differs."`
	Interp  bool          `help:"Use the reference interpreter, which needs no Go toolchain."`
	Main    string        `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
	Timeout time.Duration `default:"1m" help:"Fail a test that runs for longer than this. 0 is no limit."`
}

func (*testCommand) Help() string {
	return `A test of NAME.rizzo is a file NAME*.events beside it, with a .want file of the same name that holds the output. Tests run on the virtual clock, which moves at a line such as {"time":5000}.

Examples:

	rizzo2go test examples
	rizzo2go test --update alerting.rizzo`
}

func (c *testCommand) Run() error {
	tests, err := test.Find(c.Paths)
	if err != nil {
		return usageError{err}
	}
	opts := test.Options{Main: c.Main, Interp: c.Interp, Update: c.Update, Timeout: c.Timeout}
	outliveReader()
	return interruptibly(func(ctx context.Context) error {
		passed, err := test.Run(ctx, tests, opts, os.Stdout)
		if err == nil && !passed {
			return errReported
		}
		return err
	})
}

package main

import (
	"context"
	"os"
	"time"

	"github.com/alecthomas/kong"

	"rizzo2go/internal/tool/test"
)

type testCommand struct {
	Paths   []string      `arg:"" optional:"" default:"." predictor:"file" help:"Folders, programs or single tests. By default, this folder and those below it."`
	Update  bool          `help:"Write each .want file that is missing or differs."`
	Interp  bool          `help:"Use the reference interpreter, which needs no Go toolchain."`
	Main    string        `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
	Timeout time.Duration `default:"1m" help:"Fail a test that runs for longer than this. 0 is no limit."`
	dataFlags
	printFlags
}

func (*testCommand) Help() string {
	return `A test of NAME.rizzo is a file NAME*.events beside it, with a .want file of the same name that holds the output. Tests run on the virtual clock, which moves at a line such as {"time":5000}. In place of events, a test may have a data file such as NAME*.csv, and a NAME*.args file with its flags. Flags that are given here go to every test.

Examples:

	rizzo2go test examples
	rizzo2go test --update alerting.rizzo`
}

func (c *testCommand) Run(command *kong.Context) error {
	args := hostArgs(command, nil, c.dataFlags, c.printFlags)
	if _, err := parseHostArgs(args); err != nil {
		return err
	}
	tests, err := test.Find(c.Paths)
	if err != nil {
		return usageError{err}
	}
	opts := test.Options{Main: c.Main, Interp: c.Interp, Update: c.Update, Timeout: c.Timeout, Args: args}
	outliveReader()
	return interruptibly(func(ctx context.Context) error {
		passed, err := test.Run(ctx, tests, opts, os.Stdout)
		if err == nil && !passed {
			return errReported
		}
		return err
	})
}

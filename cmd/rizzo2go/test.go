package main

import (
	"context"
	"os"
	"time"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"rizzo2go/internal/tool/test"
)

type testCommand struct {
	Paths   []string      `arg:"" optional:"" default:"." predictor:"file" help:"Folders, programs or single tests. By default, this folder and those below it."`
	Update  bool          `help:"Write each .want file that is missing or differs."`
	Interp  bool          `help:"Use the reference interpreter, which needs no Go toolchain."`
	Main    string        `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
	Timeout time.Duration `default:"1m" help:"Fail a test that runs for longer than this, or end a search. 0 is no limit."`
	propertyFlags
	dataFlags
	printFlags
}

// propertyFlags say how properties are tested.
type propertyFlags struct {
	Property   []string `group:"Properties" placeholder:"NAME" help:"Test only these properties, and nothing else."`
	Values     []string `group:"Properties" placeholder:"INPUT=ARRAY" sep:"none" help:"Send only these values on an input, as in 'amounts=[0,1,50]'."`
	Seed       uint64   `group:"Properties" placeholder:"N" help:"Choose the events of the first run; each further run takes the next seed."`
	Runs       uint32   `group:"Properties" placeholder:"N" help:"Try each property on this many random runs (default 100)."`
	Events     uint32   `group:"Properties" placeholder:"N" help:"Give each run this many events and moves of the clock (default 100)."`
	Save       bool     `group:"Properties" help:"Keep each counterexample in a file, which later tests try first."`
	Exhaustive bool     `group:"Properties" help:"Search all runs instead, for up to --timeout on each property."`
	Depth      uint32   `group:"Properties" placeholder:"STEPS" help:"Stop a search after the runs of this many events and deadlines."`
	Memory     uint32   `group:"Properties" placeholder:"MIB" help:"Stop a search when its states take this much (default 1024)."`
}

func (f propertyFlags) options() (test.PropertyOptions, error) {
	opts := test.PropertyOptions{
		Only: f.Property, Values: f.Values, Seed: f.Seed, Runs: int(f.Runs), Events: int(f.Events), Save: f.Save,
		Exhaustive: f.Exhaustive, Depth: int(f.Depth), Memory: int64(f.Memory) << 20,
	}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		opts.Progress = os.Stderr
	}
	switch {
	case f.Exhaustive && (f.Seed != 0 || f.Runs != 0 || f.Events != 0):
		return opts, usagef("--seed, --runs and --events choose random runs, so they do not go with --exhaustive")
	case !f.Exhaustive && (f.Depth != 0 || f.Memory != 0):
		return opts, usagef("--depth and --memory limit a search, so they need --exhaustive")
	}
	return opts, nil
}

func (*testCommand) Help() string {
	return `A test of NAME.rizzo is a file NAME*.events beside it, with a .want file of the same name that holds the output. Tests run on the virtual clock, which moves at a line such as {"time":5000}. In place of events, a test may have a data file such as NAME*.csv, and a NAME*.args file with its flags. Flags that are given here go to every test.

Each top-level Property of a program is a test too. It is tried on random events and times, or with --exhaustive on all of them. A failure is shown as a short run.

Examples:

	rizzo2go test examples
	rizzo2go test --update alerting.rizzo
	rizzo2go test --exhaustive crossing.rizzo`
}

func (c *testCommand) Run(command *kong.Context) error {
	args := hostArgs(command, nil, c.dataFlags, c.printFlags)
	if _, err := parseHostArgs(args); err != nil {
		return err
	}
	properties, err := c.options()
	if err != nil {
		return err
	}
	tests, err := test.Find(c.Paths)
	if err != nil {
		return usageError{err}
	}
	opts := test.Options{Main: c.Main, Interp: c.Interp, Update: c.Update, Timeout: c.Timeout, Args: args, PropertyOptions: properties}
	outliveReader()
	return interruptibly(func(ctx context.Context) error {
		passed, err := test.Run(ctx, tests, opts, os.Stdout)
		if err == nil && !passed {
			return errReported
		}
		return err
	})
}

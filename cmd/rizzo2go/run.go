package main

import (
	"context"

	"rizzo2go/internal/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/rt/jsonl"
)

type runCommand struct {
	compileFlags
	Clock       string `enum:"real,virtual" default:"real" placeholder:"real|virtual" help:"Follow the wall clock, or lines such as {\"time\":250}."`
	KeepRunning bool   `help:"Go on after the input ends, while a timer is pending."`
	Record      string `placeholder:"FILE" predictor:"file" help:"Write the events and times, to replay with --clock=virtual."`
	Strict      bool   `help:"Stop at the first bad line."`
	Lines       bool   `help:"Feed each line to the one Chan String input, and print a Sig String as text."`
	Stats       bool   `help:"End by printing the counts of steps and signals on standard error."`
}

func (*runCommand) Help() string {
	return `Reads one JSON event from each line, and prints the value of main whenever it updates. A second run of an unchanged program reuses the build.

Examples:

	echo '{"chan":"amounts","value":5}' | rizzo2go run total.rizzo
	rizzo2go run --record=today.log alerts.rizzo
	rizzo2go run --clock=virtual alerts.rizzo < today.log`
}

func (c *runCommand) Run() error {
	opts := jsonl.Options{
		Virtual: c.Clock == "virtual", KeepRunning: c.KeepRunning, Record: c.Record, Strict: c.Strict, Lines: c.Lines, Stats: c.Stats,
	}
	if err := opts.Check(); err != nil {
		return usageError{err}
	}
	if c.Dump != nil {
		return c.dump()
	}
	return c.runCompiled(opts)
}

func (c *runCommand) runCompiled(opts jsonl.Options) error {
	command, err := c.generate(codegen.Binary)
	if err != nil {
		return err
	}
	var executable *driver.Executable
	if err := interruptibly(func(ctx context.Context) (err error) {
		executable, err = command.Executable(ctx)
		return err
	}); err != nil {
		return err
	}
	defer executable.Close()
	status, err := executable.Run(opts.Args())
	if err != nil {
		return err
	}
	return exitStatus(status)
}

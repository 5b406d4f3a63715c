package main

import (
	"context"
	"os"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/rt/jsonl"
)

type runCommand struct {
	compileFlags
	Interp      bool   `xor:"engine" help:"Use the reference interpreter, which is slow but needs no Go."`
	Verify      bool   `xor:"engine" help:"Afterwards, run the interpreter on the same events, and report the first difference."`
	Clock       string `enum:"real,virtual" default:"real" placeholder:"real|virtual" help:"Follow the wall clock, or lines such as {\"time\":250}."`
	KeepRunning bool   `help:"Go on after the input ends, while a timer is pending."`
	Record      string `placeholder:"FILE" predictor:"file" help:"Write the events and times, to replay with --clock=virtual."`
	Strict      bool   `help:"Stop at the first bad line."`
	Lines       bool   `help:"Feed each line to the one Chan String input, and print a Sig String as text, but for an empty first value."`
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
	program, passes, err := c.prepare()
	if err != nil {
		return err
	}
	var status int
	if c.Interp {
		status, err = interpret(program, opts)
	} else {
		status, err = c.runCompiled(program, passes, opts)
	}
	if err != nil {
		return err
	}
	return exitStatus(status)
}

func interpret(program *typed.Program, opts jsonl.Options) (int, error) {
	if _, err := driver.Lower(program); err != nil { // so that both engines have the same limits
		return 0, err
	}
	machine, err := interp.New(program, interp.Options{})
	if err != nil {
		return 0, err
	}
	return jsonl.Run(machine, opts), nil
}

func (c *runCommand) runCompiled(program *typed.Program, passes optimize.Passes, opts jsonl.Options) (int, error) {
	command, err := driver.Generate(program, passes, codegen.Binary)
	if err != nil {
		return 0, err
	}
	var executable *driver.Executable
	if err := interruptibly(func(ctx context.Context) (err error) {
		executable, err = command.Executable(ctx)
		return err
	}); err != nil {
		return 0, err
	}
	defer executable.Close()
	if c.Verify {
		outliveReader()
		return verify.Run(program, executable.Path, opts, os.Stdin, os.Stdout, os.Stderr)
	}
	return executable.Run(opts.Args())
}

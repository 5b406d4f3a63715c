package main

import (
	"context"
	"os"

	"github.com/alecthomas/kong"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/rt/stream"
)

type runCommand struct {
	compileFlags
	Data    []string `arg:"" optional:"" name:"data" predictor:"file" help:"CSV, JSON or text files, each as FILE or INPUT=FILE. - is standard input."`
	Interp  bool     `xor:"engine" help:"Use the reference interpreter, which is slow but needs no Go."`
	Verify  bool     `xor:"engine" help:"Afterwards, run the interpreter on the same events, and report the first difference."`
	Monitor bool     `help:"Check the program's properties on these events, and report each failure on standard error."`
	dataFlags
	printFlags
	hostFlags
	natsFlags
}

func (*runCommand) Help() string {
	return `Feeds the records of data files to the program, and prints its outputs and the updates of main. With no file, each line of standard input is a JSON event. A second run of an unchanged program reuses the build.

Examples:

	rizzo2go run alert.rizzo readings.csv --time timestamp --key sensor
	rizzo2go run ban.rizzo auth.log --key ip --time time --pattern '^(?<time>.{15}) .* from (?<ip>\S+)'
	echo '{"chan":"amounts","value":5}' | rizzo2go run total.rizzo
	rizzo2go run total.rizzo amounts.csv --state total.state
	rizzo2go run alert.rizzo --nats embedded --name alert --state alert.state
	rizzo2go run --record=today.log alerts.rizzo
	rizzo2go run --clock=virtual alerts.rizzo < today.log`
}

func (c *runCommand) Run(command *kong.Context) error {
	if c.natsFlags != (natsFlags{}) {
		return c.runOnNATS(command)
	}
	args := hostArgs(command, c.Data, c.dataFlags, c.printFlags, c.hostFlags)
	call, err := parseHostArgs(args)
	if err != nil {
		return err
	}
	if c.Verify && c.State != "" {
		return usagef("--verify replays a run from its start, so it does not go with --state")
	}
	if c.Monitor && (c.Verify || c.State != "") {
		return usagef("--monitor watches one run from its start, so it goes with neither --state nor --verify")
	}
	if c.Dump != nil {
		return c.dump(c.State != "")
	}
	program, passes, err := c.prepare()
	if err == nil && c.State != "" {
		program, err = driver.Freeze(program)
	}
	if err != nil {
		return err
	}
	var status int
	switch {
	case c.Monitor:
		status, err = c.runMonitored(program, passes, call, args)
	case c.Interp:
		status, err = interpret(program, call)
	default:
		status, err = c.runCompiled(program, passes, codegen.Binary, args)
	}
	if err != nil {
		return err
	}
	return exitStatus(status)
}

func interpret(program *typed.Program, call stream.Call) (int, error) {
	runs, err := interpreted(program)
	if err != nil {
		return 0, err
	}
	return runs.Run(call), nil
}

func interpreted(program *typed.Program) (*hosted.Runs, error) {
	if _, err := driver.Lower(program); err != nil { // so that both engines have the same limits
		return nil, err
	}
	return hosted.New(program, interp.Options{})
}

func (c *runCommand) runCompiled(program *typed.Program, passes optimize.Passes, emit driver.Emitter, args []string) (int, error) {
	command, err := driver.Generate(program, passes, emit)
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
		return verify.Run(program, executable.Path, args, os.Stdin, os.Stdout, os.Stderr)
	}
	return executable.Run(args)
}

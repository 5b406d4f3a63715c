package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"rizzo2go/internal/dump"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/typed"
)

// compileCommands check, build and run programs.
type compileCommands struct {
	Run   runCommand   `cmd:"" help:"Run a program on the events from standard input."`
	Build buildCommand `cmd:"" help:"Build a program into a static binary."`
	Check checkCommand `cmd:"" help:"Report errors and warnings."`
}

// compileFlags are what run and build have in common.
type compileFlags struct {
	programFlags
	passFlags
	dumpFlag
}

type dumpFlag struct {
	Dump *string `placeholder:"STAGE" enum:"syntax,typed,core,optimized,go" help:"Only print the program after a stage of the compiler: ${enum}."`
}

func (f compileFlags) dump() error {
	text, err := f.stage()
	fmt.Print(text)
	return err
}

func (f compileFlags) stage() (string, error) {
	passes, err := f.passes()
	if err != nil {
		return "", err
	}
	if *f.Dump == "syntax" {
		if err := requireFile(f.File); err != nil {
			return "", err
		}
		return dump.Syntax(f.File)
	}
	program, err := f.loadAs(*f.Dump != "typed")
	if err != nil {
		return "", err
	}
	return dump.Program(*f.Dump, program, passes)
}

// prepare loads the program, once it is known that the flags are right.
func (f compileFlags) prepare() (*typed.Program, optimize.Passes, error) {
	passes, err := f.passes()
	if err != nil {
		return nil, passes, err
	}
	program, err := f.load()
	return program, passes, err
}

// errInterrupted is the status that shells give a command that was interrupted.
const errInterrupted exitStatus = 130

// interruptibly lets a build remove its temporary files if the user interrupts it.
func interruptibly(build func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	err := build(ctx)
	if ctx.Err() != nil {
		return errInterrupted
	}
	return err
}

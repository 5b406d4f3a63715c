package main

import (
	"fmt"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/dump"
	"rizzo2go/typecheck"
)

// programFlags name one program.
type programFlags struct {
	File string `arg:"" predictor:"rizzo" help:"The program's .rizzo file."`
	Main string `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
}

// load checks the program, which must have an entry point or an output, and prints its diagnostics.
func (f programFlags) load() (*typed.Program, error) {
	return f.loadWith(typecheck.Config{Main: f.Main, Runnable: true})
}

// loadAny is load for a file that need have neither.
func (f programFlags) loadAny() (*typed.Program, error) {
	return f.loadWith(typecheck.Config{Main: f.Main})
}

func (f programFlags) loadWith(cfg typecheck.Config) (*typed.Program, error) {
	if err := requireFile(f.File); err != nil {
		return nil, err
	}
	result := driver.Load(f.File, cfg)
	printDiagnostics(result.Diagnostics)
	if result.Program == nil {
		return nil, errReported
	}
	return result.Program, nil
}

// requireFile makes it a wrong call to name a source file that is not there.
func requireFile(path string) error {
	if err := driver.FindSource(path); err != nil {
		return usageError{err}
	}
	return nil
}

// passFlags choose the optimisations.
type passFlags struct {
	Disable []string `placeholder:"PASS" predictor:"pass" help:"Turn these optimisations off, or all of them with 'all'."`
}

func (f passFlags) passes() (optimize.Passes, error) {
	off, err := optimize.Named(f.Disable...)
	if err != nil {
		return optimize.None, usagef("--disable: %w", err)
	}
	return optimize.All &^ off, nil
}

type dumpFlag struct {
	Dump *string `placeholder:"STAGE" enum:"syntax, typed, core, optimized, go" help:"Only print the program after a stage of the compiler: ${enum}."`
}

// compileFlags are what run and build have in common.
type compileFlags struct {
	programFlags
	passFlags
	dumpFlag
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

func (f compileFlags) dump(saving bool) error {
	passes, err := f.passes()
	if err != nil {
		return err
	}
	if err := requireFile(f.File); err != nil {
		return err
	}
	text, err := dump.Stage(*f.Dump, f.File, f.Main, passes, saving)
	if err != nil {
		return err
	}
	_, err = fmt.Print(text)
	return err
}

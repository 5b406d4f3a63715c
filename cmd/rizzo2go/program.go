package main

import (
	"os"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/typecheck"
	"rizzo2go/internal/typed"
)

// programFlags name one program. Commands embed them.
type programFlags struct {
	File string `arg:"" predictor:"rizzo" help:"The program's .rizzo file."`
	Main string `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
}

// load checks the program, which must have an entry point, and prints its diagnostics.
func (f programFlags) load() (*typed.Program, error) { return f.loadAs(true) }

func (f programFlags) loadAs(runnable bool) (*typed.Program, error) {
	if err := requireFile(f.File); err != nil {
		return nil, err
	}
	if runnable && f.Main == "" {
		f.Main = "main"
	}
	result := driver.Load(f.File, typecheck.Config{Main: f.Main})
	printDiagnostics(result.Diagnostics)
	if result.Program == nil {
		return nil, errReported
	}
	return result.Program, nil
}

// passFlags choose the optimisations. Commands that generate code embed them.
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

// requireFile makes it a wrong call to name a source file that is not there.
func requireFile(path string) error {
	if err := driver.FindSource(path); err != nil {
		return usageError{err}
	}
	return nil
}

// printDiagnostics writes to standard error, in colour if that is a terminal.
func printDiagnostics(list []diag.Diagnostic) {
	_ = diag.Write(os.Stderr, list) // there is nowhere else to report a failure
}

package driver

import (
	"errors"
	"fmt"
	"runtime/debug"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/freeze"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/lower"
	"rizzo2go/typecheck"
)

// Version is the release of the compiler.
const Version = "0.1.0"

const ourFault = "This is a fault in rizzo2go, not in your program. Please report it with the program and this message."

// Guard calls f, and turns a panic into an error.
func Guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s\n\n%s", cause, ourFault, debug.Stack())
		}
	}()
	return f()
}

// Load is typecheck.Load, with a panic as a diagnostic.
func Load(path string, cfg typecheck.Config) *typecheck.Result {
	result := &typecheck.Result{Info: new(names.Info)}
	refuse(result, path, Guard(func() error {
		result = typecheck.Load(path, cfg)
		return nil
	}))
	return result
}

// Check is Load for callers that will not Compile. It also refuses a program that is over a limit of the later passes.
func Check(path string, cfg typecheck.Config) *typecheck.Result {
	result := Load(path, cfg)
	if result.Program != nil && len(result.Program.Roots()) > 0 {
		_, err := Lower(result.Program)
		refuse(result, path, err)
	}
	return result
}

// CheckAll is Check for several files, and it checks their externs against Go too. The diagnostics of a module that
// several import appear once.
func CheckAll(paths []string, cfg typecheck.Config) []diag.Diagnostic {
	var all []diag.Diagnostic
	seen := map[string]bool{}
	for _, path := range paths {
		result := Check(path, cfg)
		if result.Program != nil {
			result.Diagnostics = append(result.Diagnostics, checkExterns(result.Program)...)
		}
		for _, d := range result.Diagnostics {
			if key := d.Error(); !seen[key] {
				seen[key] = true
				all = append(all, d)
			}
		}
	}
	return all
}

// refuse adds err, if it is not nil, to the diagnostics of the file at path.
func refuse(result *typecheck.Result, path string, err error) {
	if err == nil {
		return
	}
	var d diag.Diagnostic
	if !errors.As(err, &d) {
		d = diag.Diagnostic{Span: diag.Span{File: diag.NewFile(path, "")}, Message: err.Error()}
	}
	result.Program, result.Diagnostics = nil, append(result.Diagnostics, d)
}

// Lower is lower.Lower, with a panic as an error.
func Lower(p *typed.Program) (program *core.Program, err error) {
	err = Guard(func() error {
		program, err = lower.Lower(p)
		return err
	})
	return program, err
}

// Freeze is freeze.Program, with a panic as an error. Either engine can save the state of the result.
func Freeze(p *typed.Program) (frozen *typed.Program, err error) {
	err = Guard(func() error {
		frozen, err = freeze.Program(p)
		return err
	})
	return frozen, err
}

// Compile lowers and optimises a program that has an entry point. The error is a diag.Diagnostic if it is over a limit.
func Compile(p *typed.Program, passes optimize.Passes) (*core.Program, error) {
	program, err := Lower(p)
	if err != nil {
		return nil, err
	}
	return program, Guard(func() error {
		optimize.Run(program, passes)
		return nil
	})
}

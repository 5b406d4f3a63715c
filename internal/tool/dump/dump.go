package dump

import (
	"fmt"
	"os"

	"rizzo2go/codegen"
	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// Stage gives the program at path after one of the stages "syntax", "typed", "core", "optimized" and "go". The last
// three need an output or an entry point, which is main if entry is "". With saving, they show a build that can save its state.
// The error is a diag.Refusal if an earlier stage fails.
func Stage(stage, path, entry string, passes optimize.Passes, saving bool) (string, error) {
	if stage == "syntax" {
		return syntaxTree(path)
	}
	result := driver.Load(path, typecheck.Config{Main: entry, Runnable: stage != "typed"})
	if saving && result.Program != nil && stage != "typed" {
		var err error
		if result.Program, err = driver.Freeze(result.Program); err != nil {
			return "", err
		}
	}
	switch p := result.Program; {
	case p == nil:
		return "", diag.Refusal(result.Diagnostics)
	case stage == "typed":
		return typedProgram(p), nil
	case stage == "core":
		return text(driver.Lower(p))
	case stage == "optimized":
		return text(driver.Compile(p, passes))
	}
	command, err := driver.Generate(result.Program, passes, codegen.Binary)
	if err != nil {
		return "", err
	}
	return string(command.Source), nil
}

func syntaxTree(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	file, diagnostics := front.Parse(path, text)
	if len(diagnostics) > 0 {
		return "", diag.Refusal(diagnostics)
	}
	return syntax.Dump(file), nil
}

func text(program fmt.Stringer, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return program.String(), nil
}

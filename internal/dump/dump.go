package dump

import (
	"fmt"
	"os"

	"rizzo2go/internal/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/front"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/typed"
)

// Syntax gives the syntax tree of a file, which need not have types. The error is a driver.Refusal if it does not parse.
func Syntax(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	file, diagnostics := front.Parse(path, text)
	if len(diagnostics) > 0 {
		return "", driver.Refusal(diagnostics)
	}
	return front.Dump(file), nil
}

// Program gives p after one of the stages "typed", "core", "optimized" and "go". All but the first need an entry point.
func Program(stage string, p *typed.Program, passes optimize.Passes) (string, error) {
	switch stage {
	case "typed":
		return typedProgram(p), nil
	case "core":
		return text(driver.Lower(p))
	case "optimized":
		return text(driver.Compile(p, passes))
	}
	command, err := driver.Generate(p, passes, codegen.Binary)
	if err != nil {
		return "", err
	}
	return string(command.Source), nil
}

func text(program fmt.Stringer, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return program.String(), nil
}

package engine

import (
	"errors"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/optimize"
)

// Generate gives the Go package that "rizzo2go gen" would write, without line directives.
func (e *Engine) Generate(d Document) (string, error) {
	p, err := e.program(d)
	switch {
	case err != nil:
		return "", err
	case len(p.Roots()) == 0:
		return "", errors.New("there is nothing to compile: define `main`, or declare an `output`")
	case len(extern.Declared(p)) > 0:
		return "", errors.New("an `extern` is checked against its Go package, which needs Go: use `rizzo2go gen` for this program")
	}
	program, err := driver.Compile(p, optimize.All)
	if err != nil {
		return "", err
	}
	source, err := codegen.API(program, codegen.Options{Package: "program"})
	return string(source), err
}

package main

import (
	"errors"

	"rizzo2go/internal/interp"
)

// proofCommands show what the reference interpreter computes.
type proofCommands struct {
	Trace  traceCommand  `cmd:"" help:"Draw a timing diagram of a run."`
	Verify verifyCommand `cmd:"" help:"Compare the compiled program with the interpreter on random events."`
}

// explainRefusals prints the externs that the interpreter cannot run, if that is what err is about.
func explainRefusals(err error) error {
	if refusals := (interp.Refusals{}); errors.As(err, &refusals) {
		printDiagnostics(refusals)
		return errReported
	}
	return err
}

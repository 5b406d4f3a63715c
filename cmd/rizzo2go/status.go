package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"rizzo2go/internal/diag"
)

// An exitStatus is an error that ends the command without a further message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

const (
	// errReported says that the program or its input is wrong, and that the user has been told why.
	errReported exitStatus = 1
	// errMisused says the same of the call.
	errMisused exitStatus = 2
	// errInterrupted is the status that shells give a command that was interrupted.
	errInterrupted exitStatus = 130
	// errPipeClosed is the one that they give a command whose reader has gone.
	errPipeClosed exitStatus = 141
)

// A usageError says that the call is wrong. Any other error blames the program or its input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// finish shows a command's error, and gives the exit status for it.
func finish(err error) exitStatus {
	var (
		status     exitStatus
		diagnostic diag.Diagnostic
		refusal    diag.Refusal
	)
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return status
	case errors.Is(err, syscall.EPIPE):
		return errPipeClosed
	case errors.As(err, &refusal):
		printDiagnostics(refusal)
	case errors.As(err, &diagnostic):
		printDiagnostics([]diag.Diagnostic{diagnostic})
	default:
		fmt.Fprintf(os.Stderr, "rizzo2go: %v\n", err)
	}
	if errors.As(err, new(usageError)) {
		return errMisused
	}
	return errReported
}

// printDiagnostics writes to standard error, in colour if that is a terminal.
func printDiagnostics(list []diag.Diagnostic) {
	_ = diag.Write(os.Stderr, list) // there is nowhere else to report a failure
}

// interruptibly lets work remove its temporary files if the user interrupts it.
func interruptibly(work func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	err := work(ctx)
	if ctx.Err() != nil {
		return errInterrupted
	}
	return err
}

// outliveReader makes a closed standard output an error, instead of a signal that would leave temporary files behind.
func outliveReader() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

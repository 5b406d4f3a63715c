// Rizzo2go compiles Rizzo, a functional reactive language, to Go. Run rizzo2go --help for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
)

// commands is the command line. Each command has a Run method, and a Help method that shows an example.
type commands struct {
	compileCommands
	genCommands
	serveCommands
	libraryCommands
	proofCommands
	editorCommands
	Completion completionCommand `cmd:"" help:"Print the script that makes a shell complete commands, flags and files."`
	Version    versionCommand    `cmd:"" help:"Print the version."`
}

// An exitStatus is an error that ends the command without a further message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

const (
	// errReported says that the program or its input is wrong, and that the user has been told why.
	errReported exitStatus = 1
	// errMisused says the same of the call.
	errMisused exitStatus = 2
)

// A usageError says that the call is wrong. Any other error blames the program or its input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() { os.Exit(int(finish(driver.Guard(dispatch)))) }

func dispatch() error {
	parser := kong.Must(new(commands), kong.Name("rizzo2go"),
		kong.Description("Compile Rizzo, a functional reactive language, to Go.\n\n"+
			"Example:\n\n\trizzo2go run total.rizzo < events.jsonl"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true}))
	answerShell(parser)
	args := os.Args[1:]
	switch {
	case len(args) == 0:
		parser.Stdout, parser.Exit = os.Stderr, func(int) { os.Exit(int(errMisused)) }
		args = []string{"--help"}
	case args[0] == "help":
		args = append(args[1:], "--help")
	case args[0] == "--version":
		args[0] = "version"
	case strings.HasSuffix(args[0], ".rizzo"):
		return usagef("a command must come before the file, as in 'rizzo2go run %s'", args[0])
	}
	call, err := parser.Parse(args)
	if err != nil {
		return explainParseError(err)
	}
	return call.Run()
}

func explainParseError(err error) error {
	var failed *kong.ParseError
	if errors.As(err, &failed) && failed.Context.Selected() != nil {
		return usagef("%w\nSee 'rizzo2go %s --help'.", err, failed.Context.Selected().Name)
	}
	return usagef("%w\nSee 'rizzo2go --help' for the commands.", err)
}

// finish shows a command's error, and gives the exit status for it.
func finish(err error) exitStatus {
	var (
		status     exitStatus
		diagnostic diag.Diagnostic
		refusal    driver.Refusal
	)
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return status
	case errors.As(err, &refusal):
		printDiagnostics(refusal)
		return errReported
	case errors.As(err, &diagnostic):
		printDiagnostics([]diag.Diagnostic{diagnostic})
		return errReported
	}
	fmt.Fprintf(os.Stderr, "rizzo2go: %v\n", err)
	if errors.As(err, new(usageError)) {
		return errMisused
	}
	return errReported
}

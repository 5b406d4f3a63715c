package main

import (
	"os"

	"github.com/alecthomas/kong"

	"rizzo2go/internal/driver"
)

// commands is the command line, in the order of --help. Each has a Run method, and a Help method with an example.
type commands struct {
	Run        runCommand        `cmd:"" help:"Run a program on data files, or on events from standard input."`
	Build      buildCommand      `cmd:"" help:"Build a program into a static binary."`
	Gen        genCommand        `cmd:"" help:"Write a program as a Go package with a typed API."`
	Serve      serveCommand      `cmd:"" help:"Show a program whose main is a Gui.Widget in the browser."`
	Check      checkCommand      `cmd:"" help:"Report errors and warnings."`
	Test       testCommand       `cmd:"" help:"Run programs on their tests, and check their properties."`
	Verify     verifyCommand     `cmd:"" help:"Compare compiler and interpreter on random events."`
	Trace      traceCommand      `cmd:"" help:"Draw a timing diagram of a run."`
	State      stateCommand      `cmd:"" help:"Show saved state, and what a program would keep of it."`
	Doc        docCommand        `cmd:"" help:"Show the documentation of the standard library."`
	Fmt        fmtCommand        `cmd:"" help:"Format source files."`
	Lsp        lspCommand        `cmd:"" help:"Run the language server for an editor."`
	Completion completionCommand `cmd:"" help:"Print the completion script for a shell."`
	Version    versionCommand    `cmd:"" help:"Print the version."`
}

func main() { os.Exit(int(finish(driver.Guard(dispatch)))) }

func dispatch() error {
	parser := kong.Must(new(commands), kong.Name("rizzo2go"),
		kong.Description("Compile Rizzo, a functional reactive language, to Go.\n\n"+
			"Examples:\n\n\trizzo2go run alert.rizzo readings.csv --time timestamp\n\trizzo2go run total.rizzo < events.jsonl"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true}))
	answerShell(parser)
	args := os.Args[1:]
	if len(args) == 0 {
		parser.Stdout, parser.Exit = os.Stderr, func(int) { os.Exit(int(errMisused)) }
		args = []string{"--help"}
	}
	args, err := standardize(parser.Model, args)
	if err != nil {
		return err
	}
	call, err := parser.Parse(args)
	if err != nil {
		return explainParseError(args[0], err)
	}
	return call.Run()
}

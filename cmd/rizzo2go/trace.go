package main

import (
	"errors"
	"os"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"rizzo2go/internal/tool/trace"
)

type traceCommand struct {
	programFlags
	Data    []string `arg:"" optional:"" name:"data" predictor:"file" help:"Data files, as for run."`
	Signals []string `placeholder:"NAME" help:"Draw these rows, in this order, instead of every top-level signal."`
	Output  string   `short:"o" predictor:"file" placeholder:"FILE.svg" help:"Write SVG to this file instead of text."`
	From    uint32   `placeholder:"N" help:"Start at the Nth event."`
	To      *uint32  `placeholder:"N" help:"Stop after the Nth event and the timers that follow it."`
	Width   uint16   `placeholder:"CHARS" help:"Start a new page at this width (default: the terminal's, or 120)."`
	Cell    uint16   `placeholder:"CHARS" default:"24" help:"Cut values that are wider than this (default 24)."`
	For     []string `group:"Keys" placeholder:"KEY" sep:"none" help:"Draw only the instances of these keys."`
	dataFlags
}

func (*traceCommand) Help() string {
	return "Events come from data files or standard input, as for run --clock=virtual. There is a column for each event and each timer, " +
		"and a row for each top-level signal or delayed signal, which shows a value only where it updated.\n\n" +
		"Example:\n\n\trizzo2go trace total.rizzo --signals main -o total.svg < events.jsonl"
}

func (c *traceCommand) Run(command *kong.Context) error {
	call, err := parseHostArgs(hostArgs(command, c.Data, c.dataFlags))
	if err != nil {
		return err
	}
	program, err := c.loadAny() // a file without main has rows too
	if err != nil {
		return err
	}
	opts := trace.Options{Signals: c.Signals, SVG: c.Output, From: int(c.From), To: trace.End, Width: int(c.Width), Cell: int(c.Cell), Call: call, Keys: c.For}
	if c.To != nil {
		opts.To = int(*c.To)
	}
	if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && opts.Width == 0 && opts.SVG == "" {
		opts.Width = width
	}
	status, err := trace.Draw(program, opts, os.Stdin, os.Stdout, os.Stderr)
	switch {
	case errors.As(err, new(trace.OptionError)):
		return usageError{err}
	case err == nil && status != 0:
		return exitStatus(status)
	}
	return err
}

package jsonl

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"

	"rizzo2go/rt/internal/emit"
)

// Main is the whole of a built program that speaks only the protocol; package stream has the one that reads files too.
// It takes the arguments after the program's name, and gives the exit status.
func Main(p Program, args []string) int {
	debug.SetMaxStack(math.MaxInt32) // structural recursion is as deep as its data
	name := filepath.Base(os.Args[0])
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	var opts Options
	opts.define(flags)
	neverCollect := flags.Bool("never-collect", false, "") // for testing the collector, so usage leaves it out
	err := flags.Parse(args)
	if err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q; events come on standard input", flags.Arg(0))
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Printf(usage, name)
		return emit.Fine
	case err != nil:
		fmt.Fprintf(os.Stderr, "error: %v\nSee '%s --help'.\n", err, name)
		return emit.Misused
	}
	h := NewHost(p)
	if *neverCollect {
		h.NeverCollect()
	}
	return Run(h, opts)
}

// Run is Serve on the standard streams, until the process is interrupted. A later interrupt kills it.
func Run(e Engine, opts Options) int {
	return emit.UntilInterrupt(func(ctx context.Context) int { return Serve(ctx, e, opts, os.Stdin, os.Stdout, os.Stderr) })
}

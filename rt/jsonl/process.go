package jsonl

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"time"
)

// Main is the whole of a built program. It takes the arguments after the program's name, and gives the exit status.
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
		return statusFine
	case err != nil:
		fmt.Fprintf(os.Stderr, "error: %v\nSee '%s --help'.\n", err, name)
		return statusMisused
	}
	h := NewHost(p)
	if *neverCollect {
		h.NeverCollect()
	}
	return Run(h, opts)
}

// Run is Serve on the standard streams, until the process is interrupted. A later interrupt kills it.
func Run(e Engine, opts Options) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(grace, stop) }) // a terminal and a parent may both pass on the first
	return Serve(ctx, e, opts, os.Stdin, os.Stdout, os.Stderr)
}

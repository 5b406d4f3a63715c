package stream

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
)

//go:embed usage.txt
var usage string

// Main is the whole of a built program. It takes the arguments after the program's name, and gives the exit status.
func Main(p jsonl.Program, args []string) int {
	h := jsonl.NewHost(p)
	return MainWith(Engines{First: h, Another: func(string) jsonl.Engine { return h.Another() }}, nil, args)
}

// MainWith is Main for package keep.
func MainWith(e Engines, keeper jsonl.Keeper, args []string) int {
	debug.SetMaxStack(math.MaxInt32) // structural recursion is as deep as its data
	name := filepath.Base(os.Args[0])
	call, err := Parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Printf("Usage: %s [flags] [[INPUT=]FILE...]\n\n%s", name, usage)
		return emit.Fine
	case err != nil:
		fmt.Fprintf(os.Stderr, "error: %v\nSee '%s --help'.\n", err, name)
		return emit.Misused
	}
	if machine, ok := e.First.(interface{ NeverCollect() }); ok && call.neverCollect {
		machine.NeverCollect()
	}
	call.Keeper = keeper
	return Run(e, call)
}

// Run is Serve on the standard streams, until the process is interrupted. A later interrupt kills it.
func Run(e Engines, call Call) int {
	return emit.UntilInterrupt(func(ctx context.Context) int { return Serve(ctx, e, call, os.Stdin, os.Stdout, os.Stderr) })
}

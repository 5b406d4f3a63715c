package codegen

import (
	"rizzo2go/codegen/internal/emit"
	"rizzo2go/codegen/internal/goapi"
	"rizzo2go/codegen/internal/jsonlines"
	"rizzo2go/codegen/internal/page"
	"rizzo2go/codegen/internal/worker"
	"rizzo2go/internal/ir/core"
)

// Header is the first line of every generated file.
const Header = emit.Header

// Options are what every kind of output has in common.
type Options = emit.Options

// API writes prog as a Go package with New, a Send method for each input, and exported types for its data.
func API(prog *core.Program, opts Options) ([]byte, error) { return goapi.Package(prog, opts) }

// APITypes writes the exported types of API without the program, and needs no Options.Externs. With it, Go code in the
// same package can be checked before the externs are.
func APITypes(prog *core.Program, opts Options) ([]byte, error) { return goapi.Types(prog, opts) }

// SharedTypes writes the packages that API imports from under opts.Shared, by the last element of their path. Each is the
// same whichever program it is written for.
func SharedTypes(prog *core.Program, opts Options) (map[string][]byte, error) {
	return goapi.Shared(prog, opts)
}

// Binary writes a package that speaks the JSON Lines protocol. It exports only "func Program() jsonl.Program", so many
// such packages can be linked together. If opts.Package is "main", it is a command too.
func Binary(prog *core.Program, opts Options) ([]byte, error) { return jsonlines.Binary(prog, opts) }

// Worker writes a frozen program as a package whose NewWorker runs it on NATS JetStream.
func Worker(prog *core.Program, opts Options) ([]byte, error) { return worker.Package(prog, opts) }

// WorkerMain writes a frozen program as a command that takes --nats.
func WorkerMain(prog *core.Program, opts Options) ([]byte, error) { return worker.Main(prog, opts) }

// WebMain writes a command that serves the program to browsers. The error is a diag.Diagnostic if the entry point is
// not a Gui.Widget.
func WebMain(prog *core.Program, opts Options) ([]byte, error) { return page.Main(prog, opts) }

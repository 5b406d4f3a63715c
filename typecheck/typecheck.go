package typecheck

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/infer"
	"rizzo2go/typecheck/internal/load"
)

// Config holds the options of Load. The zero Config is ready to use.
type Config struct {
	// Main names the entry point, which must then exist. If it is empty, the entry point is main, if there is one.
	Main string
	// Runnable refuses a file that has neither an entry point nor an output.
	Runnable bool
	// Total refuses every partial function that the entry point or an output reaches, or with neither, that the file does.
	Total bool
	// ReadFile reads the program and the modules that it imports. If it is nil, they are read from disk.
	ReadFile func(path string) ([]byte, error)
}

// A Result is the outcome of Load.
type Result struct {
	Program     *typed.Program    // nil if any diagnostic is an error
	Diagnostics []diag.Diagnostic // ordered by position
	Info        *names.Info       // never nil
	// Files are the paths of the program and of each module of the user's that it tried to read, even if that failed. The
	// program comes first. A change to any other source file cannot change the program.
	Files []string
}

// Load reads and checks the file at path with all that it imports. A file that cannot be read is a diagnostic too.
func Load(path string, cfg Config) *Result {
	sources, err := load.Path(path, cfg.ReadFile)
	return check(sources, path, err, cfg)
}

// LoadStd checks one module of the standard library, which becomes Info.Root.
func LoadStd(module string) *Result {
	sources, err := load.Library(module)
	return check(sources, load.StdPath(module), err, Config{})
}

func check(sources *load.Program, path string, unreadable error, cfg Config) *Result {
	result := &Result{Info: &names.Info{}, Files: sources.Paths}
	if unreadable != nil {
		result.Diagnostics = []diag.Diagnostic{{Span: diag.Span{File: diag.NewFile(path, "")}, Message: unreadable.Error()}}
		return result
	}
	result.Program, result.Diagnostics, result.Info = infer.Check(sources, infer.Options{Main: cfg.Main, Runnable: cfg.Runnable, Total: cfg.Total})
	return result
}

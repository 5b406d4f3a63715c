package driver

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"rizzo2go/codegen"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
)

// A Batch builds many programs with one call of the go command, which is far quicker than a call for each. It is a
// module named rizzo2go that holds the runtime, and the programs as the packages rizzo2go/batch/NAME.
// Add and AddFile may be called concurrently.
type Batch struct {
	dir string

	mu       sync.Mutex
	files    tree
	programs []string
}

// NewBatch starts a batch in an empty folder, which the caller removes.
func NewBatch(dir string) *Batch { return &Batch{dir: dir, files: tree{}} }

// Add compiles a program for the JSON Lines host. Its name must be new, an ASCII Go identifier, and not "main". Its
// externs may name only the standard library.
func (b *Batch) Add(name string, p *typed.Program, passes optimize.Passes) error {
	c, err := generate(p, passes, codegen.Binary, name)
	if err != nil {
		return err
	}
	if c.site != alone {
		return fmt.Errorf("%s has an extern outside Go's standard library, so it cannot be built in a batch", p.File.Name)
	}
	b.AddFile("batch/"+name+"/program.go", c.Source)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.programs = append(b.programs, name)
	return nil
}

// AddFile adds any file to the module, such as a test of a program's package, and the parts of the runtime that it
// imports. It replaces a file that is there, even one of the runtime's.
func (b *Batch) AddFile(name string, text []byte) {
	needed := tree{}
	if path.Ext(name) == ".go" {
		needed.addRuntime(text, runtimePath)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for part, text := range needed {
		if b.files[part] == nil {
			b.files[part] = text
		}
	}
	b.files[name] = text
}

// Build links all that was given to Add into one executable for this machine, and gives its path. Its first argument is
// a program's name, and the rest are that program's flags.
func (b *Batch) Build(ctx context.Context) (string, error) {
	var imports, table bytes.Buffer
	for i, name := range slices.Sorted(slices.Values(b.programs)) {
		fmt.Fprintf(&imports, "\tp%d %q\n", i, "rizzo2go/batch/"+name)
		fmt.Fprintf(&table, "\t%q: p%d.Program,\n", name, i)
	}
	b.AddFile("batch/main.go", fmt.Appendf(nil, batchMain, &imports, &table))
	if err := b.files.writeModule(b.dir); err != nil {
		return "", err
	}
	output, err := filepath.Abs(filepath.Join(b.dir, executableName("programs", runtime.GOOS)))
	if err != nil {
		return "", err
	}
	return output, goBuild(ctx, b.dir, slices.Concat(isolated, native), "-o", output, "./batch")
}

const batchMain = `package main

import (
	"os"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/stream"

%s)

var programs = map[string]func() jsonl.Program{
%s}

func main() { os.Exit(stream.Main(programs[os.Args[1]](), os.Args[2:])) }
`

// Go writes the module, and prepares a go command in it, such as "test" with "./batch/NAME". To use -race, append
// CGO_ENABLED=1 to its environment.
func (b *Batch) Go(ctx context.Context, verb string, args ...string) (*exec.Cmd, error) {
	args = slices.Concat([]string{verb}, buildFlags, args)
	return goCommand(ctx, b.dir, slices.Concat(isolated, native), args...), b.files.writeModule(b.dir)
}

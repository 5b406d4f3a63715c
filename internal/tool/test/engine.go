package test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt/stream"
)

var errStopped = errors.New("the run ended with an error")

// A subject is one program under test.
type subject struct {
	checked  *typed.Program
	warnings []diag.Diagnostic
	recorded bool // it has tests besides its properties
	// run writes the program's output and messages for some events. It is nil if err is set.
	run func(ctx context.Context, dir string, args []string, events io.Reader, out, messages io.Writer) error
	err error
}

func (s *subject) interpret() {
	s.run = func(ctx context.Context, dir string, args []string, events io.Reader, out, messages io.Writer) error {
		runs, err := hosted.New(s.checked, interp.Options{})
		if err != nil {
			return err
		}
		call, err := stream.Parse(args)
		if call.Dir = dir; err == nil && runs.Serve(ctx, call, events, out, messages) != 0 {
			return errStopped
		}
		return err
	}
}

func (s *subject) execute(path string, first ...string) {
	s.run = func(ctx context.Context, dir string, args []string, events io.Reader, out, messages io.Writer) error {
		cmd := exec.CommandContext(ctx, path, slices.Concat(first, args)...)
		cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, events, out, messages
		err := cmd.Run()
		if exit := new(exec.ExitError); errors.As(err, &exit) && exit.Exited() {
			return errStopped
		}
		return err
	}
}

// build compiles the subjects. Those that call no Go function share one build in dir. The others, and a lone one, are
// built as run builds them, which sees the user's module and reuses an earlier build. It fails only if the shared build
// does, and the caller closes the executables either way.
func build(ctx context.Context, subjects []*subject, dir string) (executables []*driver.Executable, err error) {
	batch, batched := driver.NewBatch(dir), map[string]*subject{}
	for i, s := range subjects {
		if len(subjects) > 1 && !slices.ContainsFunc(s.checked.Defs, (*typed.Def).CallsGo) {
			name := fmt.Sprint("p", i)
			if s.err = batch.Add(name, s.checked, optimize.All); s.err == nil {
				batched[name] = s
			}
			continue
		}
		var executable *driver.Executable
		if executable, s.err = buildAlone(ctx, s.checked); s.err == nil {
			executables = append(executables, executable)
			s.execute(executable.Path)
		}
	}
	if len(batched) == 0 {
		return executables, nil
	}
	path, err := batch.Build(ctx)
	for name, s := range batched {
		s.execute(path, name)
	}
	return executables, err
}

func buildAlone(ctx context.Context, p *typed.Program) (*driver.Executable, error) {
	command, err := driver.Generate(p, optimize.All, codegen.Binary)
	if err != nil {
		return nil, err
	}
	return command.Executable(ctx)
}

package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
)

// Run runs the built program as it would run alone, and records its events and times. When it has ended or has been
// interrupted, the interpreter replays the record, so the real clock can be checked too. Run gives the program's exit
// status. The error is a *Difference if the engines disagree, and diag.Refusal if the check cannot start.
func Run(p *typed.Program, executable string, opts jsonl.Options, in io.Reader, out, messages io.Writer) (int, error) {
	machine, err := interp.New(p, interp.Options{})
	if err != nil {
		return 0, err
	}
	dir, err := driver.TempDir()
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	if opts.Record == "" {
		opts.Record = filepath.Join(dir, "record")
	} else if info, err := os.Stat(opts.Record); err == nil && !info.Mode().IsRegular() {
		return 0, fmt.Errorf("--verify reads the record back, so %s must be an ordinary file", opts.Record)
	}
	compiled, err := os.Create(filepath.Join(dir, "output"))
	if err != nil {
		return 0, err
	}
	defer compiled.Close()

	cmd := exec.Command(executable, opts.Args()...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = in, io.MultiWriter(compiled, out), messages
	status, err := driver.RunChild(cmd)
	if err != nil {
		return 0, err
	}
	if size, _ := compiled.Seek(0, io.SeekCurrent); size == 0 && status == statusMisused {
		return status, nil
	}
	if _, err := compiled.Seek(0, io.SeekStart); err != nil {
		return 0, err
	}
	if err := replay(machine, opts, compiled); err != nil {
		return 0, err
	}
	fmt.Fprintln(messages, "verified: the interpreter gives the same output")
	return status, nil
}

// statusMisused is how a built program ends if its flags are wrong, and also how Go ends one that crashes.
const statusMisused = 2

// replay compares what the interpreter prints for the record with compiled.
func replay(machine *interp.Machine, opts jsonl.Options, compiled io.Reader) error {
	record, err := os.Open(opts.Record)
	if errors.Is(err, os.ErrNotExist) { // the program stopped in its first step
		record, err = os.Open(os.DevNull)
	}
	if err != nil {
		return err
	}
	defer record.Close()
	interpreted, results := io.Pipe()
	defer interpreted.Close()
	go func() {
		jsonl.Serve(context.Background(), machine, jsonl.Options{Virtual: true, Lines: opts.Lines}, record, results, io.Discard)
		results.Close()
	}()
	d, err := firstDifference(interpreted, compiled)
	switch {
	case d == nil:
		return err
	case d.Interpreted == "" && machine.Err() != nil:
		return fmt.Errorf("cannot verify line %d of the output, since the interpreter stopped: %w", d.Line, machine.Err())
	}
	return d
}

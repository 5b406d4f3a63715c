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
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/stream"
)

// Run runs the built program as it would run alone, and records its events and times. When it has ended or has been
// interrupted, the interpreter replays the record, so the real clock can be checked too. Run gives the program's exit
// status. The error is a *Difference if the engines disagree, and diag.Refusal if the check cannot start.
func Run(p *typed.Program, executable string, args []string, in io.Reader, out, messages io.Writer) (int, error) {
	var stopped error
	runs, err := hosted.New(p, interp.Options{OnStop: func(cause error) { stopped = cause }})
	if err != nil {
		return 0, err
	}
	call, err := stream.Parse(args)
	if err != nil {
		return 0, err
	}
	dir, err := driver.TempDir()
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	if call.Record == "" {
		call.Record = filepath.Join(dir, "record")
		args = append([]string{"--record=" + call.Record}, args...)
	}
	for _, path := range []string{call.Record, call.Out} {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return 0, fmt.Errorf("--verify reads back what the run writes, so %s must be an ordinary file", path)
		}
	}
	compiled, err := os.Create(filepath.Join(dir, "output"))
	if err != nil {
		return 0, err
	}
	defer compiled.Close()

	cmd := exec.Command(executable, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = in, io.MultiWriter(compiled, out), messages
	status, err := driver.RunChild(cmd)
	if err != nil {
		return 0, err
	}
	size, _ := compiled.Seek(0, io.SeekCurrent)
	if record, err := os.Stat(call.Record); size == 0 && (status == statusMisused || status != 0 && (err != nil || record.Size() == 0) && len(call.Files) > 0) {
		return status, nil // it ran nothing
	}
	results := compiled.Name()
	if call.Out != "" && call.Out != "-" {
		results = call.Out
	}
	if err := replay(runs, &stopped, call, results); err != nil {
		return 0, err
	}
	fmt.Fprintln(messages, "verified: the interpreter gives the same output")
	return status, nil
}

// statusMisused is how a built program ends if its flags are wrong, and also how Go ends one that crashes.
const statusMisused = 2

// replay compares what the interpreter prints for the record of a call with the file of its results. The interpreter
// sets stopped if it cannot go on.
func replay(runs *hosted.Runs, stopped *error, call stream.Call, results string) error {
	compiled, err := os.Open(results)
	if err != nil {
		return err
	}
	defer compiled.Close()
	record, err := os.Open(call.Record)
	if errors.Is(err, os.ErrNotExist) { // the program stopped in its first step
		record, err = os.Open(os.DevNull)
	}
	if err != nil {
		return err
	}
	defer record.Close()
	interpreted, printed := io.Pipe()
	defer interpreted.Close()
	go func() {
		runs.Serve(context.Background(), call.Replay(), record, printed, io.Discard)
		printed.Close()
	}()
	d, err := firstDifference(interpreted, compiled)
	if d == nil {
		return err
	}
	if d.Interpreted == "" && *stopped != nil { // so the run has ended
		return fmt.Errorf("cannot verify line %d of the output, since the interpreter stopped: %w", d.Line, *stopped)
	}
	return d
}

package measure

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"rizzo2go/bench/internal/generate"
	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// An Effort says how long to measure for.
type Effort struct {
	Rounds int           // samples of each side
	WarmUp time.Duration // before the first
	Sample time.Duration // of the slowest among sides that keep pace with each other
	Steps  int           // the most that are timed one by one
	Lines  int           // of JSON in a sample
	Builds int           // samples of the compile time
	Events int           // in the shorter of the two runs whose peak memory is compared
}

// A Lab holds the executables of one run.
type Lab struct {
	root, scratch string
	effort        Effort
	command       func(shape.Shape, shape.Side) *exec.Cmd
}

// Open generates the shapes' packages and builds the Go sides.
func Open(root string, effort Effort) (*Lab, error) {
	if err := generate.All(root); err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "rizzo2go-bench-")
	if err != nil {
		return nil, err
	}
	l := &Lab{root: root, scratch: scratch, effort: effort}
	worker, err := l.build("bench/worker")
	if err != nil {
		return nil, errors.Join(err, l.Close())
	}
	l.command = func(s shape.Shape, side shape.Side) *exec.Cmd {
		if side == shape.Alien {
			return commandIn(alienDir(root), "node", "worker.js", s.Family, strconv.Itoa(s.Size), strconv.Itoa(s.Idle))
		}
		return commandIn(root, worker, s.Name, string(side))
	}
	return l, nil
}

// Close removes the executables.
func (l *Lab) Close() error { return os.RemoveAll(l.scratch) }

// executable gives a path for one. The extension is needed on Windows, and harmless elsewhere.
func (l *Lab) executable(name string) string { return filepath.Join(l.scratch, name+".exe") }

// build builds the command in a folder of the checkout, once, and gives its path.
func (l *Lab) build(dir string) (string, error) {
	path := l.executable(filepath.Base(dir))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	_, err := output(commandIn(filepath.Join(l.root, dir), "go", "build", "-buildvcs=false", "-o", path, "."))
	return path, err
}

func (l *Lab) start(s shape.Shape, side shape.Side) (*remote.Process, error) {
	return remote.Start(fmt.Sprintf("%s on %s", side, s.Name), l.command(s, side))
}

func commandIn(dir, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	return cmd
}

// output runs cmd and gives what it printed, unless that was sent elsewhere.
func output(cmd *exec.Cmd) (string, error) {
	var out, messages bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	cmd.Stderr = &messages
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(messages.Bytes()))
	}
	return string(bytes.TrimSpace(out.Bytes())), nil
}

// timed runs cmd and gives its wall time.
func timed(cmd *exec.Cmd) (time.Duration, error) {
	began := time.Now()
	_, err := output(cmd)
	return time.Since(began), err
}

func median[T ~int64 | ~float64](samples []T) T {
	return slices.Sorted(slices.Values(samples))[len(samples)/2]
}

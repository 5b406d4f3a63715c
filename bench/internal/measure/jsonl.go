package measure

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"rizzo2go/bench/internal/shape"
)

// JSONLines compares the binary of pipeline with a hand-written loop. The times are for the whole process.
type JSONLines struct {
	Lines      int
	Ours, Hand time.Duration
}

// JSONLines runs both from one file of events, each into a file of its own.
func (l *Lab) JSONLines() (*JSONLines, error) {
	ours, err := l.binary("pipeline")
	if err != nil {
		return nil, err
	}
	theirs, err := l.build("bench/jsonloop")
	if err != nil {
		return nil, err
	}
	return l.raceBinaries(ours, theirs)
}

func (l *Lab) raceBinaries(ours, theirs string) (*JSONLines, error) {
	events := filepath.Join(l.scratch, "events.jsonl")
	if err := os.WriteFile(events, tickLines(l.effort.Lines), 0o666); err != nil {
		return nil, err
	}
	ourTime, theirTime, err := l.raceCommands(call{args: []string{ours}}.command, call{args: []string{theirs}}.command, events)
	if err != nil {
		return nil, err
	}
	return &JSONLines{l.effort.Lines, ourTime, theirTime}, nil
}

// raceCommands gives the median times of two commands that must print the same. Input is a file for standard input, or "".
func (l *Lab) raceCommands(ours, theirs func() *exec.Cmd, input string) (_, _ time.Duration, _ error) {
	var times [2][]time.Duration
	for round := range l.effort.Rounds {
		var printed [2][]byte
		for turn := range 2 {
			i := (round + turn) % 2
			elapsed, out, err := l.filter([]func() *exec.Cmd{ours, theirs}[i](), cmp.Or(input, os.DevNull))
			if err != nil {
				return 0, 0, err
			}
			times[i], printed[i] = append(times[i], elapsed), out
		}
		if err := agree("the output of "+filepath.Base(theirs().Path), printed[0], printed[1]); err != nil {
			return 0, 0, err
		}
	}
	return median(times[0]), median(times[1]), nil
}

// filter times a command on a file, and gives what it printed.
func (l *Lab) filter(cmd *exec.Cmd, input string) (time.Duration, []byte, error) {
	in, err := os.Open(input)
	if err != nil {
		return 0, nil, err
	}
	defer in.Close()
	out, err := os.CreateTemp(l.scratch, "out")
	if err != nil {
		return 0, nil, err
	}
	defer os.Remove(out.Name())
	defer out.Close()
	cmd.Stdin, cmd.Stdout = in, out
	elapsed, err := timed(cmd)
	if err != nil {
		return 0, nil, err
	}
	printed, err := os.ReadFile(out.Name())
	return elapsed, printed, err
}

// binary runs "rizzo2go build" on a shape, and gives the path of the result.
func (l *Lab) binary(name string) (string, error) {
	s, err := shape.Named(name)
	if err != nil {
		return "", err
	}
	return l.compile(name, "--main", s.Entry, s.Source(l.root))
}

// compile runs "rizzo2go build" with the arguments.
func (l *Lab) compile(name string, args ...string) (string, error) {
	compiler, err := l.build("cmd/rizzo2go")
	if err != nil {
		return "", err
	}
	path := l.executable(name)
	_, err = output(exec.Command(compiler, append([]string{"build", "-o", path}, args...)...))
	return path, err
}

// tickLines gives the first n events in the JSON Lines protocol.
func tickLines(n int) (lines []byte) {
	for i := 1; i <= n; i++ {
		lines = fmt.Appendf(lines, "{\"chan\":\"tick\",\"value\":%d}\n", shape.Tick(i))
	}
	return lines
}

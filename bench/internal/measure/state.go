package measure

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// State holds the figures for --state.
type State struct {
	Keys        int
	Build       Pair // a build that can save against an ordinary one, with no folder
	Keyed, Loud Pair // with a folder against without; the second prints a line for each row
	Few, Many   Stored
}

// Stored holds the figures for a folder with some number of keys.
type Stored struct {
	Keys          int
	Save, Restore time.Duration // of a run that starts every key, and of one that has no input
	Changed       int           // keys, in a later run
	Written       int64         // by that run
}

// State runs the programs of testdata/bench/files with a folder.
func (l *Lab) State() (*State, error) {
	var failure error
	must := func(path string, err error) string {
		failure = errors.Join(failure, err)
		return path
	}
	saving := func(name string) string {
		return must(l.compile(name+"-saving", "--state", filepath.Join(l.root, "testdata", "bench", "files", name+".rizzo")))
	}
	rows, s, dir := 4*l.effort.Lines, &State{Keys: l.effort.Lines / 5}, filepath.Join(l.scratch, "state")
	ordinary, alarm, total, file := must(l.fileJob("alarm")), saving("alarm"), saving("total"), must(l.readings(rows, s.Keys))
	keyed := func(program string, more ...string) func() *exec.Cmd {
		return func() *exec.Cmd {
			failure = errors.Join(failure, os.RemoveAll(dir))
			return exec.Command(program, append([]string{file, "--time=time", "--key=sensor"}, more...)...)
		}
	}
	for _, race := range []struct {
		result       *Pair
		ours, theirs func() *exec.Cmd
	}{
		{&s.Build, keyed(alarm), keyed(ordinary)},
		{&s.Keyed, keyed(alarm, "--state", dir), keyed(alarm)},
		{&s.Loud, keyed(total, "--state", dir), keyed(total)},
	} {
		if failure != nil {
			return nil, failure
		}
		ours, theirs, err := l.raceCommands(race.ours, race.theirs, "")
		*race.result, failure = Pair{rows, ours, theirs}, errors.Join(failure, err)
	}
	s.Few.Keys, s.Many.Keys = s.Keys, 10*s.Keys
	return s, errors.Join(failure, l.store(&s.Few, alarm, dir), l.store(&s.Many, alarm, dir))
}

func (l *Lab) store(s *Stored, program, dir string) error {
	run := func(keys int) (time.Duration, error) {
		text := []byte("sensor,celsius\n")
		for i := range keys {
			text = fmt.Appendf(text, "sensor-%d,20.5\n", i)
		}
		file := filepath.Join(l.scratch, fmt.Sprint(keys, ".csv"))
		if err := os.WriteFile(file, text, 0o666); err != nil {
			return 0, err
		}
		return timed(exec.Command(program, file, "--key=sensor", "--state", dir))
	}
	var saves, restores []time.Duration
	for range l.effort.Builds {
		removeErr := os.RemoveAll(dir)
		save, saveErr := run(s.Keys)
		restore, err := run(0)
		if err := errors.Join(removeErr, saveErr, err); err != nil {
			return err
		}
		saves, restores = append(saves, save), append(restores, restore)
	}
	s.Save, s.Restore, s.Changed = median(saves), median(restores), l.effort.Lines/500
	// Nothing has been overwritten, so the file is not compacted, and grows by all that is written.
	before, err := os.Stat(filepath.Join(dir, "1.state"))
	if err != nil {
		return err
	}
	_, runErr := run(s.Changed)
	after, err := os.Stat(filepath.Join(dir, "1.state"))
	if err := errors.Join(runErr, err); err != nil {
		return err
	}
	s.Written = after.Size() - before.Size()
	return nil
}

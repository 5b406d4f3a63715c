package measure

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// A Pair is the times of two processes that print the same for one file.
type Pair struct {
	Rows         int
	Ours, Theirs time.Duration
}

// Ratio gives our time over theirs.
func (p Pair) Ratio() float64 { return float64(p.Ours) / float64(p.Theirs) }

// Files holds the figures for built programs on CSV files.
type Files struct {
	Keys                       int
	Timed, TimedOneCore, Keyed Pair // against csvloop
	Cores                      Pair // two cores against one
	Peaks                      []Peak
}

// A call is a command line, with the number of cores that it may use, or 0 for all.
type call struct {
	args  []string
	cores int
}

func (c call) command() *exec.Cmd {
	cmd := exec.Command(c.args[0], c.args[1:]...)
	if c.cores > 0 {
		cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", c.cores))
	}
	return cmd
}

// Files runs the programs of testdata/bench/files.
func (l *Lab) Files() (*Files, error) {
	var failure error
	must := func(path string, err error) string {
		failure = errors.Join(failure, err)
		return path
	}
	rows, f := 4*l.effort.Lines, &Files{Keys: l.effort.Lines / 5}
	hourly, alarm, cooling := must(l.fileJob("hourly")), must(l.fileJob("alarm")), must(l.fileJob("cooling"))
	loop, many, few := must(l.build("bench/csvloop")), must(l.readings(rows, f.Keys)), must(l.readings(rows/20, 1000))
	timed := []string{hourly, many, "--time=time", "--print=values"}
	keyed := func(program, file string) []string { return []string{program, file, "--time=time", "--key=sensor"} }
	for _, race := range []struct {
		result       *Pair
		rows         int
		ours, theirs call
	}{
		{&f.Timed, rows, call{timed, 0}, call{[]string{loop, "hourly", many}, 0}},
		{&f.TimedOneCore, rows, call{timed, 1}, call{[]string{loop, "hourly", many}, 1}},
		{&f.Keyed, rows, call{keyed(alarm, many), 0}, call{[]string{loop, "alarm", many}, 0}},
		{&f.Cores, rows / 20, call{keyed(cooling, few), 2}, call{keyed(cooling, few), 1}},
	} {
		if failure != nil {
			return nil, failure
		}
		race.result.Rows = race.rows
		race.result.Ours, race.result.Theirs, failure = l.raceCommands(race.ours.command, race.theirs.command, "")
	}
	for _, events := range []int{l.effort.Events, 10 * l.effort.Events} {
		if file := must(l.readings(events, 1000)); failure == nil && runtime.GOOS == "linux" {
			p := Peak{Events: events}
			p.Bytes, failure = watchPeak(call{args: keyed(alarm, file)}.command())
			f.Peaks = append(f.Peaks, p)
		}
	}
	return f, failure
}

func (l *Lab) fileJob(name string) (string, error) {
	return l.compile(name, filepath.Join(l.root, "testdata", "bench", "files", name+".rizzo"))
}

// readings writes a CSV file with ten rows a second, from sensors that are picked at random.
func (l *Lab) readings(rows, sensors int) (string, error) {
	file, err := os.CreateTemp(l.scratch, "*.csv")
	if err != nil {
		return "", err
	}
	w, random, start := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	fmt.Fprintln(w, "time,sensor,celsius")
	for i := range rows {
		at := start.Add(time.Duration(i/10) * time.Second)
		fmt.Fprintf(w, "%s,sensor-%d,%.2f\n", at.Format(time.RFC3339), random.IntN(sensors), 40*random.Float64())
	}
	return file.Name(), errors.Join(w.Flush(), file.Close())
}

// watchPeak reads the high-water mark of a process every millisecond, and gives the last.
func watchPeak(cmd *exec.Cmd) (peak int64, err error) {
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	for ; ; time.Sleep(time.Millisecond) {
		size, err := highWaterMark(cmd.Process.Pid)
		if err != nil { // it has ended
			return peak, cmd.Wait()
		}
		peak = size
	}
}

package jsonl

import (
	"errors"
	"flag"
	"strconv"
	"strings"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
)

// Options are the choices for one run. The zero Options are the defaults.
type Options struct {
	Virtual     bool   // time moves only on a line {"time":MS}
	KeepRunning bool   // go on after the input ends, while a timer is pending
	Record      string // the file to write the events and times to
	Strict      bool   // stop at the first bad line
	Lines       bool   // plain text in and out
	Stats       bool   // end by writing the engine's counts to the stream of messages
	StatsLines  bool   // with Stats, add the live signals and timers for each line of source, if the engine is a Tracker

	Print string // "values" or "csv" to print only the values
	Only  string // the outputs to print, with commas between them; "" for all
	Out   string // the file to write the results to
	Drain int64  // how many milliseconds the clock runs on after the input ends

	State   string // the folder to go on from, and to save the run in
	Upgrade bool   // go on even if the program loses part of that state
	Keeper  Keeper // nil if the program cannot save its state
}

// Check says why the options cannot be meant, if they cannot.
func (o Options) Check() error {
	if o.Virtual && o.KeepRunning {
		return errors.New("--keep-running needs the real clock, since the virtual clock stops when the input ends")
	}
	for _, file := range [][2]string{{"--record", o.Record}, {"--out", o.Out}} {
		if strings.HasSuffix(file[1], ".rizzo") {
			return errors.New(file[0] + " names the file to write, so it must not be a program, as " + file[1] + " is")
		}
	}
	if o.Upgrade && o.State == "" {
		return errors.New("--upgrade needs --state, which names the folder to upgrade")
	}
	if o.Lines && o.Print != "" {
		return errors.New("--lines prints plain text, so it does not go with --print")
	}
	if o.State != "" && o.Keeper == nil {
		return saving.ErrNotBuilt
	}
	return nil
}

// Args gives the arguments that choose these options in a built program.
func (o Options) Args() []string {
	var args []string
	add := func(wanted bool, arg string) {
		if wanted {
			args = append(args, arg)
		}
	}
	add(o.Virtual, "--clock=virtual")
	add(o.KeepRunning, "--keep-running")
	add(o.Record != "", "--record="+o.Record)
	add(o.Strict, "--strict")
	add(o.Lines, "--lines")
	add(o.Stats && !o.StatsLines, "--stats")
	add(o.Stats && o.StatsLines, "--stats=lines")
	add(o.Print != "", "--print="+o.Print)
	add(o.Only != "", "--only="+o.Only)
	add(o.Out != "", "--out="+o.Out)
	add(o.Drain != 0, "--drain="+strconv.FormatInt(o.Drain, 10)+"ms")
	add(o.State != "", "--state="+o.State)
	add(o.Upgrade, "--upgrade")
	return args
}

const usage = `Usage: %s [flags] < EVENTS

This is a compiled Rizzo program. It reads one JSON event from each line, such as
{"chan":"amounts","value":5}, and prints its value whenever that updates.

Flags:
  --clock=real|virtual  Follow the wall clock, or lines such as {"time":250}.
  --keep-running        Go on after the input ends, while a timer is pending.
  --record=FILE         Write the events and times, to replay with --clock=virtual.
  --strict              Stop at the first bad line.
  --lines               Read and print plain text.
  --stats               End by printing the counts of steps and signals on standard error.
  --stats=lines         Also list the live signals and timers by the line that made them.
`

func (o *Options) define(flags *flag.FlagSet) {
	flags.Func("clock", "", func(name string) error {
		if o.Virtual = name == "virtual"; !o.Virtual && name != "real" {
			return errors.New("the clocks are real and virtual")
		}
		return nil
	})
	flags.BoolVar(&o.KeepRunning, "keep-running", false, "")
	flags.StringVar(&o.Record, "record", "", "")
	flags.BoolVar(&o.Strict, "strict", false, "")
	flags.BoolVar(&o.Lines, "lines", false, "")
	emit.DefineStats(flags, &o.Stats, &o.StatsLines)
}

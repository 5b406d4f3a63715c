package main

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"

	"rizzo2go/rt/stream"
)

// The flags in this file are those of a built program, and package stream gives them their meaning. Here they are only
// text, to be shown in --help, completed, and passed on.

// dataFlags say how events are read. They are common to run, test and trace.
type dataFlags struct {
	Format    string   `group:"Data files" placeholder:"FORM" help:"csv, tsv, json, text or protocol, if the file does not show it."`
	Pattern   string   `group:"Data files" placeholder:"REGEX" help:"Read text, and take the named groups of each line that matches."`
	Column    []string `group:"Data files" placeholder:"FIELD=COLUMN" sep:"none" help:"Fill a field from a column of another name, or from '#N'."`
	Header    string   `group:"Data files" placeholder:"NAME,..." help:"Name the columns of a table that has no header."`
	Delimiter string   `group:"Data files" placeholder:"CHAR" help:"What is between cells, if not a comma, semicolon, tab or bar."`
	Decimal   string   `group:"Data files" placeholder:"point|comma" help:"The decimal mark, for numbers such as 1,234."`
	Encoding  string   `group:"Data files" placeholder:"NAME" help:"A legacy code page, such as windows-1252."`

	Time       string `group:"Event time" placeholder:"FIELD" help:"Let the clock follow this field, and merge the files by it."`
	TimeFormat string `group:"Event time" placeholder:"FORMAT" help:"Such as '%d/%m/%Y %H:%M', or dmy, mdy, unix, unix-ms or excel."`
	Zone       string `group:"Event time" placeholder:"ZONE" help:"The zone of times that have none (default UTC)."`
	Year       string `group:"Event time" placeholder:"YEAR" help:"The year of the first time, if it has none."`
	Lateness   string `group:"Event time" placeholder:"DURATION" help:"Hold events this long, and put them in order."`
	Late       string `group:"Event time" placeholder:"now|drop|error" help:"What happens to an event that is later still (default now)."`
	Drain      string `group:"Event time" placeholder:"DURATION" help:"Run the clock on this far after the input ends."`
	Idle       string `group:"Event time" placeholder:"DURATION" help:"Follow the wall clock once live input has been silent this long."`
	MaxGap     string `group:"Event time" placeholder:"DURATION" help:"Believe a jump forwards of up to this length."`
	MaxHeld    string `group:"Event time" placeholder:"N" help:"The most events that --lateness may hold (default 1000000)."`

	Key     string `group:"Keys" placeholder:"FIELD" help:"Run one instance for each value of this field."`
	Expire  string `group:"Keys" placeholder:"DURATION" help:"Forget an instance with no event for this long, and no timer."`
	MaxKeys string `group:"Keys" placeholder:"N" help:"The most instances at one time (default 2000000)."`
}

// printFlags say what is printed. They are common to run and test.
type printFlags struct {
	Print string   `group:"Output" placeholder:"json|values|csv" help:"Print whole lines, or only the values."`
	Only  []string `group:"Output" placeholder:"NAME" help:"Print only these outputs."`
}

// hostFlags are the rest, which only run has.
type hostFlags struct {
	Out         string        `group:"Output" placeholder:"FILE" predictor:"file" help:"Write there instead of to standard output."`
	Record      string        `group:"Output" placeholder:"FILE" predictor:"file" help:"Write the events and times, to replay with --clock=virtual."`
	Lines       bool          `group:"Output" help:"Feed each line to the one Chan String input, and print Strings as text, but for an empty first value."`
	Stats       switchOrValue `group:"Output" help:"End by printing the counts of steps and signals on standard error. --stats=lines adds the live signals and timers for each line of source."`
	State       string        `group:"Saved state" placeholder:"DIR" predictor:"file" help:"Go on where the last run on this folder stopped, and save this one there."`
	Upgrade     bool          `group:"Saved state" help:"Go on even if the program loses part of that state. A copy is kept."`
	Clock       string        `enum:"real,virtual" default:"real" placeholder:"real|virtual" help:"Without --time, follow the wall clock, or lines such as {\"time\":250}."`
	KeepRunning bool          `help:"Go on after the input ends, while a timer is pending."`
	Strict      bool          `help:"Stop at the first bad record or line."`
}

// A switchOrValue is a flag that stands alone, or has a value after an equals sign.
type switchOrValue string

func (*switchOrValue) IsBool() bool { return true }

func (s *switchOrValue) Decode(ctx *kong.DecodeContext) error {
	if *s = "true"; ctx.Scan.Peek().Type == kong.FlagValueToken {
		return ctx.Scan.PopValueInto("value", (*string)(s))
	}
	return nil
}

// hostArgs gives the arguments for a built program: each flag that is set in one of the structs, and then the files.
func hostArgs(call *kong.Context, files []string, structs ...any) (args []string) {
	for _, f := range call.Flags() {
		for _, s := range structs {
			field := reflect.ValueOf(s).FieldByNameFunc(func(name string) bool { return strings.EqualFold(name, strings.ReplaceAll(f.Name, "-", "")) })
			switch {
			case !field.IsValid() || field.IsZero():
			case field.Kind() == reflect.Slice:
				for _, item := range field.Seq2() {
					args = append(args, fmt.Sprintf("--%s=%v", f.Name, item))
				}
			default:
				args = append(args, fmt.Sprintf("--%s=%v", f.Name, field))
			}
		}
	}
	if len(files) > 0 {
		args = append(append(args, "--"), files...)
	}
	return args
}

func parseHostArgs(args []string) (stream.Call, error) {
	call, err := stream.Parse(args)
	if err != nil {
		return call, usageError{err}
	}
	return call, nil
}

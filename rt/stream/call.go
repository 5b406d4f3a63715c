package stream

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/jsonl"
)

// A Call is the arguments of one run. The zero Call runs the protocol with no flags.
type Call struct {
	// Options are the flags that the protocol has too.
	jsonl.Options
	// Files are the data files, each perhaps with INPUT= in front.
	Files []string
	// Dir is where the data files are, if not in the working folder.
	Dir string
	// Serial says that no two engines may work at the same time.
	Serial bool

	reading          record.Config
	timeFormat, zone string
	year             int
	late             latePolicy
	// These are in milliseconds.
	lateness, idle, expire, maxGap int64
	maxHeld, maxKeys               int
	commitEvery                    int  // records, or 0 to go by the time
	drains                         bool // --drain is given, if only as 0
	neverCollect                   bool
	streams                        bool // some flag asks for more than the protocol
}

type latePolicy uint8

const (
	runLate latePolicy = iota
	dropLate
	refuseLate
)

// The defaults of the limits.
const (
	defaultMaxHeld = 1_000_000
	defaultMaxKeys = 2_000_000
)

// Keyed reports whether the call has --key.
func (c *Call) Keyed() bool { return c.reading.Key != "" }

// Parse reads the arguments after a program's name. Flags and files may be mixed. The error is flag.ErrHelp for --help.
func Parse(args []string) (Call, error) {
	var c Call
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	c.defineProtocol(flags)
	var plain []string
	flags.VisitAll(func(f *flag.Flag) { plain = append(plain, f.Name) })
	c.defineReading(flags)
	c.defineClock(flags)
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return c, reword(err)
		}
		rest, count := flags.Args(), min(1, flags.NArg())
		if taken := len(args) - len(rest); taken > 0 && args[taken-1] == "--" {
			count = len(rest)
		}
		c.Files, args = append(c.Files, rest[:count]...), rest[count:]
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name], c.streams = true, c.streams || !slices.Contains(plain, f.Name) })
	c.drains = given["drain"]
	return c, c.check(given)
}

var invalidValue = regexp.MustCompile(`(?s)^invalid (?:boolean )?value ".*" for (?:flag )?-([a-z-]+): `)

// reword puts the flag first, with the two dashes that the documentation uses.
func reword(err error) error {
	if invalidValue.MatchString(err.Error()) {
		return errors.New(invalidValue.ReplaceAllString(err.Error(), "--$1: "))
	}
	return err
}

func (c *Call) check(given map[string]bool) error {
	for _, name := range []string{"time-format", "zone", "year", "lateness", "late", "idle", "max-gap", "max-held"} {
		if given[name] && c.reading.Time == "" {
			return fmt.Errorf("--%s needs --time, which names the field that holds each event's time", name)
		}
	}
	for _, name := range []string{"expire", "max-keys"} {
		if given[name] && !c.Keyed() {
			return fmt.Errorf("--%s needs --key, which names the field that holds each event's key", name)
		}
	}
	switch {
	case c.KeepRunning && c.reading.Time != "":
		return errors.New("--keep-running needs the real clock; with --time, --drain runs the clock on after the input ends")
	case c.reading.Pattern != nil && c.reading.Format != record.Unknown && c.reading.Format != record.Text:
		return errors.New("--pattern reads text, so it does not go with that --format")
	case given["expire"] && c.expire == 0, given["idle"] && c.idle == 0, given["max-gap"] && c.maxGap == 0:
		return errors.New("--expire, --idle and --max-gap must be longer than 0")
	}
	if _, err := stamp.New(c.timeFormat, c.zone, c.year, time.Now()); err != nil {
		return err
	}
	if given["state"] && c.State == "" {
		return errors.New("--state needs the name of a folder")
	}
	// Whether the program can save its state is known only when it runs.
	if err := c.Check(); !errors.Is(err, saving.ErrNotBuilt) {
		return err
	}
	return nil
}

func (c *Call) defineProtocol(flags *flag.FlagSet) {
	flags.Func("clock", "", oneOf(&c.Virtual, []string{"real", "virtual"}, false, true))
	flags.BoolVar(&c.KeepRunning, "keep-running", false, "")
	flags.StringVar(&c.Record, "record", "", "")
	flags.BoolVar(&c.Strict, "strict", false, "")
	flags.BoolVar(&c.Lines, "lines", false, "")
	emit.DefineStats(flags, &c.Stats, &c.StatsLines)
	flags.Func("print", "", oneOf(&c.Print, []string{"json", "values", "csv"}, "", "values", "csv"))
	flags.Func("only", "", func(names string) error {
		c.Only = strings.TrimPrefix(c.Only+","+names, ",")
		return nil
	})
	flags.StringVar(&c.Out, "out", "", "")
	flags.Func("drain", "", duration(&c.Drain))
	flags.BoolVar(&c.neverCollect, "never-collect", false, "") // for testing the collector, so usage leaves it out
	flags.StringVar(&c.State, "state", "", "")
	flags.BoolVar(&c.Upgrade, "upgrade", false, "")
	flags.Func("commit-every", "", atLeast(&c.commitEvery, 1)) // for testing recovery, and left out too
}

func (c *Call) defineReading(flags *flag.FlagSet) {
	r := &c.reading
	flags.Func("format", "", func(name string) error {
		if name == "tsv" && r.Delimiter == 0 {
			r.Delimiter = '\t'
		}
		return oneOf(&r.Format, []string{"csv", "tsv", "json", "jsonl", "text", "protocol"},
			record.Table, record.Table, record.JSON, record.JSON, record.Text, record.Protocol)(name)
	})
	flags.Func("pattern", "", func(pattern string) (err error) {
		r.Pattern, err = regexp.Compile(pattern)
		return err
	})
	flags.Func("encoding", "", func(name string) (err error) {
		r.Decoder, err = text.Named(name)
		return err
	})
	flags.Func("delimiter", "", func(mark string) error {
		if mark == "tab" || mark == `\t` {
			mark = "\t"
		}
		if len(mark) != 1 || strings.Contains("\"\r\n", mark) {
			return errors.New("give one ASCII character, or tab")
		}
		r.Delimiter = mark[0]
		return nil
	})
	flags.Func("decimal", "", oneOf(&r.Decimal, []string{"point", "comma"}, '.', ','))
	flags.Func("header", "", func(names string) error {
		r.Header = strings.Split(names, ",")
		return nil
	})
	r.Columns = map[string]string{}
	flags.Func("column", "", func(pair string) error {
		field, column, _ := strings.Cut(pair, "=")
		if r.Columns[field] = column; field == "" || column == "" {
			return errors.New("write FIELD=COLUMN, as in --column 'celsius=Temp (C)' or --column 'celsius=#3'")
		}
		return nil
	})
	flags.StringVar(&r.Key, "key", "", "")
	flags.Func("expire", "", duration(&c.expire))
	flags.Func("max-keys", "", atLeast(&c.maxKeys, 1))
}

func (c *Call) defineClock(flags *flag.FlagSet) {
	flags.StringVar(&c.reading.Time, "time", "", "")
	flags.StringVar(&c.timeFormat, "time-format", "", "")
	flags.StringVar(&c.zone, "zone", "", "")
	flags.Func("year", "", atLeast(&c.year, 1970))
	flags.Func("lateness", "", duration(&c.lateness))
	flags.Func("late", "", oneOf(&c.late, []string{"now", "drop", "error"}, runLate, dropLate, refuseLate))
	flags.Func("idle", "", duration(&c.idle))
	flags.Func("max-gap", "", duration(&c.maxGap))
	flags.Func("max-held", "", atLeast(&c.maxHeld, 1))
}

func oneOf[T any](target *T, names []string, values ...T) func(string) error {
	return func(name string) error {
		i := slices.Index(names, name)
		if last := len(names) - 1; i < 0 {
			return fmt.Errorf("the choices are %s and %s", strings.Join(names[:last], ", "), names[last])
		}
		*target = values[i]
		return nil
	}
}

func atLeast(target *int, least int) func(string) error {
	return func(number string) (err error) {
		if *target, err = strconv.Atoi(number); err != nil || *target < least {
			return fmt.Errorf("give a whole number of at least %d", least)
		}
		return nil
	}
}

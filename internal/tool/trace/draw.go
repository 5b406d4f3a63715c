package trace

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/stream"
)

// Options choose what to draw.
type Options struct {
	Signals  []string    // the rows, or all of them if it is empty
	From, To int         // the first and last event; the start is event 0, and a timer goes with the event before it
	Width    int         // of a page, in characters; 0 for the default
	Cell     int         // the widest value, in characters; 0 for no limit
	SVG      string      // the file to write, instead of text to the output
	Call     stream.Call // the data files, the event time and the key
	Keys     []string    // those whose instances are drawn, or all if it is empty

	// These are for Evidence.
	rows    []*typed.Def // in place of Signals
	skipped int          // the steps to leave out, of which the start is the first
	externs map[string]any
}

// End is the Options.To that draws the whole run.
const End = math.MaxInt

const (
	defaultWidth = 120
	// maxPictureSteps keeps a picture small enough to open. Text has no limit, since it is written page by page.
	maxPictureSteps = 2000
)

// Draw runs p on the data files or the lines of events with the virtual clock, and draws the run up to their end or an interrupt. It gives
// the exit status as stream.Serve does, which writes to messages about any bad line.
func Draw(p *typed.Program, opts Options, events io.Reader, out, messages io.Writer) (int, error) {
	switch {
	case opts.From > opts.To:
		return 0, optionErrorf("--from %d comes after --to %d", opts.From, opts.To)
	case len(opts.Keys) > 0 && !opts.Call.Keyed():
		return 0, optionErrorf("--for picks instances by key, so it needs --key")
	case opts.SVG != "" && !strings.EqualFold(filepath.Ext(opts.SVG), ".svg"):
		return 0, optionErrorf("-o writes SVG, so %s must end in .svg; text goes to standard output", opts.SVG)
	}
	rows, err := opts.rows, error(nil)
	if rows == nil {
		if rows, err = chooseRows(p, opts.Signals); err != nil {
			return 0, err
		}
	}
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, enough := context.WithCancel(interrupted)
	defer enough()

	d := &drawing{opts: opts, out: out, enough: enough}
	for _, row := range rows {
		d.rows = append(d.rows, rowName(row))
	}
	runs, err := hosted.New(p, interp.Options{Watch: rows, OnStep: d.follow(""), Externs: opts.externs})
	if err != nil {
		return 0, err
	}
	runs.OnStep, opts.Call.Virtual = d.follow, true
	status := runs.Serve(ctx, opts.Call, events, io.Discard, messages)

	d.mu.Lock()
	defer d.mu.Unlock()
	if d.done { // it was this package that interrupted the run
		status = 0
	}
	d.done = true
	return status, d.finish(filepath.Base(p.File.Name))
}

// A drawing gathers the steps of a run.
type drawing struct {
	opts   Options
	out    io.Writer
	enough func() // ends the run

	mu     sync.Mutex // an interrupted step may still be running when the drawing is finished
	rows   []string
	lanes  []*lane // that have started
	pages  []table // for SVG
	wrote  bool
	events int // the most that any lane has had
	steps  int
	done   bool
	err    error
}

// A lane is the diagram of one instance.
type lane struct {
	pager
	started bool
	event   int
	steps   int
	date    string // of the latest column
}

// follow gives the function that hears the steps of a key's instance.
func (d *drawing) follow(key string) func(interp.Step) {
	if len(d.opts.Keys) > 0 && !slices.Contains(d.opts.Keys, key) {
		return nil
	}
	l := &lane{pager: pager{page: table{key: key, rows: d.rows}, width: cmp.Or(d.opts.Width, defaultWidth), emit: d.emit}}
	return func(s interp.Step) { d.step(l, s) }
}

func (d *drawing) step(l *lane, s interp.Step) {
	d.mu.Lock()
	defer d.mu.Unlock()
	var c column
	switch {
	case !l.started:
		l.started, c.when, d.lanes = true, "start", append(d.lanes, l)
	case s.Channel == "":
		c.when, c.cause = l.when(s.Time), "timer"
	default:
		l.event++
		c.when, c.cause = fmt.Sprintf("#%d", l.event), s.Channel
		if s.Channel[0] >= '0' && s.Channel[0] <= '9' {
			c.cause = "<chan " + s.Channel + ">"
		}
		if s.Value != "()" {
			c.cause += " " + d.cut(s.Value)
		}
		if s.Time > 0 {
			c.when += " at " + l.when(s.Time)
		}
	}
	l.steps++
	if d.events = max(d.events, l.event); d.done || l.event < d.opts.From || l.steps <= d.opts.skipped {
		l.date = ""
		return
	}
	switch {
	case l.event > d.opts.To:
		d.done = l.page.key == "" // another key may yet have more to draw
	case d.opts.SVG != "" && d.steps == maxPictureSteps:
		d.err = optionErrorf("a picture holds at most %d steps; choose some with --from and --to", maxPictureSteps)
	default:
		for _, value := range s.Watched {
			c.cells = append(c.cells, d.cut(value))
		}
		d.steps++
		d.err = l.add(c)
	}
	if d.done = d.done || d.err != nil; d.done {
		d.enough()
	}
}

// firstDate is in 1973. No run counts that far from its own start, so a later time is one of the calendar.
const firstDate = 1e11

// when writes a time. One of the calendar is in UTC, with its date only where that changes.
func (l *lane) when(ms int64) string {
	if ms < firstDate {
		return fmt.Sprintf("%d ms", ms)
	}
	t := time.UnixMilli(ms).UTC()
	clock := t.Format("15:04:05.999")
	if date := t.Format(time.DateOnly); date != l.date {
		l.date = date
		return date + " " + clock
	}
	return clock
}

func (d *drawing) cut(value string) string {
	if d.opts.Cell == 0 {
		return value
	}
	return measure.Truncate(value, d.opts.Cell, "…")
}

func (d *drawing) emit(page table) error {
	if d.opts.SVG != "" {
		d.pages = append(d.pages, page)
		return nil
	}
	text := page.text()
	if d.wrote {
		text = "\n" + text
	}
	d.wrote = true
	_, err := io.WriteString(d.out, text)
	return err
}

func (d *drawing) finish(file string) error {
	switch {
	case d.err == nil && len(d.lanes) == 0 && len(d.opts.Keys) > 0:
		return optionErrorf("--for: no event has the key %q", d.opts.Keys[0])
	case d.err != nil || len(d.lanes) == 0:
		return d.err
	case d.steps == 0:
		return optionErrorf("--from %d is past the end of the run, whose last event is number %d", d.opts.From, d.events)
	}
	for _, l := range d.lanes {
		if err := l.flush(); err != nil {
			return err
		}
	}
	if d.opts.SVG == "" {
		return nil
	}
	return atomicfile.Write(d.opts.SVG, []byte(svg("Timing diagram of "+file, d.pages)))
}

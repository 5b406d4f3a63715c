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
	"strings"
	"sync"

	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
)

// Options choose what to draw.
type Options struct {
	Signals  []string // the rows, or all of them if it is empty
	From, To int      // the first and last event; the start is event 0, and a timer goes with the event before it
	Width    int      // of a page, in characters; 0 for the default
	Cell     int      // the widest value, in characters; 0 for no limit
	SVG      string   // the file to write, instead of text to the output
}

// End is the Options.To that draws the whole run.
const End = math.MaxInt

const (
	defaultWidth = 120
	// maxPictureSteps keeps a picture small enough to open. Text has no limit, since it is written page by page.
	maxPictureSteps = 2000
)

// Draw runs p on the lines of events with the virtual clock, and draws the run up to their end or an interrupt. It gives
// the exit status as jsonl.Serve does, which writes to messages about any bad line.
func Draw(p *typed.Program, opts Options, events io.Reader, out, messages io.Writer) (int, error) {
	switch {
	case opts.From > opts.To:
		return 0, optionErrorf("--from %d comes after --to %d", opts.From, opts.To)
	case opts.SVG != "" && !strings.EqualFold(filepath.Ext(opts.SVG), ".svg"):
		return 0, optionErrorf("-o writes SVG, so %s must end in .svg; text goes to standard output", opts.SVG)
	}
	rows, err := chooseRows(p, opts.Signals)
	if err != nil {
		return 0, err
	}
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, enough := context.WithCancel(interrupted)
	defer enough()

	d := &drawing{opts: opts, out: out, enough: enough}
	d.pager = pager{width: cmp.Or(opts.Width, defaultWidth), emit: d.emit}
	for _, row := range rows {
		d.pager.page.rows = append(d.pager.page.rows, rowName(row))
	}
	machine, err := interp.New(p, interp.Options{Watch: rows, OnStep: d.step})
	if err != nil {
		return 0, err
	}
	status := jsonl.Serve(ctx, machine, jsonl.Options{Virtual: true}, events, io.Discard, messages)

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

	mu           sync.Mutex // an interrupted step may still be running when the drawing is finished
	pager        pager
	pages        []table // for SVG
	started      bool
	wrote        bool
	event, steps int
	done         bool
	err          error
}

func (d *drawing) step(s interp.Step) {
	d.mu.Lock()
	defer d.mu.Unlock()
	var c column
	switch {
	case !d.started:
		d.started, c.when = true, "start"
	case s.Channel == "":
		c.when, c.cause = fmt.Sprintf("%d ms", s.Time), "timer"
	default:
		d.event++
		c.when, c.cause = fmt.Sprintf("#%d", d.event), s.Channel
		if s.Channel[0] >= '0' && s.Channel[0] <= '9' {
			c.cause = "<chan " + s.Channel + ">"
		}
		if s.Value != "()" {
			c.cause += " " + d.cut(s.Value)
		}
		if s.Time > 0 {
			c.when += fmt.Sprintf(" at %d ms", s.Time)
		}
	}
	if d.done || d.event < d.opts.From {
		return
	}
	switch {
	case d.event > d.opts.To:
		d.done = true
	case d.opts.SVG != "" && d.steps == maxPictureSteps:
		d.err = optionErrorf("a picture holds at most %d steps; choose some with --from and --to", maxPictureSteps)
	default:
		for _, value := range s.Watched {
			c.cells = append(c.cells, d.cut(value))
		}
		d.steps++
		d.err = d.pager.add(c)
	}
	if d.done = d.done || d.err != nil; d.done {
		d.enough()
	}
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
	case d.err != nil || !d.started:
		return d.err
	case d.steps == 0:
		return optionErrorf("--from %d is past the end of the run, whose last event is number %d", d.opts.From, d.event)
	}
	if err := d.pager.flush(); err != nil || d.opts.SVG == "" {
		return err
	}
	return atomicfile.Write(d.opts.SVG, []byte(svg("Timing diagram of "+file, d.pages)))
}

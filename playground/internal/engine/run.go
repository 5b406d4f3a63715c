package engine

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/tool/trace"
)

// A Result is what a run has done.
type Result struct {
	// Serial numbers the results of an Engine, from 1.
	Serial int `json:"serial"`
	// Continued says that the steps and outputs follow those of the result before.
	Continued bool `json:"continued"`
	// Open says that protocol lines may be added to the events, which is not so with a data file or flags.
	Open   bool     `json:"open"`
	Timed  bool     `json:"timed"` // the clock matters to the program
	Inputs []Input  `json:"inputs"`
	Rows   []string `json:"rows"`
	// Signals counts the rows that come before those of the properties.
	Signals int `json:"signals"`
	// Steps, Outputs and Messages are only the latest of a long run.
	Steps    Latest[Step]   `json:"steps"`
	Outputs  Latest[string] `json:"outputs"`
	Messages Latest[string] `json:"messages"`
	Page     *Page          `json:"page"` // nil unless main is a Gui.Widget
}

// Run runs a document's events. After is the Serial of the result that the caller has, or 0. If that is the latest and
// events have only been added since, the run goes on from there, so the cost of an event does not grow with the run.
func (e *Engine) Run(d Document, after int) (*Result, error) {
	p, err := e.program(d)
	if err != nil {
		return nil, err
	}
	d.Events = wholeLines(d.Events)
	open := strings.TrimSpace(d.Flags) == "" && isProtocol(d.Events)
	e.serial++
	if r := e.running; r != nil {
		if more, ok := added(r.events, d.Events); ok && open && r.program == p && r.serial == after {
			r.events = d.Events
			if r.feed(more) {
				return r.result(e.serial, true), nil
			}
		}
		r.close()
		e.running = nil
	}
	r := &run{program: p, events: d.Events, open: open, ended: make(chan struct{}), caughtUp: make(chan struct{}, 1)}
	if err := r.start(d); err != nil {
		return nil, err
	}
	if !open {
		<-r.ended
	} else if r.feed(d.Events) {
		e.running = r
	} else {
		r.close()
	}
	return r.result(e.serial, false), nil
}

// A run is the command line's host at work on the interpreter.
type run struct {
	program *typed.Program
	events  string
	open    bool
	timed   bool
	rows    []*typed.Def
	signals int // how many of the rows come before the properties
	serial  int

	input    *io.PipeWriter // if it is open
	lines    int            // written to input
	caughtUp chan struct{}
	ended    chan struct{}

	// The host writes these, and they are read only while it waits or after it has ended.
	steps             Latest[Step]
	outputs, messages lineLog
	page              pageLog
}

func (r *run) start(d Document) error {
	call, err := callOf(d)
	if err != nil {
		return err
	}
	signals := trace.Rows(r.program)
	r.rows, r.signals = slices.Concat(signals, propertyRows(r.program)), len(signals)
	runs, err := hosted.New(r.program, interp.Options{Watch: r.rows, OnStep: r.follow("")})
	if err != nil {
		return err
	}
	runs.OnStep = r.follow
	withRows := *r.program // a row may have a timer that no output needs
	for _, row := range r.rows {
		withRows.Outputs = append(slices.Clip(withRows.Outputs), &typed.Output{Def: row})
	}
	idle, err := interp.New(&withRows, interp.Options{})
	if err != nil {
		return err
	}
	r.timed = idle.Traits().Timed
	var in io.Reader = strings.NewReader(d.Events)
	if r.open {
		in, r.input = io.Pipe()
		r.messages.takes = r.isMarker
		if isGui(r.program) {
			r.outputs.takes = r.page.take
		}
	}
	go func() {
		defer close(r.ended)
		runs.Serve(context.Background(), call, in, &r.outputs, &r.messages) // the messages tell of any failure
	}()
	return nil
}

// marker follows each batch of lines. The host reads ahead, so only an answer shows how far it has come, and a bad line
// is the one kind that is always answered and changes nothing.
const marker = "{}\n"

func (r *run) isMarker(message string) bool {
	if !strings.HasPrefix(message, fmt.Sprintf("line %d: ", r.lines)) {
		return false
	}
	r.caughtUp <- struct{}{}
	return true
}

// feed waits until the host has answered more lines, and reports whether the run may go on. It may not after a message,
// since markers spoil the line numbers of all but the first batch.
func (r *run) feed(lines string) bool {
	r.lines += strings.Count(lines, "\n") + 1
	go io.WriteString(r.input, lines+marker) //nolint:errcheck // It fails only once the run is closed.
	select {
	case <-r.caughtUp:
		return r.messages.complete.Total == 0
	case <-r.ended:
		return false
	}
}

func (r *run) close() {
	r.input.Close()
	<-r.ended
}

func (r *run) result(serial int, continued bool) *Result {
	r.serial = serial
	result := &Result{
		Serial: serial, Continued: continued, Open: r.open, Timed: r.timed, Inputs: inputsOf(r.program), Rows: []string{}, Signals: r.signals,
		Steps: r.steps.take(), Outputs: r.outputs.complete.take(), Messages: r.messages.complete.take(), Page: r.page.latest(),
	}
	for _, row := range r.rows {
		result.Rows = append(result.Rows, row.Name)
	}
	return result
}

// A Step is one column of the diagram.
type Step struct {
	Key     string   `json:"key,omitempty"`
	Start   bool     `json:"start,omitempty"`
	Event   int      `json:"event,omitempty"` // counts the key's events from 1, and is 0 for the start and for a timer
	Time    int64    `json:"time"`
	Channel string   `json:"channel,omitempty"`
	Value   string   `json:"value,omitempty"`
	Cells   []string `json:"cells"`   // the value of each row, or "" if it has none yet
	Updated []bool   `json:"updated"` // for each row
}

// follow gives the function that hears the steps of a key's instance.
func (r *run) follow(key string) func(interp.Step) {
	events, started, cells := 0, false, make([]string, len(r.rows))
	return func(s interp.Step) {
		step := Step{Key: key, Start: !started, Time: s.Time, Channel: s.Channel, Value: cut(s.Value), Updated: make([]bool, len(cells))}
		if started = true; s.Channel != "" {
			events++
			step.Event = events
		}
		cells = append([]string{}, cells...)
		for i, value := range s.Watched {
			if i >= r.signals {
				value = verdictIn(value)
			}
			if value != "" {
				cells[i], step.Updated[i] = cut(value), true
			}
		}
		step.Cells = cells
		r.steps.add(step)
	}
}

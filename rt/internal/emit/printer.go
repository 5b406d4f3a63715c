package emit

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rizzo2go/rt/wire"
)

// An Output is something that a program prints.
type Output struct {
	Name  string
	Shape *wire.Shape // nil if it is not known
}

// A Layout says what a run prints.
type Layout struct {
	Main    *Output // nil if there is none
	Outputs []Output
	Print   string // the value of --print
	Only    string // and of --only
	Lines   bool   // plain text
	Timed   bool   // the program uses time
	Stamped bool   // the clock follows the events
	Keyed   bool
}

// SetMain describes main, if there is one. Only a Sig String counts as text.
func (l *Layout) SetMain(exists, isText bool, shape *wire.Shape) {
	if l.Lines {
		if shape = nil; isText {
			shape = &wire.Shape{Kind: wire.TextShape}
		}
	}
	if exists {
		l.Main = &Output{"main", shape}
	}
}

// A Moment is the step that a line comes from.
type Moment struct {
	Step, Time int64
	Key        string
	Start      bool
	Timer      bool
}

// A Printer makes lines. Each goroutine needs a copy of its own, made before the first use.
type Printer struct {
	layout  Layout
	main    bool  // it is printed
	picked  []int // the outputs that are
	tags    []string
	columns []string

	events []byte
	reader wire.Reader
}

// NewPrinter checks that the flags fit the program.
func NewPrinter(l Layout) (Printer, error) {
	p := Printer{layout: l}
	all := l.Outputs
	if l.Main != nil {
		all = append(slices.Clip(all), *l.Main)
	}
	only, err := choose(all, l.Only)
	if err != nil {
		return p, err
	}
	var printed []Output
	for i, o := range all {
		p.tags = append(p.tags, string(wire.AppendText([]byte(`,"output":`), o.Name)))
		switch {
		case only != nil && !slices.Contains(only, o.Name):
			continue
		case i == len(l.Outputs):
			p.main = true
		default:
			p.picked = append(p.picked, i)
		}
		printed = append(printed, o)
	}
	switch {
	case l.Lines:
		err = checkText(printed)
	case l.Print == "csv":
		p.columns, err = commonColumns(printed)
	case l.Print != "" && l.Print != "values":
		err = errors.New("--print takes values or csv")
	}
	return p, err
}

func choose(all []Output, list string) ([]string, error) {
	if list == "" {
		return nil, nil
	}
	var names []string
	for _, o := range all {
		names = append(names, o.Name)
	}
	only := strings.Split(list, ",")
	for _, name := range only {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("--only: there is no output %q; the program prints: %s", name, strings.Join(names, ", "))
		}
	}
	return only, nil
}

func checkText(printed []Output) error {
	for _, o := range printed {
		switch {
		case o.Shape != nil && o.Shape.Kind == wire.TextShape:
		case o.Name == "main":
			return errors.New("--lines needs a main of type Sig String; show turns other values into text")
		default:
			return fmt.Errorf("--lines prints only Strings, and the output %s has another type; show turns it into text, and --only leaves it out", o.Name)
		}
	}
	return nil
}

// Header gives what comes before the first line.
func (p *Printer) Header() []byte {
	if p.columns == nil {
		return nil
	}
	return []byte(strings.Join(p.columns, ",") + "\n")
}

// AppendMain appends the line for the JSON of main.
func (p *Printer) AppendMain(b []byte, at *Moment, value []byte) []byte {
	if !p.main || p.layout.Lines && at.Start && string(value) == `""` { // which is how a filter says that it has nothing yet
		return b
	}
	return p.line(b, at, at.Timer || p.layout.Stamped, "", p.layout.Main.Shape, value)
}

// Events is the part of an engine that gives the outputs of its latest step.
type Events interface {
	AppendEvents(b []byte, output int) []byte
}

// AppendOutputs appends a line for each event of the latest step.
func (p *Printer) AppendOutputs(b []byte, at *Moment, e Events) []byte {
	for _, i := range p.picked {
		if p.events = e.AppendEvents(p.events[:0], i); len(p.events) == 0 {
			continue
		}
		for value := range bytes.Lines(p.events) {
			b = p.line(b, at, p.layout.Timed || p.layout.Stamped, p.tags[i], p.layout.Outputs[i].Shape, value[:len(value)-1])
		}
	}
	return b
}

func (p *Printer) line(b []byte, at *Moment, timed bool, tag string, shape *wire.Shape, value []byte) []byte {
	switch {
	case p.layout.Lines:
		p.reader.Reset(value)
		b = append(b, p.reader.Bytes()...)
	case p.columns != nil:
		b = p.appendRow(b, shape, value)
	case p.layout.Print != "":
		b = append(b, value...)
	default:
		b = wire.AppendInt(append(b, `{"step":`...), at.Step)
		if timed {
			b = wire.AppendInt(append(b, `,"time":`...), at.Time)
		}
		if p.layout.Keyed {
			b = wire.AppendText(append(b, `,"key":`...), at.Key)
		}
		b = append(append(append(append(b, tag...), `,"value":`...), value...), '}')
	}
	return append(b, '\n')
}

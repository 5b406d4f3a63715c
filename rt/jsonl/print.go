package jsonl

import (
	"rizzo2go/rt/internal/emit"
)

// A cause is why a step ran.
type cause uint8

const (
	atStart  cause = iota
	atResume       // from saved state
	onEvent
	onTimer
)

// NewPrinter checks that the options fit what an engine prints. It is for package stream too, whose runs may have keys
// and take their time from their events.
func NewPrinter(e Engine, opts Options, keyed, stamped bool) (emit.Printer, error) {
	traits := e.Traits()
	layout := emit.Layout{Print: opts.Print, Only: opts.Only, Lines: opts.Lines, Timed: traits.Timed, Stamped: stamped, Keyed: keyed}
	if emitter, ok := e.(Emitter); ok {
		for _, o := range emitter.Outputs() {
			layout.Outputs = append(layout.Outputs, emit.Output(o))
		}
	}
	layout.SetMain(!traits.NoMain, traits.TextMain, traits.Main)
	return emit.NewPrinter(layout)
}

// compose makes the lines of the latest step.
func (s *session) compose(why cause) {
	at := emit.Moment{Step: s.events, Time: s.now, Start: why <= atResume, Timer: why == onTimer}
	b := s.lines[:0]
	if changed := why == atStart || s.engine.Changed(); changed || why == atResume {
		if s.value = s.engine.AppendValue(s.value[:0], &s.numbers); changed {
			b = s.printer.AppendMain(b, &at, s.value)
		}
	}
	s.lines = s.printer.AppendOutputs(b, &at, s.emitter)
}

// print writes what the latest step gave.
func (s *session) print(why cause) error {
	if s.compose(why); len(s.lines) == 0 {
		return nil
	}
	return s.out.Print(s.lines)
}

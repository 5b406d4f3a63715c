package jsonl

import (
	"rizzo2go/rt/internal/emit"
)

// A cause is why a step ran.
type cause uint8

const (
	atStart cause = iota
	onEvent
	onTimer
)

func (s *session) startPrinter() (err error) {
	traits := s.engine.Traits()
	layout := emit.Layout{Print: s.opts.Print, Only: s.opts.Only, Lines: s.opts.Lines, Timed: traits.Timed}
	if s.emitter, _ = s.engine.(Emitter); s.emitter != nil {
		for _, o := range s.emitter.Outputs() {
			layout.Outputs = append(layout.Outputs, emit.Output(o))
		}
	}
	layout.SetMain(!traits.NoMain, traits.TextMain, traits.Main)
	s.printer, err = emit.NewPrinter(layout)
	return err
}

// print writes what the latest step gave.
func (s *session) print(why cause) error {
	at := emit.Moment{Step: s.events, Time: s.now, Start: why == atStart, Timer: why == onTimer}
	b := s.lines[:0]
	if why == atStart || s.engine.Changed() {
		s.value = s.engine.AppendValue(s.value[:0], &s.numbers)
		b = s.printer.AppendMain(b, &at, s.value)
	}
	if s.lines = s.printer.AppendOutputs(b, &at, s.emitter); len(s.lines) == 0 {
		return nil
	}
	return s.out.Print(s.lines)
}

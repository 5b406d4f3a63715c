package jsonl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"rizzo2go/rt/wire"
)

const (
	statusFine        = 0
	statusFailed      = 1
	statusMisused     = 2
	statusInterrupted = 130 // as shells report it
)

// grace is how long an interrupted run has to finish its step. A partial function may never do so.
const grace = time.Second

// patience is how long a busy run holds output back. So a step that hangs, or that overflows the stack, hides neither
// the results before it nor its own event in the record.
const patience = 50 * time.Millisecond

// These errors end a run without a message.
var (
	errInterrupted = errors.New("interrupted")
	errStrict      = errors.New("stopped at a bad line")
)

// A misuse is an error in the options.
type misuse struct{ error }

// A session is one run.
type session struct {
	opts   Options
	engine Engine
	out    *output
	busy   *time.Ticker // runs except while the session waits

	inputs     []Input
	named      map[string]*Input
	recent     *Input // the input that was named last, or that plain text goes to
	numbers    Numbers
	reader     wire.Reader
	unitReader wire.Reader
	scratch    []byte

	clock
	events      int64 // accepted so far
	lineNumber  int64
	sawBadLine  bool
	interrupted atomic.Bool
}

// Serve runs a program until its input ends or ctx is done, and gives the exit status: 0 if all was well, 1 if the
// input or the program was wrong, 2 if the options were, and 130 if ctx ended it. Nothing is written after it returns,
// but if it stops early, one call of in.Read may still be waiting.
func Serve(ctx context.Context, e Engine, opts Options, in io.Reader, out, messages io.Writer) int {
	s := &session{opts: opts, engine: e, out: &output{results: out, messages: messages}}
	s.busy = time.NewTicker(patience)
	defer s.busy.Stop()
	done := make(chan int, 1)
	go func() { done <- s.finish(s.run(ctx, in)) }()
	for ctx.Err() == nil {
		select {
		case status := <-done:
			return status
		case <-s.busy.C:
			_ = s.out.flush() // the session meets the same error when it next writes
		case <-ctx.Done():
		}
	}
	s.interrupted.Store(true)
	select {
	case status := <-done:
		return status
	case <-time.After(grace):
		s.out.close()
		return statusInterrupted
	}
}

func (s *session) run(ctx context.Context, in io.Reader) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the program stopped: %v", cause)
		}
	}()
	if err := s.start(in); err != nil {
		return err
	}
	src := newSource(in, s.opts.Lines)
	defer src.close()
	var lines splitter
	for {
		chunk, err := s.await(ctx, src.chunks)
		if err != nil {
			return err
		}
		if chunk == nil {
			break
		}
		if err := lines.feed(chunk, s.line); err != nil {
			return err
		}
		src.recycle(chunk)
	}
	if src.err != nil {
		return fmt.Errorf("cannot read the input: %w", src.err)
	}
	if err := lines.finish(s.line); err != nil {
		return err
	}
	if s.opts.KeepRunning {
		_, err := s.await(ctx, nil)
		return err
	}
	return s.catchUp()
}

func (s *session) start(in io.Reader) (err error) {
	if err := s.opts.Check(); err != nil {
		return misuse{err}
	}
	s.startClock()
	if s.inputs, err = s.engine.Start(); err != nil {
		return err
	}
	s.named = map[string]*Input{}
	for i := range s.inputs {
		s.named[s.inputs[i].Name] = &s.inputs[i]
	}
	if s.opts.Lines {
		if err := s.chooseTextInput(); err != nil {
			return misuse{err}
		}
	}
	if s.opts.Record != "" {
		if err := s.out.startRecord(s.opts.Record, in); err != nil {
			return misuse{err}
		}
	}
	return s.print(atStart)
}

func (s *session) finish(err error) int {
	if err == nil {
		err = s.out.flush()
	}
	status := statusFailed
	switch {
	case errors.Is(err, errInterrupted):
		status, err = statusInterrupted, nil
	case errors.Is(err, errStrict):
		err = nil
	case errors.As(err, new(misuse)):
		status = statusMisused
	case err == nil && !s.sawBadLine:
		status = statusFine
	}
	if err != nil {
		s.out.say("error: %v\n", err)
	}
	if s.opts.Stats && status != statusMisused {
		n := s.engine.Stats()
		s.out.say(`{"steps":%d,"visits":%d,"signals":%d,"timers":%d,"collections":%d,"collected":%d}`+"\n",
			n.Steps, n.Visits, n.Signals, n.Timers, n.Collections, n.Collected)
	}
	s.out.close()
	return status
}

// line answers one line of input.
func (s *session) line(text []byte, end lineEnd) error {
	if s.interrupted.Load() {
		return errInterrupted
	}
	s.lineNumber++
	// Timers go first, since they may give out or forget the channel that the line names.
	if err := s.catchUp(); err != nil {
		return err
	}
	switch {
	case end == tooLong:
		return s.refuse(fmt.Errorf("the line is longer than %d MiB", maxLine>>20))
	case s.opts.Lines:
		return s.textLine(text, end)
	}
	return s.jsonLine(text, end)
}

// refuse reports a bad line.
func (s *session) refuse(cause error) error {
	s.sawBadLine = true
	s.out.say("line %d: error: %v\n", s.lineNumber, cause)
	if s.opts.Strict {
		return errStrict
	}
	return nil
}

// accept runs the step for a line that has been read into c, which is nil for a forgotten channel.
func (s *session) accept(line []byte, c Channel) error {
	s.events++
	if s.opts.Record != "" {
		if err := s.out.recordEvent(s.now, line); err != nil {
			return err
		}
	}
	if c == nil {
		return nil
	}
	if err := c.Send(); err != nil || !s.engine.Changed() {
		return err
	}
	return s.print(onEvent)
}

// A cause is why main is printed.
type cause uint8

const (
	atStart cause = iota
	onEvent
	onTimer
)

func (s *session) print(why cause) error {
	if s.opts.Lines {
		return s.printText(why)
	}
	b := wire.AppendInt(append(s.scratch[:0], `{"step":`...), s.events)
	if why == onTimer {
		b = wire.AppendInt(append(b, `,"time":`...), s.now)
	}
	b = s.engine.AppendValue(append(b, `,"value":`...), &s.numbers)
	s.scratch = append(b, '}')
	return s.out.print(s.scratch)
}

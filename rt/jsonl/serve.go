package jsonl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/wire"
)

// A session is one run.
type session struct {
	opts   Options
	engine Engine
	out    *emit.Sink
	busy   *time.Ticker // runs except while the session waits

	inputs     []Input
	named      map[string]*Input
	recent     *Input // the input that was named last, or that plain text goes to
	numbers    Numbers
	reader     wire.Reader
	unitReader wire.Reader
	scratch    []byte
	inArray    bool // the events are the items of one JSON array

	emitter      Emitter
	printer      emit.Printer
	value, lines []byte

	clock
	keeping
	events      int64 // accepted so far
	lineNumber  int64
	sawBadLine  bool
	interrupted atomic.Bool
}

// Serve runs a program until its input ends or ctx is done, and gives the exit status: 0 if all was well, 1 if the
// input or the program was wrong, 2 if the options were, and 130 if ctx ended it. Nothing is written after it returns,
// but if it stops early, one call of in.Read may still be waiting.
func Serve(ctx context.Context, e Engine, opts Options, in io.Reader, out, messages io.Writer) int {
	s := &session{opts: opts, engine: e, out: emit.NewSink(out, messages)}
	s.busy = time.NewTicker(emit.Patience)
	defer s.busy.Stop()
	done := make(chan int, 1)
	go func() { done <- s.finish(s.run(ctx, in)) }()
	for ctx.Err() == nil {
		select {
		case status := <-done:
			return status
		case <-s.busy.C:
			_ = s.out.Flush() // the session meets the same error when it next writes
		case <-ctx.Done():
		}
	}
	if opts.State != "" { // it answers the lines that it has read, unless that takes very long
		defer time.AfterFunc(saving.Grace(true)/2, func() { s.interrupted.Store(true) }).Stop()
	} else {
		s.interrupted.Store(true)
	}
	select {
	case status := <-done:
		return status
	case <-time.After(saving.Grace(opts.State != "")):
		s.out.Close()
		return emit.Interrupted
	}
}

func (s *session) run(ctx context.Context, in io.Reader) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = emit.Stopped(cause)
		}
	}()
	if err := s.start(in); err != nil {
		return err
	}
	return s.lastCommit(s.serve(ctx, in))
}

var errInput = errors.New("cannot read the input")

func (s *session) serve(ctx context.Context, in io.Reader) (err error) {
	reading := ctx
	if s.keeper != nil {
		in, reading = saving.Until(ctx, in), context.WithoutCancel(ctx)
	}
	src := newSource(in, s.opts.Lines)
	defer src.close()
	var lines splitter
	for {
		chunk, err := s.await(reading, src.chunks)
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
		return fmt.Errorf("%w: %w", errInput, src.err)
	}
	if err := lines.finish(s.line); err != nil {
		return err
	}
	if s.opts.KeepRunning {
		_, err = s.await(ctx, nil)
	} else {
		err = s.catchUp()
	}
	drain := s.opts.Drain - s.progress.Drained // an earlier run may have done some of it
	if err != nil || drain <= 0 {
		return err
	}
	from := s.now
	err = s.advance(s.now + min(drain, math.MaxInt64-s.now))
	s.progress.Drained += s.now - from
	return err
}

func (s *session) start(in io.Reader) (err error) {
	if err := s.opts.Check(); err != nil {
		return emit.Misuse{Cause: err}
	}
	if tracker, ok := s.engine.(Tracker); ok && s.opts.StatsLines {
		tracker.TrackOrigins()
	}
	s.startClock()
	var stored *saving.Stored
	if s.opts.State != "" {
		stored, err = s.resume()
	} else {
		s.inputs, err = s.engine.Start()
	}
	if err != nil {
		return err
	}
	s.named = map[string]*Input{}
	for i := range s.inputs {
		s.named[s.inputs[i].Name] = &s.inputs[i]
	}
	s.emitter, _ = s.engine.(Emitter)
	if s.printer, err = NewPrinter(s.engine, s.opts, false, false); err != nil {
		return emit.Misuse{Cause: err}
	}
	if s.opts.Lines {
		if err := s.chooseTextInput(); err != nil {
			return emit.Misuse{Cause: err}
		}
	}
	if stored != nil {
		return s.beginKeeping(stored, saving.Start{
			Sink: s.out, Out: s.opts.Out, Record: s.opts.Record, Inputs: emit.FileOf(in), Header: s.printer.Header(),
		})
	}
	if err := s.out.Create(s.opts.Out, s.opts.Record, emit.FileOf(in)); err != nil {
		return emit.Misuse{Cause: err}
	}
	if err := s.out.Print(s.printer.Header()); err != nil {
		return err
	}
	return s.print(atStart)
}

func (s *session) finish(err error) int {
	status := s.out.Conclude(err, s.sawBadLine)
	if s.opts.State != "" && s.opts.Keeper != nil {
		saving.SayUnsaved(s.out, true, s.events-s.savedEvents)
		_ = s.opts.Keeper.Close() // a run that ended well has closed it already
	}
	if s.opts.Stats && status != emit.Misused && (s.opts.State == "" || s.keeper != nil) {
		s.out.SayStats(s.engine.Stats(), "")
		if tracker, ok := s.engine.(Tracker); ok && s.opts.StatsLines {
			census := emit.Census{}
			tracker.Origins(census.Count)
			s.out.SayCensus(census)
		}
	}
	s.out.Close()
	return status
}

// line answers one line of input.
func (s *session) line(text []byte, end lineEnd) error {
	if s.interrupted.Load() {
		return emit.ErrInterrupted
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
	s.out.Say("line %d: error: %v\n", s.lineNumber, cause)
	if s.opts.Strict {
		return emit.ErrReported
	}
	return nil
}

// accept runs the step for a line that has been read into c, which is nil for a forgotten channel.
func (s *session) accept(line []byte, c Channel) error {
	s.events, s.lastEvent = s.events+1, s.now
	if s.opts.Record != "" {
		if err := s.out.Record(s.now, line); err != nil {
			return err
		}
	}
	if c == nil {
		return nil
	}
	if err := c.Send(); err != nil {
		return err
	}
	return s.print(onEvent)
}

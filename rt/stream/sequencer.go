package stream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
)

// A sequencer turns the records of all files into one sequence of events, each with its time.
type sequencer struct {
	Call
	engines    Engines
	sink       *emit.Sink
	inputFiles []os.FileInfo
	totalBytes int64
	halted     chan struct{} // closed when the other stages are to give up
	halt       func()

	timed     bool // the program uses time
	keyed     bool
	stamped   bool // times are Unix milliseconds
	replaying bool

	merger
	eventTime
	dealer
	keeping
	now      int64
	origin   int64 // what a real clock read when the run began
	created  time.Time
	begun    time.Time // zero until the shards run
	quiet    quiet
	sawBad   bool
	records  atomic.Int64 // dealt, for the meter
	recorded []byte
}

func newSequencer(e Engines, call Call, sink *emit.Sink) *sequencer {
	_, watched := e.First.(jsonl.Watched)
	s := &sequencer{
		Call: call, engines: e, sink: sink, halted: make(chan struct{}), created: time.Now(),
		timed: e.First.Traits().Timed || watched, keyed: call.Keyed(), stamped: call.reading.Time != "",
	}
	s.halt = sync.OnceFunc(func() { close(s.halted) })
	s.maxHeld, s.maxKeys = cmp.Or(s.maxHeld, defaultMaxHeld), cmp.Or(s.maxKeys, defaultMaxKeys)
	s.high, s.arrived = -1, make(chan struct{}, 1)
	return s
}

// run deals out all the input.
func (s *sequencer) run(ctx context.Context) error {
	reading := ctx
	if s.State != "" {
		if err := s.openState(); err != nil {
			return err
		}
		if src := s.sources[0]; len(s.sources) == 1 && src.stream != nil {
			src.stream, reading = saving.Until(ctx, src.stream), context.WithoutCancel(ctx)
		}
	}
	for count := 0; ; count++ {
		src, err := s.next(reading)
		if err != nil {
			return err
		}
		if src == nil {
			return s.runOn(ctx)
		}
		if fault := src.head().fault; count%fullCount == 0 && reading.Err() != nil || fault != nil && fault.Fatal && ctx.Err() != nil {
			return emit.ErrInterrupted
		}
		if err := s.take(src); err != nil {
			return err
		}
		if s.keeper != nil {
			if err := s.took(src); err != nil {
				return err
			}
		}
		src.jumps.vetted, src.jumps.claimed = false, 0
		s.consumed(src)
	}
}

// take answers the head of a source.
func (s *sequencer) take(src *source) error {
	it, data := src.head(), src.pending[0].data
	at := place{src.cfg.Name, it.line}
	switch {
	case it.fault != nil && it.fault.Fatal:
		return it.fault
	case it.kind == record.Settings:
		return s.startReplay(data[it.value:it.end], at)
	case s.begun.IsZero():
		if err := s.begin(); err != nil {
			return err
		}
	}
	if it.fault != nil && it.fault.Mild {
		return s.note(it.fault.Error())
	}
	if it.fault != nil {
		return s.refuse(it.fault.Error())
	}
	if s.quiet.moving = false; it.kind != record.Event {
		return s.setClock(it, at)
	}
	e := &event{it.time, it.input, data[it.key:it.value], data[it.value:it.end]}
	switch {
	case src.jumps.claimed != 0:
		return s.arriveEarly(e, src.jumps.claimed, at)
	case s.stamped && !s.replaying:
		return s.arrive(e, at)
	case s.keyed && len(e.key) == 0:
		return s.refuse(at.String() + `: error: the key "key" is missing`)
	}
	s.followWall()
	return s.deal(e)
}

// arriveEarly takes an event whose time was not believed, as a late one would be taken.
func (s *sequencer) arriveEarly(e *event, claimed int64, at place) error {
	message := fmt.Sprintf("the time %s is far ahead of those around it", formatTime(claimed))
	advice := fmt.Sprintf("; if it is right, allow it with --max-gap=%s", formatDuration(claimed-e.time))
	switch s.late {
	case refuseLate:
		return s.refuse(fmt.Sprintf("%s: error: %s%s", at, message, advice))
	case dropLate:
		return s.note(fmt.Sprintf("%s: warning: %s, so the event is dropped%s", at, message, advice))
	}
	if err := s.note(fmt.Sprintf("%s: warning: %s, so the event runs at the present time%s", at, message, advice)); err != nil {
		return err
	}
	e.time = max(e.time, s.now)
	return s.arrive(e, at)
}

// setClock answers a line of the protocol that holds only a time.
func (s *sequencer) setClock(it *item, at place) error {
	switch {
	case s.stamped && !s.replaying:
		return s.raise(it.time, at)
	case !s.Virtual:
		return s.refuse(at.String() + ": error: a line can only set the time with --clock=virtual")
	case it.time < s.now:
		return s.refuse(fmt.Sprintf("%s: error: the time cannot go back from %d to %d", at, s.now, it.time))
	case it.kind == record.Leap:
		s.moveTo(it.time, at)
	}
	s.now = it.time
	return nil
}

// refuse reports a bad record.
func (s *sequencer) refuse(message string) error {
	s.sawBad = true
	if err := s.note(message); err != nil || !s.Strict {
		return err
	}
	return emit.ErrReported
}

// runOn does what comes after the end of the input.
func (s *sequencer) runOn(ctx context.Context) error {
	if s.begun.IsZero() {
		if err := s.begin(); err != nil {
			return err
		}
	}
	if s.keeper == nil || s.drains || s.Drain > 0 {
		if err := s.release(s.high, s.highPlace); err != nil {
			return err
		}
	}
	for s.KeepRunning {
		if err := s.dispatch(); err != nil {
			return err
		}
		if s.outlook.round == s.rounds && !s.outlook.timers {
			break
		}
		if err := s.wait(ctx, time.Time{}, false); err != nil {
			return err
		}
	}
	if s.followWall(); s.keeper != nil {
		s.drainSaved()
	} else {
		s.now = later(s.now, s.Drain)
	}
	return nil
}

// finish lets the other stages end, says what is left to say, and gives the exit status.
func (s *sequencer) finish(err error) int {
	if err = s.lastCommit(err); !s.begun.IsZero() {
		err = cmp.Or(s.close(), err) // a step that failed comes before anything that was read after it
	}
	if s.State != "" {
		err = cmp.Or(err, s.Keeper.Close()) // which waits for the results of a commit that is under way
	}
	if fault := new(record.Fault); errors.As(err, &fault) {
		s.sink.Say("%v\n", fault)
		err = emit.ErrReported
	}
	if err == nil || errors.Is(err, emit.ErrInterrupted) {
		s.sayUnread()
		s.sayLateCount()
		s.sayHeld()
	}
	status := s.sink.Conclude(err, s.sawBad)
	if s.State != "" {
		saving.SayUnsaved(s.sink, s.live, s.taken-s.savedAt.taken)
	}
	if s.Stats && !s.begun.IsZero() {
		s.sayStats()
	}
	return status
}

func (s *sequencer) sayUnread() {
	for _, src := range s.sources {
		if src.ended && src.unmatched > 0 {
			s.sink.Say("note: %s: %d of %d lines did not match --pattern\n", src.cfg.Name, src.unmatched, src.lines)
		} else if src.ended && !src.first.ok && src.path != "" && !s.sawBad && !src.goesOn() {
			s.sink.Say("note: %s holds no records\n", src.cfg.Name)
		}
	}
}

package jsonl

import (
	"errors"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
)

// A Keeper saves the state of one run. Package keep has the only one.
type Keeper interface {
	// Open locks the folder, and checks that the program of an engine may go on from what it holds.
	Open(e Engine, r saving.Request) (*saving.Stored, error)
	// Restore takes the place of Start. Changed and AppendEvents then tell only of what an upgrade has started afresh.
	// It and AppendState may be called for several engines at once.
	Restore(e Engine, instance []byte, numbers *Numbers) ([]Input, error)
	AppendState(b []byte, e Engine, numbers *Numbers) []byte
	saving.Folder
}

// A keeping is a session's part in --state.
type keeping struct {
	keeper   Keeper // nil until the folder has been begun
	progress saving.Progress
	batch    saving.Batch
	pace     saving.Pace
	state    []byte

	unsaved     bool
	savedEvents int64
	lastEvent   int64
}

// resume starts the engine from the folder, if that holds an instance.
func (s *session) resume() (stored *saving.Stored, err error) {
	if stored, err = s.opts.Keeper.Open(s.engine, saving.Request{Dir: s.opts.State, Upgrade: s.opts.Upgrade}); err != nil {
		return nil, err
	}
	s.progress, s.now, s.origin = stored.Progress, stored.Clock, stored.RealClock()
	s.started = time.Now()
	if s.engine.SetTime(s.now); len(stored.Instances) == 0 {
		s.inputs, err = s.engine.Start()
		return stored, err
	}
	in := stored.Instances[0]
	s.events, s.savedEvents, s.lastEvent = in.Steps, in.Steps, in.LastEvent
	s.inputs, err = s.opts.Keeper.Restore(s.engine, in.State, &s.numbers)
	return stored, err
}

// beginKeeping saves the instance as it has started, with the lines that it gave.
func (s *session) beginKeeping(stored *saving.Stored, start saving.Start) error {
	keeper, why := s.opts.Keeper, atStart
	if len(stored.Instances) > 0 {
		why = atResume
	}
	s.compose(why)
	if s.batch = keeper.NewBatch(); why == atStart || stored.Rewrite {
		s.putInstance()
	}
	start.Lines = s.lines
	if err := keeper.Begin(start, s.batch); err != nil {
		return err
	}
	s.keeper, s.pace, s.unsaved = keeper, saving.NewPace(true), s.wall && s.progress.Epoch == 0
	return nil
}

func (s *session) putInstance() {
	s.state = s.opts.Keeper.AppendState(s.state[:0], s.engine, &s.numbers)
	s.batch.Put(saving.Instance{Steps: s.events, LastEvent: s.lastEvent, State: s.state})
}

func (s *session) commit(when saving.Timing) error {
	began := time.Now()
	if s.unsaved {
		s.putInstance()
	}
	if s.progress.Clock, s.progress.Epoch = s.now, 0; s.wall {
		s.progress.Epoch = time.Now().UnixMilli() - s.wallTime()
	}
	if err := s.keeper.Commit(s.progress, when, s.batch); err != nil {
		return err
	}
	s.unsaved, s.savedEvents = false, s.events
	s.pace.Committed(time.Since(began))
	return nil
}

func (s *session) commitIfDue() error {
	if s.keeper == nil || !s.unsaved || !s.pace.Due() {
		return nil
	}
	return s.commit(saving.Now)
}

// lastCommit saves a run that has ended between steps, and gives what ended it.
func (s *session) lastCommit(cause error) error {
	if s.keeper == nil || cause != nil && !errors.Is(cause, emit.ErrInterrupted) && !errors.Is(cause, emit.ErrReported) && !errors.Is(cause, errInput) {
		return cause
	}
	if err := s.commit(saving.Last); err != nil {
		return err
	}
	if err := s.keeper.Close(); err != nil {
		return err
	}
	return cause
}

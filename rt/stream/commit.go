package stream

import (
	"errors"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
)

// A keeping is the sequencer's part in --state.
type keeping struct {
	keeper   jsonl.Keeper   // nil without it
	stored   *saving.Stored // until the instances have been restored
	resumed  bool           // an earlier run has left an instance or an event
	restored int            // how many instances
	live     bool           // some input cannot be read again

	progress    saving.Progress
	batch       saving.Batch
	pace        saving.Pace
	taken       int64   // records
	latest      *source // to give one
	savedAt     point
	savedRounds int64
	latestFile  uint64 // the highest number that a file has
}

// A point changes whenever there is something to save.
type point struct{ taken, dealt, now int64 }

func (s *sequencer) point() point { return point{s.taken, s.dealt, s.now} }

// unsaved reports whether a commit would save anything. The first round may start an instance, and starts a real clock.
func (s *sequencer) unsaved() bool {
	return s.keeper != nil && !s.begun.IsZero() && (s.point() != s.savedAt || s.savedRounds == 0)
}

// lookEvery is how many records go by between looks at the wall clock.
const lookEvery = 64

// took notes that the head of a source has been answered, and commits if it is time to.
func (s *sequencer) took(src *source) error {
	src.pass()
	if s.taken, s.latest = s.taken+1, src; src.head().fault == nil {
		s.progress.Drained = 0
	}
	if s.commitEvery > 0 && s.taken%int64(s.commitEvery) == 0 || s.commitEvery == 0 && s.taken%lookEvery == 0 && s.pace.Due() {
		if s.live { // which may pause for ever, and leave a failure unseen
			return s.commit(saving.Now)
		}
		return s.commit(saving.Meanwhile)
	}
	return nil
}

// commit lets the other stages catch up, and saves the whole run at that point.
func (s *sequencer) commit(when saving.Timing) error {
	if err := s.dispatch(); err != nil {
		return err
	}
	for s.outlook.round < s.rounds {
		select {
		case s.outlook = <-s.outlooks:
		case <-s.halted:
			return errHalted
		}
	}
	began := time.Now()
	if err := s.eachShard(func(_ int, sh *shard) error {
		sh.save(s.keeper)
		return nil
	}); err != nil {
		return err
	}
	s.saveHeld()
	s.saveBookmarks()
	p := &s.progress
	p.Clock, p.Epoch, p.High, p.HighPlace, p.Arrivals = s.now, 0, s.high, saving.Place(s.highPlace), s.arrivals
	if s.followsWall() {
		p.Epoch = time.Now().UnixMilli() - s.wallTime()
	}
	if s.latest != nil {
		p.Habits, p.Jumps = s.latest.bookmark.reached.Habits, s.latest.bookmark.jumps
	}
	cost := time.Since(began)
	if err := s.keeper.Commit(*p, when, s.batches()...); err != nil {
		return err
	}
	s.savedAt, s.savedRounds = s.point(), s.rounds
	if when != saving.Meanwhile { // otherwise the rest was a wait for the disk, which a longer period would not shorten
		cost = time.Since(began)
	}
	s.pace.Committed(cost)
	return nil
}

func (s *sequencer) batches() []saving.Batch {
	all := []saving.Batch{s.batch}
	for _, sh := range s.shards {
		all = append(all, sh.batch)
	}
	return all
}

// saveHeld puts the events that have come since the latest commit, and are still held, in the batch.
func (s *sequencer) saveHeld() {
	if s.arrivals == s.progress.Arrivals {
		return
	}
	for i := range s.held {
		if e := &s.held[i]; e.arrival > s.progress.Arrivals {
			input := s.reading.Inputs[e.input].Name
			s.batch.Hold(saving.Held{Arrival: e.arrival, Time: e.time, Input: input, Key: e.key, Value: e.value, Place: saving.Place(e.place)})
		}
	}
}

// lastCommit saves a run that has ended between records, and gives what ended it.
func (s *sequencer) lastCommit(cause error) error {
	between := cause == nil || errors.Is(cause, emit.ErrInterrupted) || errors.Is(cause, emit.ErrReported) || errors.As(cause, new(*record.Fault))
	if s.keeper == nil || s.begun.IsZero() || !between {
		return cause
	}
	if cause == nil {
		s.forgetOldFiles()
	}
	if err := s.commit(saving.Last); err != nil {
		return err
	}
	return cause
}

// drainSaved is the end of input that may go on in another run. Only --drain lets go of what is held, and it counts from
// the latest input, so that the same command again moves the clock no further.
func (s *sequencer) drainSaved() {
	switch {
	case !s.drains && s.Drain == 0:
	case !s.stamped:
		s.now = later(s.now, max(0, s.Drain-s.progress.Drained))
		s.progress.Drained = max(s.progress.Drained, s.Drain)
	case s.high >= 0:
		s.now = max(s.now, later(s.high, s.Drain))
	}
}

func (s *sequencer) sayHeld() {
	if s.keeper != nil && len(s.held) > 0 {
		s.sink.Say("note: --lateness holds %s for the next run; if no more input will come, give --drain=0s\n", emit.Counted(int64(len(s.held)), "event"))
	}
}

// touch notes that the next commit must save an instance.
func (sh *shard) touch(in *instance) {
	if sh.batch != nil && !in.changed {
		in.changed, sh.changed = true, append(sh.changed, in)
	}
}

// save puts what has changed in the shard's batch. An instance that has expired comes before the next of its key.
func (sh *shard) save(keeper jsonl.Keeper) {
	for _, in := range sh.changed {
		switch in.changed = false; {
		case !in.expired:
			sh.value, in.stored = keeper.AppendState(sh.value[:0], in.engine, &in.numbers), true
			sh.batch.Put(saving.Instance{Key: in.key, Steps: in.events, LastEvent: in.lastEvent, State: sh.value})
		case in.stored:
			sh.batch.Remove(in.key)
		}
	}
	sh.changed = reclaim(sh.changed)
}

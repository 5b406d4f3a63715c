package stream

import (
	"context"
	"slices"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
)

// A merger says which file's record comes next: the earliest under --time, and otherwise each file's in turn.
type merger struct {
	sources []*source
	started int       // how many of them are being read, or have been
	ready   []*source // in order of their next records
	waiting []*source // for their next records
	arrived chan struct{}
}

func (src *source) precedes(other *source) bool {
	a, b := src.head().time, other.head().time
	return a < b || a == b && src.index < other.index
}

// next gives the source whose head is the next record, or nil at the end of the input.
func (s *sequencer) next(ctx context.Context) (*source, error) {
	for len(s.waiting) > 0 || len(s.ready) == 0 {
		if len(s.waiting) == 0 && !s.startSources() {
			return nil, nil
		}
		s.waiting = slices.DeleteFunc(s.waiting, s.admit)
		if len(s.waiting) == 0 {
			continue
		}
		// An earlier record may yet come from any file that has not fallen silent.
		wake, silent := s.patience()
		if silent && len(s.ready) > 0 {
			break
		}
		if err := s.wait(ctx, wake, silent); err != nil {
			return nil, err
		}
	}
	return s.ready[0], nil
}

func (s *sequencer) startSources() bool {
	before := s.started
	for ; s.started < len(s.sources) && (s.started == before || s.reading.Time != ""); s.started++ {
		src := s.sources[s.started]
		src.start(s.arrived, s.halted)
		s.waiting = append(s.waiting, src)
	}
	return s.started > before
}

// admit puts a source among the ready ones if its next record can be placed, and reports whether it has stopped waiting.
func (s *sequencer) admit(src *source) bool {
	if src.peek(0) == nil {
		return src.ended
	}
	if !s.vet(src) {
		return false
	}
	at := 0
	for at < len(s.ready) && s.ready[at].precedes(src) {
		at++
	}
	s.ready = slices.Insert(s.ready, at, src)
	return true
}

// consumed moves on from the record that next gave.
func (s *sequencer) consumed(src *source) {
	src.pop()
	vetted := src.peek(0) != nil && s.vet(src)
	if vetted && (len(s.ready) == 1 || src.precedes(s.ready[1])) {
		return
	}
	if s.ready = slices.Delete(s.ready, 0, 1); !s.admit(src) {
		s.waiting = append(s.waiting, src)
	}
}

// patience gives the next time at which a waiting source needs another look, and whether all have fallen silent.
func (s *sequencer) patience() (wake time.Time, silent bool) {
	now, silent := time.Now(), true
	for _, src := range s.waiting {
		var limit time.Time
		switch {
		case src.cfg.Live && len(src.pending) > 0:
			limit = src.heard.Add(jumpWait)
		case src.cfg.Live && s.idle > 0:
			if limit = src.heard.Add(millis(s.idle)); !limit.After(now) {
				continue
			}
		}
		silent, wake = false, earlier(wake, limit)
	}
	return wake, silent
}

// earlier takes the zero time for never.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// millis stops short of overflow. A caller that sleeps for that long looks again.
func millis(ms int64) time.Duration { return time.Duration(min(ms, 36500*day)) * time.Millisecond }

// wait sleeps until input arrives, the time is wake, or something is due by a clock that follows the wall clock.
func (s *sequencer) wait(ctx context.Context, wake time.Time, silent bool) error {
	var alarm, pause <-chan time.Time
	if len(s.waiting) == 0 || slices.ContainsFunc(s.waiting, func(src *source) bool { return src.cfg.Live }) {
		due, err := s.keepUp(silent)
		if err != nil {
			return err
		}
		if wake = earlier(wake, due); s.unsaved() {
			if s.pace.Due() {
				return s.commit(saving.Now)
			}
			pause = time.After(saving.Quiet)
		}
	}
	if !wake.IsZero() {
		alarm = time.After(time.Until(wake))
	}
	select {
	case <-s.arrived:
	case <-alarm:
	case <-pause:
		return s.commit(saving.Now)
	case s.outlook = <-s.outlooks:
	case <-s.halted:
		return errHalted
	case <-ctx.Done():
		return emit.ErrInterrupted
	}
	return nil
}

package jsonl

import (
	"context"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
)

// A clock is a session's time, in milliseconds since it started.
type clock struct {
	now     int64 // every deadline before this has been fired
	wall    bool  // it follows the wall clock, and something can tell
	started time.Time
	origin  int64 // what the clock read then, which is 0 unless it goes on from saved state
	alarm   *time.Timer
}

// maxSleep keeps a distant deadline from overflowing a Duration.
const maxSleep = 24 * time.Hour

func (s *session) startClock() {
	_, watched := s.engine.(Watched)
	s.wall = !s.opts.Virtual && (s.engine.Traits().Timed || watched || s.opts.Record != "")
	s.started = time.Now()
	s.alarm = time.NewTimer(maxSleep)
}

// catchUp brings the program up to the wall clock.
func (s *session) catchUp() error {
	if !s.wall {
		return nil
	}
	return s.advance(s.wallTime())
}

func (c *clock) wallTime() int64 { return c.origin + time.Since(c.started).Milliseconds() }

// advance fires each deadline up to ms in its own step, however late that is.
func (s *session) advance(ms int64) error {
	for {
		deadline, ok := s.engine.Deadline()
		if !ok || deadline > ms {
			break
		}
		if s.interrupted.Load() {
			return emit.ErrInterrupted
		}
		s.now, s.unsaved = deadline, true
		if s.opts.Record != "" {
			s.out.RecordTime(deadline)
		}
		if err := s.engine.Fire(); err != nil {
			return err
		}
		if err := s.print(onTimer); err != nil {
			return err
		}
	}
	s.now = ms
	s.engine.SetTime(ms)
	return nil
}

// await gives the next chunk of input, or nil at its end, and fires timers until then. It flushes before it waits.
// If chunks is nil, it returns once no timer is pending.
func (s *session) await(ctx context.Context, chunks <-chan []byte) ([]byte, error) {
	for {
		if err := s.commitIfDue(); err != nil {
			return nil, err
		}
		select {
		case chunk := <-chunks:
			return chunk, nil
		default:
		}
		if err := s.out.Flush(); err != nil {
			return nil, err
		}
		var due, quiet <-chan time.Time
		if deadline, ok := s.engine.Deadline(); ok && s.wall && (chunks != nil || OwnsTimer(s.engine)) {
			deadline = min(deadline, max(s.now, s.origin)+maxSleep.Milliseconds())
			s.alarm.Reset(time.Duration(max(0, deadline-s.origin))*time.Millisecond - time.Since(s.started))
			due = s.alarm.C
		} else if chunks == nil {
			return nil, nil
		}
		if s.keeper != nil && s.unsaved {
			quiet = time.After(saving.Quiet)
		}
		s.busy.Stop()
		select {
		case chunk := <-chunks:
			s.busy.Reset(emit.Patience)
			return chunk, nil
		case <-ctx.Done():
			return nil, emit.ErrInterrupted
		case <-quiet:
			if err := s.commit(saving.Now); err != nil {
				return nil, err
			}
		case <-due:
			s.busy.Reset(emit.Patience)
			if err := s.catchUp(); err != nil {
				return nil, err
			}
		}
	}
}

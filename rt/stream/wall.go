package stream

import "time"

// quiet is the clock under --idle, once the input has fallen silent.
type quiet struct {
	moving bool
	since  time.Time // when the latest record came
	from   int64     // the latest time that had been seen then
}

// followsWall reports whether this is the real clock, and something can tell.
func (s *sequencer) followsWall() bool {
	return !s.stamped && !s.Virtual && (s.timed || s.expire > 0 || s.Record != "")
}

func (s *sequencer) followWall() {
	if s.followsWall() {
		s.now = s.wallTime()
	}
}

func (s *sequencer) wallTime() int64 { return s.origin + time.Since(s.begun).Milliseconds() }

// keepUp runs before each wait for live input. It hands on what is held, moves a clock that follows the wall clock if
// something is due, and says when that is next so.
func (s *sequencer) keepUp(silent bool) (wake time.Time, err error) {
	if s.begun.IsZero() {
		// Only the first record shows whether the input is a replay, but the real clock cannot wait for that.
		switch wake = s.created.Add(firstWait); {
		case s.resumed: // nor can saved timers
		case s.stamped || s.keyed || s.Virtual:
			return time.Time{}, nil
		case time.Now().Before(wake):
			return wake, nil
		}
		wake = time.Time{}
		if err := s.begin(); err != nil {
			return wake, err
		}
	}
	switch due := s.outlook.due; {
	case s.followsWall():
		if wake = s.begun.Add(millis(max(0, due-s.origin))); !wake.After(time.Now()) {
			s.followWall()
			wake = time.Time{} // the shards' next outlook wakes the sequencer
		}
	case silent && !s.replaying && s.high >= 0:
		if wake, err = s.followSilence(); err != nil {
			return wake, err
		}
	}
	return wake, s.dispatch()
}

func (s *sequencer) followSilence() (wake time.Time, err error) {
	if !s.quiet.moving {
		s.quiet = quiet{moving: true, from: s.high}
		for _, src := range s.sources {
			if src.heard.After(s.quiet.since) {
				s.quiet.since = src.heard
			}
		}
	}
	due := s.outlook.due
	if len(s.held) > 0 {
		due = min(due, s.held[0].time)
	}
	if wake = s.quiet.since.Add(millis(later(due, s.lateness) - s.quiet.from)); wake.After(time.Now()) {
		return wake, nil
	}
	// The clock goes no further than it must, so that fewer events are late when the input resumes.
	s.high = max(s.high, later(due, s.lateness))
	return time.Time{}, s.release(s.high-s.lateness, place{})
}

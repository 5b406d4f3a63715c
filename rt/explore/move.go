package explore

import (
	"fmt"
	"slices"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A move is an event, or else the ringing of timers.
type move struct {
	event   *event
	ringing []int // variables of the zone
	when    zone  // the timings in which it can happen
	time    int64 // in place of those two, if the job has Waits
}

// moves visits all that can happen next, always in the same order, until visit gives false.
func (s *search) moves(from node, visit func(move) bool) error {
	events, clocked := s.events, s.job.Waits != nil
	if clocked || !s.engine.Traits().NoMain {
		if err := s.restore([]byte(from.instance)); err != nil {
			return err
		}
		events = append(slices.Clip(events), s.numberedEvents()...)
	}
	times, deadline, pending := []int64{0}, int64(0), false
	if clocked {
		deadline, pending = s.engine.Deadline()
		times = s.times(from, deadline, pending)
	}
	for _, t := range times {
		for i := range events {
			if !visit(move{event: &events[i], when: from.zone, time: t}) {
				return nil
			}
		}
	}
	if pending {
		visit(move{time: deadline})
	}
	from.zone.rings(func(ringing []int, when zone) bool { return visit(move{ringing: ringing, when: when}) })
	return nil
}

// times gives those at which to try an event, in a job that has Waits.
func (s *search) times(from node, deadline int64, pending bool) (times []int64) {
	now := state.Clock([]byte(from.instance))
	for _, wait := range s.job.Waits {
		if pending && wait >= deadline-1-now {
			return append(times, deadline-1)
		}
		if now+wait >= now {
			times = append(times, now+wait)
		}
	}
	if pending {
		times = append(times, deadline-1)
	}
	return times
}

func (s *search) numberedEvents() (events []event) {
	for number := range s.numbers.Count() {
		c := s.numbers.Live(number + 1)
		if c == nil || c.Type().Kind == jsonl.Opaque {
			continue
		}
		values, known := s.job.Numbered[c.Type().Name]
		if !known && !slices.Contains(s.Unsent, c.Type().Name) {
			s.Unsent = append(s.Unsent, c.Type().Name)
		}
		for _, value := range values {
			events = append(events, event{number: number + 1, value: value})
		}
	}
	return events
}

// firstMark is the period that marks the timer of variable 0, if there were one. A timer that does not ring in a step is
// restored 2 ms from its deadline, with its mark. One that the step has set has a period of 0 or of its whole wait, so it
// cannot be taken for a marked one.
const firstMark = 2

// take makes a move. The result lacks its instance, which is in s.key, and its zone is good until the next move.
func (s *search) take(from node, m move) (node, error) {
	s.key, s.periods = append(s.key[:0], from.instance...), append(s.periods[:0], 0)
	instance := s.key
	if from.zone.size > 1 {
		s.loaded = s.catalogue.Retime(s.loaded[:0], s.key, func(_, period int64) (int64, int64) {
			variable := len(s.periods)
			if s.periods = append(s.periods, period); slices.Contains(m.ringing, variable) {
				return 1, period
			}
			return 2, firstMark + int64(variable)
		})
		instance = s.loaded
	}
	err := s.restore(instance)
	switch {
	case err != nil:
	case m.event == nil:
		err = s.engine.Fire()
	default:
		s.engine.SetTime(m.time)
		err = s.send(*m.event)
	}
	if err != nil {
		return node{}, fmt.Errorf("the program stopped in step %d of a run: %w", s.Depth+1, err)
	}
	return s.abstract(s.save(from.verdict), m), nil
}

// abstract moves the deadlines of the instance that was saved last into a zone.
func (s *search) abstract(v Verdict, m move) node {
	if s.job.Waits != nil {
		s.key = append(s.key[:0], s.saved...)
		return node{verdict: v}
	}
	now := 0
	if m.ringing != nil {
		now = m.ringing[0]
	}
	s.origins = append(s.origins[:0], origin{now, 0})
	s.key = s.catalogue.Retime(s.key[:0], s.saved, func(wait, period int64) (int64, int64) {
		if period != 0 && period != wait {
			variable := int(period - firstMark)
			s.origins = append(s.origins, origin{variable, 0})
			return 1, s.periods[variable]
		}
		if wait > maxWait && v != Excused {
			s.Limit = TimerLimit
		}
		s.origins = append(s.origins, origin{now, min(wait, maxWait)})
		return 1, period
	})
	next := m.when.after(s.origins, s.bounds)
	s.bounds = next.bounds
	return node{verdict: v, zone: next}
}

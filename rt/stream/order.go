package stream

import (
	"bytes"
	"container/heap"
	"fmt"
	"math"

	"rizzo2go/rt/internal/saving"
)

// An event is on its way to an instance.
type event struct {
	time       int64
	input      int32
	key, value []byte
}

// A place is where a record is.
type place saving.Place

func (p place) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// eventTime is the clock under --time. The present is the latest time that was seen, less the lateness.
type eventTime struct {
	high      int64 // the latest that was seen, or -1
	highPlace place
	held      heldEvents
	heldBytes int64
	arrivals  uint64

	lateCount          int64
	firstLate, lateFor place // the first late event, and the one that had moved the clock
	worstLate          int64
	overtaken          bool // some event was late only because an earlier run had moved the clock on
}

// maxHeldBytes bounds what --lateness holds, however few the events.
const maxHeldBytes = 2 << 30

// arrive takes an event that carries its time.
func (s *sequencer) arrive(e *event, at place) error {
	if e.time < s.now {
		return s.arriveLate(e, at)
	}
	if s.lateness == 0 {
		if e.time == s.high {
			return s.deal(e)
		}
		if err := s.raise(e.time, at); err != nil {
			return err
		}
		return s.deal(e)
	}
	e.key, e.value = bytes.Clone(e.key), bytes.Clone(e.value)
	s.arrivals, s.heldBytes = s.arrivals+1, s.heldBytes+int64(len(e.key)+len(e.value))
	heap.Push(&s.held, heldEvent{*e, s.arrivals, at})
	if err := s.raise(e.time, at); err != nil {
		return err
	}
	if len(s.held) > s.maxHeld || s.heldBytes > maxHeldBytes {
		return fmt.Errorf("at %s, --lateness holds more than %d events or %d GiB; shorten it, or allow more events with --max-held",
			at, s.maxHeld, maxHeldBytes>>30)
	}
	return nil
}

func (s *sequencer) arriveLate(e *event, at place) error {
	if s.now > s.high && s.late == refuseLate {
		return s.refuse(fmt.Sprintf("%s: error: the event is late: an earlier run's --drain has moved the clock on to %s", at, formatTime(s.now)))
	}
	if s.late == refuseLate {
		return s.refuse(fmt.Sprintf("%s: error: the event is late: its time is %s before that of %s, and --lateness is %s",
			at, formatDuration(s.high-e.time), s.highPlace, formatDuration(s.lateness)))
	}
	if s.lateCount++; s.lateCount == 1 {
		s.firstLate, s.lateFor = at, s.highPlace
	}
	if s.worstLate, s.overtaken = max(s.worstLate, s.high-e.time), s.overtaken || s.high-e.time <= s.lateness; s.late == dropLate {
		return nil
	}
	return s.deal(e)
}

// raise notes a time that has been seen, and moves the present after it.
func (s *sequencer) raise(ms int64, at place) error {
	if ms > s.high {
		s.high, s.highPlace = ms, at
	}
	return s.release(s.high-s.lateness, at)
}

// release deals the held events up to a time, and moves the clock there.
func (s *sequencer) release(until int64, cause place) error {
	for len(s.held) > 0 && s.held[0].time <= until {
		e := heap.Pop(&s.held).(heldEvent)
		s.heldBytes -= int64(len(e.key) + len(e.value))
		if e.arrival <= s.progress.Arrivals { // so a commit has saved it
			s.batch.Release(e.arrival)
		}
		s.moveTo(e.time, e.place)
		if err := s.deal(&e.event); err != nil {
			return err
		}
	}
	s.moveTo(until, cause)
	return nil
}

// moveTo moves the clock for a record, or for no record if cause is the zero place.
func (s *sequencer) moveTo(ms int64, cause place) {
	// Each timer step takes a millisecond at least, so a shorter move cannot go over the limit.
	if gap := ms - s.now; gap > maxLeapSteps && gap > s.maxGap && s.timed && (s.dealt > 0 || s.resumed) && cause.Line != 0 {
		s.leap(ms, fmt.Sprintf("the time at %s is %s after the one before, and that would take over %d timer steps; "+
			"if the time is right, allow it with --max-gap=%[2]s", cause, formatDuration(gap), maxLeapSteps))
	}
	s.now = max(s.now, ms)
}

func (s *sequencer) sayLateCount() {
	if s.lateCount == 0 {
		return
	}
	count, fate := fmt.Sprintf("%d late events", s.lateCount), "ran at the present time"
	if s.lateCount == 1 {
		count = "1 late event"
	}
	if s.late == dropLate {
		fate = "dropped"
	}
	if s.overtaken {
		s.sink.Say("note: %s %s; the first is %s; an earlier run had moved the clock on, with --drain or a shorter --lateness\n", count, fate, s.firstLate)
		return
	}
	s.sink.Say("note: %s %s; the first is %s, after %s; --lateness=%s would put all in order\n",
		count, fate, s.firstLate, s.lateFor, formatDuration(s.worstLate))
}

// later adds to a time, and stops at the end of time.
func later(ms, by int64) int64 { return ms + min(by, math.MaxInt64-ms) }

type heldEvent struct {
	event
	arrival uint64
	place   place
}

// heldEvents is a heap.Interface, ordered by time and then by arrival.
type heldEvents []heldEvent

func (h heldEvents) Len() int      { return len(h) }
func (h heldEvents) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *heldEvents) Push(e any)   { *h = append(*h, e.(heldEvent)) }

func (h heldEvents) Less(i, j int) bool {
	return h[i].time < h[j].time || h[i].time == h[j].time && h[i].arrival < h[j].arrival
}

func (h *heldEvents) Pop() any {
	last := len(*h) - 1
	e := (*h)[last]
	(*h)[last], *h = heldEvent{}, (*h)[:last]
	return e
}

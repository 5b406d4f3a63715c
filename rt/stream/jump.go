package stream

import (
	"cmp"
	"slices"
	"time"

	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
)

const (
	// defaultGap is the longest jump forwards that is believed at once.
	defaultGap = 7 * day
	// witnesses is how many of the events after a longer one are asked, and lookAhead how many records are searched for them.
	witnesses = 3
	lookAhead = 1000
	// jumpWait is how long live input has to bring them.
	jumpWait = 250 * time.Millisecond
	// loneGap is the longest jump that is believed with no witness, unless the file's own span makes it likely.
	loneGap = 400 * day
)

// A jumpGuard keeps one wrong timestamp from dragging the clock far into the future, where all that follows would be late.
type jumpGuard struct {
	saving.Jumps
	vetted  bool  // the source's head has been
	claimed int64 // the time that the head gave, if that was not believed
}

// vet settles the time by which the head of a source is merged, and reports whether it could yet.
func (s *sequencer) vet(src *source) bool {
	g, head := &src.jumps, src.head()
	switch {
	case s.reading.Time == "" || s.replaying || g.vetted:
		return true
	case head.fault != nil || head.kind == record.Settings:
		head.time = g.High
		return true
	}
	if gap := max(cmp.Or(s.maxGap, defaultGap), s.lateness); head.kind == record.Event && (!g.Started || head.time-g.High > gap) {
		after, enough := src.following()
		if !enough && (!src.cfg.Live || time.Since(src.heard) < jumpWait) {
			return false
		}
		if g.doubts(head.time, after, gap, !enough) {
			if g.claimed, head.time = head.time, g.High; !g.Started {
				head.time = slices.Min(after)
			}
		}
	}
	if !g.Started {
		g.Started, g.First = true, head.time
	}
	g.High, g.vetted = max(g.High, head.time), true
	return true
}

// following gives the times of the events after the head, and whether there will be no more to ask.
func (src *source) following() (times []int64, enough bool) {
	for n := 1; len(times) < witnesses && n < lookAhead; n++ {
		it := src.peek(n)
		if it == nil {
			return times, src.ended
		}
		if it.fault == nil && it.kind == record.Event {
			times = append(times, it.time)
		}
	}
	return times, true
}

// doubts reports whether the file goes on as if the jump to ms had not happened.
func (g *jumpGuard) doubts(ms int64, after []int64, gap int64, live bool) bool {
	if len(after) == 0 {
		tomorrow := time.Now().UnixMilli() + day
		return g.Started && (ms-g.High > max(loneGap, 10*(g.High-g.First)) || live && ms > tomorrow && g.High <= tomorrow)
	}
	last := after[len(after)-1]
	if !g.Started {
		return len(after) > 1 && last < ms-gap && after[0] < ms-gap && last >= after[0]
	}
	return last < ms-gap && last >= g.High-gap
}

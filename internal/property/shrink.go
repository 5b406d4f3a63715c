package property

import (
	"cmp"
	"slices"

	"rizzo2go/internal/sample"
)

// shrinkWork bounds the steps that go into shrinking one run. It is some seconds of the interpreter's time.
const shrinkWork = 500_000

// A shrinker holds the simplest run so far that decides a property.
type shrinker struct {
	best  *run
	given Values
	limit int
}

// shrink takes out events, brings them forward and simplifies their values, for as long as any of that helps.
func shrink(r *run, given Values) *run {
	s := &shrinker{best: r, given: given, limit: r.work + shrinkWork}
	for before := (*run)(nil); before != s.best; {
		before = s.best
		s.dropEvents()
		s.shortenWaits()
		s.simplifyValues()
		if before == s.best {
			s.dropPairs()
		}
	}
	return s.best
}

func (s *shrinker) events() []event { return s.best.played.events }

func (s *shrinker) spent() bool { return s.best.work > s.limit || s.best.ctx.Err() != nil }

// compare orders scripts by their number of events, then by their times, then by their values.
func (s *shrinker) compare(a, b script) int {
	return cmp.Or(len(a.events)-len(b.events), cmp.Compare(a.end, b.end),
		slices.CompareFunc(a.events, b.events, func(x, y event) int { return cmp.Compare(x.time, y.time) }),
		slices.CompareFunc(a.events, b.events, func(x, y event) int {
			given := s.givenFor(x.channel)
			return cmp.Or(slices.Index(given, x.value)-slices.Index(given, y.value), sample.Compare(x.value, y.value))
		}))
}

func (s *shrinker) givenFor(channel string) []string {
	for name, values := range s.given {
		if sample.Quoted(name) == channel {
			return values
		}
	}
	return nil
}

// try keeps a script if it is simpler and still decides the property.
func (s *shrinker) try(events []event, end int64) bool {
	if s.spent() {
		return false
	}
	r := s.best.start().play(script{events, end}, 2*s.best.steps+100).runOut()
	better := r.err == nil && r.verdict.Decides() && s.compare(r.played, s.best.played) < 0
	if better {
		s.best = r
	}
	return better
}

// tryEarlier is try with the events from some place on, and the end, brought forward.
func (s *shrinker) tryEarlier(events []event, from int, by int64) bool {
	events = slices.Clone(events)
	for i := from; i < len(events); i++ {
		events[i].time -= by
	}
	return s.try(events, s.best.played.end-by)
}

// timeOf gives that of an event, of the start for the place before the first, and of the end for the place after the last.
func (s *shrinker) timeOf(i int) int64 {
	switch {
	case i < 0:
		return 0
	case i >= len(s.events()):
		return s.best.played.end
	}
	return s.events()[i].time
}

// dropEvents takes out ever shorter stretches, with the time that they took or without.
func (s *shrinker) dropEvents() {
	for size := len(s.events()); size > 0; size = max(size/2, min(size-1, 4)) {
		for from := 0; from+size <= len(s.events()); {
			rest := slices.Concat(s.events()[:from], s.events()[from+size:])
			took := s.timeOf(from+size) - s.timeOf(from)
			if !s.try(rest, s.best.played.end) && (took == 0 || !s.tryEarlier(rest, from, took)) {
				from += max(1, size/4)
			}
		}
	}
}

// dropPairs takes out two events that undo each other.
func (s *shrinker) dropPairs() {
	for i := 0; i < len(s.events()); i++ {
		for j := i + 2; j < len(s.events()) && !s.spent(); j++ {
			s.try(slices.Concat(s.events()[:i], s.events()[i+1:j], s.events()[j+1:]), s.best.played.end)
		}
	}
}

// shortenWaits brings each event forward, with all that follows it or alone.
func (s *shrinker) shortenWaits() {
	for i := 0; i < len(s.events()); i++ {
		for by := s.timeOf(i) - s.timeOf(i-1); by > 0 && i < len(s.events()); by = min(by, s.timeOf(i)-s.timeOf(i-1)) {
			alone := slices.Clone(s.events())
			if alone[i].time -= by; !s.tryEarlier(s.events(), i, by) && !s.try(alone, s.best.played.end) {
				by /= 2
			}
		}
	}
}

func (s *shrinker) simplifyValues() {
	for i := 0; i < len(s.events()); i++ {
		e := s.events()[i]
		candidates := s.givenFor(e.channel)
		if candidates == nil {
			candidates = sample.Simpler(e.value)
		} else {
			candidates = candidates[:max(0, slices.Index(candidates, e.value))]
		}
		if slices.ContainsFunc(candidates, func(value string) bool {
			events := slices.Clone(s.events())
			events[i].value = value
			return s.try(events, s.best.played.end)
		}) {
			i--
		}
	}
}

package explore

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A node is a state, with the step that first led to it.
type node struct {
	instance string // without its deadlines, unless the job has Waits
	zone     zone
	parent   int32
	choice   int32 // among the parent's moves
	alike    int32 // the node before it with the same instance, or -1
	verdict  Verdict
}

// What a node and an instance take besides their contents, with the slack of a growing slice and map.
const (
	nodeCost     = 128
	instanceCost = 64
)

type search struct {
	machine
	Report
	job    Job
	events []event // on the inputs
	nodes  []node  // in the order in which they were found, which is that of depth
	latest map[string]int32
	memory int64

	loaded, key []byte
	periods     []int64
	origins     []origin
	bounds      []int64
}

const progressPeriod = 250 * time.Millisecond

// Search does a job, and calls progress a few times a second. The error says why the program or ctx stopped it.
func Search(ctx context.Context, engines func() state.Engine, job Job, progress func(Report)) (_ Report, err error) {
	s := &search{machine: machine{engines: engines}, job: job, latest: map[string]int32{}}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the program stopped in step %d of a run: %v", s.Depth+1, cause)
		}
	}()
	began := time.Now()
	if err := s.begin(); err != nil {
		return s.Report, err
	}
	told := time.Duration(0)
	goOn := func() bool {
		if s.Steps%64 == 0 {
			if s.Elapsed = time.Since(began); job.Time > 0 && s.Elapsed > job.Time {
				s.Limit = TimeLimit
			} else if s.Elapsed-told > progressPeriod {
				told = s.Elapsed
				progress(s.Report)
			}
			err = ctx.Err()
		}
		if job.Memory > 0 && s.memory > job.Memory || len(s.nodes) == 1<<31-1 {
			s.Limit = MemoryLimit
		}
		return err == nil && s.Limit == "" && !s.Decided
	}
	for at, levelEnd := 0, len(s.nodes); at < len(s.nodes) && goOn(); at++ {
		if at == levelEnd {
			if s.Depth, levelEnd = s.Depth+1, len(s.nodes); s.Depth == job.Depth {
				s.Limit = DepthLimit
				break
			}
		}
		from, choice := s.nodes[at], int32(0)
		if failure := s.moves(from, func(m move) bool {
			var next node
			if next, err = s.take(from, m); err != nil {
				return false
			}
			next.parent, next.choice, choice = int32(at), choice, choice+1
			s.Steps++
			s.add(next)
			return goOn()
		}); failure != nil || err != nil {
			return s.Report, cmp.Or(failure, err)
		}
	}
	if s.Decided {
		s.Limit = ""
		s.Run, err = s.run(int32(len(s.nodes) - 1))
	}
	s.Elapsed, s.Done = time.Since(began), true
	return s.Report, err
}

// begin adds the first state.
func (s *search) begin() error {
	first, err := s.first()
	if err != nil {
		return err
	}
	for i, input := range s.inputs {
		for _, value := range s.job.Inputs[input.Name] {
			s.events = append(s.events, event{input: i, value: value})
		}
	}
	first.parent = -1
	s.add(first)
	return nil
}

func (s *search) first() (node, error) {
	v, err := s.start(s.job.Property)
	if err != nil {
		return node{}, err
	}
	return s.abstract(v, move{when: zone{1, []int64{0}}}), nil
}

// add keeps a node that take gave, unless it can lead to nothing new.
func (s *search) add(n node) {
	if s.Add(n.verdict, n.parent < 0); n.verdict == Excused {
		return
	}
	alike, known := s.latest[string(s.key)]
	if !known {
		alike, n.instance = -1, string(s.key)
		s.memory += int64(len(s.key)) + instanceCost
	}
	for other := alike; other >= 0; other = s.nodes[other].alike {
		if n.instance = s.nodes[other].instance; s.nodes[other].zone.includes(n.zone) {
			return
		}
	}
	n.alike, n.zone = alike, n.zone.clone()
	s.latest[n.instance], s.nodes = int32(len(s.nodes)), append(s.nodes, n)
	s.States, s.memory = len(s.nodes), s.memory+nodeCost+8*int64(len(n.zone.bounds))
}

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

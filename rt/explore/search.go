package explore

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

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
	began  time.Time

	loaded, key []byte
	periods     []int64
	origins     []origin
	bounds      []int64
}

const progressPeriod = 250 * time.Millisecond

// Search does a job, and calls progress a few times a second. The error says why the program or ctx stopped it.
func Search(ctx context.Context, engines func() state.Engine, job Job, progress func(Report)) (Report, error) {
	s := newSearch(engines, job)
	err := s.explore(ctx, progress)
	return s.Report, err
}

func newSearch(engines func() state.Engine, job Job) *search {
	return &search{machine: machine{engines: engines}, job: job, latest: map[string]int32{}, began: time.Now()}
}

func (s *search) explore(ctx context.Context, progress func(Report)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the program stopped in step %d of a run: %v", s.Depth+1, cause)
		}
	}()
	if err := s.begin(); err != nil {
		return err
	}
	for at, levelEnd, told := 0, len(s.nodes), s.Elapsed; at < len(s.nodes) && !s.stops(); at++ {
		if at == levelEnd {
			if s.Depth, levelEnd = s.Depth+1, len(s.nodes); s.Depth == s.job.Depth {
				s.Limit = DepthLimit
				break
			}
		}
		if err := cmp.Or(ctx.Err(), s.expand(int32(at))); err != nil {
			return err
		}
		if s.Elapsed-told > progressPeriod {
			told = s.Elapsed
			progress(s.Report)
		}
	}
	if s.Decided {
		s.Limit = ""
		s.Run, err = s.run(int32(len(s.nodes) - 1))
	}
	s.Elapsed, s.Done = time.Since(s.began), true
	return err
}

// stops reports whether the search has its answer, or has reached a limit.
func (s *search) stops() bool {
	switch s.Elapsed = time.Since(s.began); {
	case s.job.Time > 0 && s.Elapsed > s.job.Time:
		s.Limit = TimeLimit
	case s.job.Memory > 0 && s.memory > s.job.Memory, len(s.nodes) == math.MaxInt32:
		s.Limit = MemoryLimit
	}
	return s.Limit != "" || s.Decided
}

// expand adds the states that are one step from a node.
func (s *search) expand(at int32) (err error) {
	from, choice := s.nodes[at], int32(0)
	failure := s.moves(from, func(m move) bool {
		var next node
		if next, err = s.take(from, m); err != nil {
			return false
		}
		next.parent, next.choice, choice = at, choice, choice+1
		s.Steps++
		s.add(next)
		return !s.stops()
	})
	return cmp.Or(failure, err)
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

package measure

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// A Result holds the figures of one shape.
type Result struct {
	Shape   shape.Shape
	Nanos   map[shape.Side]float64 // for each event
	Allocs  float64                // for each event of the compiled program
	Spread  float64                // of the compiled program's samples: the interquartile range over the median
	Latency remote.Latency         // of the compiled program
}

// A runner is one side with its samples, which are figures for each event.
type runner struct {
	*remote.Process
	side          shape.Side
	nanos, allocs []float64
}

// A pack holds runners that are fed the same events.
type pack struct {
	runners []*runner
	batch   int
}

// A heat holds the sides of one shape. The first pack starts with the compiled program, and has every side that is not
// slow. Each slow side is a pack of its own.
type heat struct {
	shape shape.Shape
	packs []*pack
}

// Race times every side of the shapes. Their samples are all taken in turns, so they can be compared with each other.
func (l *Lab) Race(shapes []shape.Shape) ([]Result, error) {
	var (
		heats []*heat
		packs []*pack
	)
	for _, s := range shapes {
		h := &heat{shape: s, packs: []*pack{{}}}
		defer h.close()
		if err := l.lineUp(h); err != nil {
			return nil, err
		}
		heats, packs = append(heats, h), append(packs, h.packs...)
	}
	for round := range l.effort.Rounds {
		for _, p := range packs {
			if err := p.sample(round); err != nil {
				return nil, err
			}
		}
	}
	var results []Result
	for _, h := range heats {
		result, err := l.finish(h)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

// lineUp starts the sides and warms them up.
func (l *Lab) lineUp(h *heat) error {
	for _, side := range h.shape.Sides() {
		process, err := l.start(h.shape, side)
		if err != nil {
			return err
		}
		r := &runner{Process: process, side: side}
		if side.Slow() {
			h.packs = append(h.packs, &pack{runners: []*runner{r}})
		} else {
			h.packs[0].runners = append(h.packs[0].runners, r)
		}
		if _, err := r.Ask(remote.Run, h.shape.Fill); err != nil {
			return err
		}
	}
	for _, p := range h.packs {
		if err := p.warmUp(l.effort); err != nil {
			return err
		}
	}
	return nil
}

func (h *heat) close() {
	for _, p := range h.packs {
		for _, r := range p.runners {
			r.Close()
		}
	}
}

// warmUp runs ever larger batches, and ends with one that takes the slowest runner about as long as a sample should.
func (p *pack) warmUp(effort Effort) error {
	p.batch = 1
	for spent := time.Duration(0); spent < effort.WarmUp; {
		slowest := time.Nanosecond
		for _, r := range p.runners {
			reply, err := r.Ask(remote.Run, p.batch)
			if err != nil {
				return err
			}
			slowest = max(slowest, reply.Elapsed)
		}
		spent += slowest
		p.batch = max(1, int(float64(p.batch)*min(8, float64(effort.Sample)/float64(slowest))))
	}
	return nil
}

// sample runs one batch on each runner. A different one goes first in each round.
func (p *pack) sample(round int) error {
	for i := range p.runners {
		r := p.runners[(i+round)%len(p.runners)]
		reply, err := r.Ask(remote.Run, p.batch)
		if err != nil {
			return err
		}
		r.nanos = append(r.nanos, float64(reply.Elapsed)/float64(p.batch))
		r.allocs = append(r.allocs, float64(reply.Allocs)/float64(p.batch))
	}
	return nil
}

func (p *pack) sent() int { return p.runners[0].Sent() }

// finish checks the values, and only then gives the figures.
func (l *Lab) finish(h *heat) (Result, error) {
	ours := h.packs[0].runners[0]
	end, err := ours.Ask(remote.Value, 0)
	if err != nil {
		return Result{}, err
	}
	for _, r := range h.packs[0].runners[1:] {
		if err := holds(r.Process, h.shape, r.side, end.Value); err != nil {
			return Result{}, err
		}
	}
	if err := l.checkSlow(h); err != nil {
		return Result{}, err
	}
	sorted := slices.Sorted(slices.Values(ours.nanos))
	result := Result{
		Shape: h.shape, Nanos: map[shape.Side]float64{}, Allocs: median(ours.allocs),
		Spread: (sorted[len(sorted)*3/4] - sorted[len(sorted)/4]) / median(sorted),
	}
	for _, p := range h.packs {
		for _, r := range p.runners {
			result.Nanos[r.side] = median(r.nanos)
		}
	}
	result.Latency, err = l.latency(h, end.Value)
	return result, err
}

// holds checks that a side's value is the one that the compiled program had after the same events.
func holds(p *remote.Process, s shape.Shape, side shape.Side, want []byte) error {
	reply, err := p.Ask(remote.Value, 0)
	if err != nil {
		return err
	}
	return agree(fmt.Sprintf("%s on %s after %d events", side, s.Name, p.Sent()), want, reply.Value)
}

// checkSlow feeds a new instance of the compiled program as far as each slow side got, and compares them there.
func (l *Lab) checkSlow(h *heat) error {
	if len(h.packs) == 1 {
		return nil
	}
	replay, err := l.start(h.shape, shape.Rizzo)
	if err != nil {
		return err
	}
	defer replay.Close()
	for _, p := range slices.SortedFunc(slices.Values(h.packs[1:]), func(a, b *pack) int { return cmp.Compare(a.sent(), b.sent()) }) {
		if _, err := replay.Ask(remote.Run, p.sent()-replay.Sent()); err != nil {
			return err
		}
		want, err := replay.Ask(remote.Value, 0)
		if err != nil {
			return err
		}
		if err := holds(p.runners[0].Process, h.shape, p.runners[0].side, want.Value); err != nil {
			return err
		}
	}
	return nil
}

// latency feeds the same events to a new instance, and times the last of them one by one.
func (l *Lab) latency(h *heat, want []byte) (remote.Latency, error) {
	steps := min(l.effort.Steps, h.packs[0].batch*l.effort.Rounds)
	if steps == 0 {
		return remote.Latency{}, nil
	}
	p, err := l.start(h.shape, shape.Rizzo)
	if err != nil {
		return remote.Latency{}, err
	}
	defer p.Close()
	if _, err := p.Ask(remote.Run, h.packs[0].sent()-steps); err != nil {
		return remote.Latency{}, err
	}
	reply, err := p.Ask(remote.Steps, steps)
	if err != nil {
		return remote.Latency{}, err
	}
	return reply.Latency, holds(p, h.shape, shape.Rizzo, want)
}

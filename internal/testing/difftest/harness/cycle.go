package harness

import (
	"encoding/json"
	"fmt"
	"runtime"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// An Event is a value for an input, some milliseconds after the event before.
type Event struct {
	After int64
	Chan  string
	Value json.RawMessage
}

// A Cycle is events that are sent over and over: N of them, and then on to 10 N.
type Cycle struct {
	Events []Event
	N      int
}

// A program that stores nothing may still be in a larger state late than early. One that leaks holds ten times as much.
const (
	spareFactor = 2
	spareCount  = 16
	spareBytes  = 24 << 10
	// tooMany stops a program that doubles before it has had N events.
	tooMany = 20_000
)

// A peak is the most that one event has left or done.
type peak [len(figures)]int

var figures = [...]string{"live signals", "timers", "visits for one event"}

// Steady runs e, which has not been started, and says what has grown, if anything. Nothing else may allocate meanwhile.
func (c Cycle) Steady(e jsonl.Engine) error {
	inputs, err := e.Start()
	if err != nil {
		return err
	}
	p := player{Engine: e, inputs: map[string]jsonl.Channel{}}
	for _, input := range inputs {
		p.inputs[input.Name] = input.Channel
	}
	p.print(true)
	var early peak
	var earlyBytes int
	for i := range 10 * c.N * min(len(c.Events), 1) {
		if i == c.N {
			earlyBytes = retained()
		}
		before := e.Stats().Visits
		if err := p.play(c.Events[i%len(c.Events)]); err != nil {
			return fmt.Errorf("event %d: %w", i, err)
		}
		s := e.Stats()
		for f, now := range (peak{s.Signals, s.Timers, int(s.Visits - before)}) {
			if now > tooMany || i >= c.N && now > spareFactor*early[f]+spareCount {
				return fmt.Errorf("it grows: %d %s after %d events, and at most %d in the first %d", now, figures[f], i+1, early[f], min(i, c.N))
			}
			if i < c.N {
				early[f] = max(early[f], now)
			}
		}
	}
	grown := retained() - earlyBytes
	runtime.KeepAlive(&p)
	if grown > spareBytes {
		return fmt.Errorf("it grows: %d more bytes are retained after %d events than after %d", grown, 10*c.N, c.N)
	}
	return nil
}

func retained() int {
	var memory runtime.MemStats
	for range 3 { // what has a finalizer or lies in a sync.Pool outlives one
		runtime.GC()
	}
	runtime.ReadMemStats(&memory)
	return int(memory.HeapAlloc)
}

// A player drives an engine as a host does, without a host's buffers.
type player struct {
	jsonl.Engine
	inputs  map[string]jsonl.Channel
	numbers jsonl.Numbers
	reader  wire.Reader
	text    []byte
	now     int64
}

func (p *player) print(changed bool) {
	if changed {
		p.text = p.AppendValue(p.text[:0], &p.numbers)
	}
}

func (p *player) play(e Event) error {
	p.now += e.After
	for deadline, ok := p.Deadline(); ok && deadline <= p.now; deadline, ok = p.Deadline() {
		if err := p.Fire(); err != nil {
			return err
		}
		p.print(p.Changed())
	}
	p.SetTime(p.now)
	p.reader.Reset(e.Value)
	if p.inputs[e.Chan].Read(&p.reader); p.reader.End() != nil {
		return p.reader.End()
	}
	if err := p.inputs[e.Chan].Send(); err != nil {
		return err
	}
	p.print(p.Changed())
	return nil
}

package stream

import (
	"fmt"
	"hash/maphash"
	"runtime"
	"slices"
	"sync"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
)

// A dealer hands the sequence out to the shards in rounds. Each gets its part of every round, which ends at one time.
type dealer struct {
	shards  []*shard
	filling []*work
	count   int // of ops in this round
	size    int
	seed    maphash.Seed

	dealt    int64  // events
	sequence uint64 // of the latest op
	rounds   int64
	sentTime int64 // where the latest round ended

	outlook   outlook
	outlooks  chan outlook
	collected chan error
	running   sync.WaitGroup
}

// shardsPerCore lets Go's scheduler even out keys that are busier than others.
const (
	shardsPerCore = 4
	maxShards     = 256
)

// begin creates the files to write, and starts the later stages. It waits for the first record, so that a file which
// cannot be read at all replaces nothing.
func (s *sequencer) begin() error {
	printer, err := jsonl.NewPrinter(s.engines.First, s.Options, s.keyed, s.stamped)
	if err == nil && s.keeper == nil {
		err = s.sink.Create(s.Out, s.Record, s.inputFiles)
	}
	if err != nil {
		return emit.Misuse{Cause: err}
	}
	count := 1
	if cores := runtime.GOMAXPROCS(0); s.keyed && !s.Serial && cores > 1 {
		count = min(shardsPerCore*cores, maxShards)
	}
	s.seed = maphash.MakeSeed()
	s.outlook.due, s.outlooks, s.collected = never, make(chan outlook, 1), make(chan error, 1)
	for range count {
		s.shards, s.filling = append(s.shards, newShard(s, printer)), append(s.filling, newWork())
	}
	header := printer.Header()
	if s.keeper != nil {
		if err := s.restore(header); err != nil {
			return err
		}
		header = nil // the keeper knows whether it is needed
	}
	s.begun = time.Now()
	for _, sh := range s.shards {
		s.running.Add(1)
		go func() {
			defer s.running.Done()
			sh.run()
		}()
	}
	c := &collector{shards: s.shards, sink: s.sink, maxKeys: s.maxKeys, outlooks: s.outlooks, lines: header, keys: s.restored}
	go func() {
		s.collected <- c.run()
		s.halt()
	}()
	if !s.keyed && !s.stamped && !s.resumed {
		s.add(0, startOp, 0, nil, nil)
	}
	if err := s.recordSettings(); err != nil || !s.resumed || !s.stamped {
		return err
	}
	return s.release(s.high-s.lateness, s.highPlace) // --lateness may be shorter than it was
}

// add fills the op where it lies, as do the other stages with their items. To copy one that has just been built would make
// the processor wait for all its earlier stores, many of which are to memory that another core had last.
func (s *sequencer) add(shard int, kind opKind, input int32, key, value []byte) {
	w := s.filling[shard]
	s.sequence++
	w.ops = slices.Grow(w.ops, 1)[:len(w.ops)+1]
	o, start := &w.ops[len(w.ops)-1], len(w.data)
	w.data = append(append(w.data, key...), value...)
	o.kind, o.input, o.time, o.sequence = kind, input, s.now, s.sequence
	o.key, o.value, o.end = int32(start), int32(start+len(key)), int32(len(w.data))
	s.count, s.size = s.count+1, s.size+len(key)+len(value)
}

// deal gives an event to its instance, at the present time.
func (s *sequencer) deal(e *event) error {
	if s.Record != "" {
		if err := s.recordEvent(e); err != nil {
			return err
		}
	}
	s.dealt++
	s.add(s.shardOf(e.key), eventOp, e.input, e.key, e.value)
	return s.dispatchIfFull()
}

func (d *dealer) shardOf(key []byte) int {
	if len(d.shards) == 1 {
		return 0
	}
	return int((maphash.Bytes(d.seed, key) >> 32) * uint64(len(d.shards)) >> 32)
}

// note puts a message in its place among the results.
func (s *sequencer) note(message string) error {
	s.add(0, noteOp, 0, nil, []byte(message))
	return s.dispatchIfFull()
}

// leap moves the clock with a limit on the timer steps that it takes. The message is for going over it.
func (s *sequencer) leap(ms int64, message string) {
	for shard := range s.shards {
		s.add(shard, tickOp, 0, nil, nil)
	}
	s.recordLeap(ms)
	s.now = ms
	for shard := range s.shards {
		s.add(shard, leapOp, 0, nil, []byte(message))
	}
}

func (s *sequencer) dispatchIfFull() error {
	if s.count < fullCount && s.size < fullSize {
		return nil
	}
	return s.dispatch()
}

// dispatch ends the round, if anything has happened in it.
func (s *sequencer) dispatch() error {
	if s.count == 0 && s.now == s.sentTime && s.rounds > 0 {
		return nil
	}
	if s.Record != "" {
		s.sink.RecordTime(s.now)
	}
	for i, sh := range s.shards {
		s.add(i, tickOp, 0, nil, nil)
		select {
		case sh.work <- s.filling[i]:
			s.filling[i] = newWork()
		case <-s.halted:
			return errHalted
		}
	}
	s.count, s.size, s.sentTime = 0, 0, s.now
	s.rounds++
	s.records.Store(s.dealt)
	return nil
}

// close waits until all that was dealt has been written, and gives the failure that came first, if one did.
func (s *sequencer) close() error {
	_ = s.dispatch() // it fails only if the collector has
	for _, sh := range s.shards {
		close(sh.work)
	}
	return <-s.collected
}

func (s *sequencer) sayStats() {
	s.running.Wait()
	var total rt.Stats
	keys, more, census := 0, "", emit.Census{}
	for _, sh := range s.shards {
		addWork(&total, sh.retired)
		for _, in := range sh.instances {
			n := in.engine.Stats()
			addWork(&total, n)
			keys, total.Signals, total.Timers = keys+1, total.Signals+n.Signals, total.Timers+n.Timers
			if tracker, ok := in.engine.(jsonl.Tracker); ok && s.StatsLines {
				tracker.Origins(census.Count)
			}
		}
	}
	if s.keyed {
		more = fmt.Sprintf(`,"keys":%d`, keys)
	}
	s.sink.SayStats(total, more)
	s.sink.SayCensus(census)
}

func addWork(total *rt.Stats, n rt.Stats) {
	total.Steps += n.Steps
	total.Visits += n.Visits
	total.Collections += n.Collections
	total.Collected += n.Collected
}

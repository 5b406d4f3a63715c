package stream

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"
	"sync"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// openState reads the folder, and takes over all but its instances. It writes nothing.
func (s *sequencer) openState() (err error) {
	request := saving.Request{Dir: s.State, Upgrade: s.Upgrade, Key: s.reading.Key, Time: s.reading.Time}
	if s.stored, err = s.Keeper.Open(s.engines.First, request); err != nil {
		return err
	}
	stored := s.stored
	s.keeper, s.batch, s.progress = s.Keeper, s.Keeper.NewBatch(), stored.Progress
	s.now, s.high, s.highPlace = stored.Clock, stored.High, place(stored.HighPlace)
	s.arrivals, s.resumed = stored.Arrivals, len(stored.Instances)+len(stored.Held) > 0
	if n := len(stored.Files); n > 0 {
		s.latestFile = stored.Files[n-1].Number
	}
	for _, h := range stored.Held {
		input, err := s.inputFor(h)
		if err != nil {
			return fmt.Errorf("the state holds the event at %s for --lateness, and %w; "+
				"nothing has been changed: run the old program with --drain=0s first", place(h.Place), err)
		}
		s.held = append(s.held, heldEvent{event{h.Time, input, slices.Clone(h.Key), slices.Clone(h.Value)}, h.Arrival, place(h.Place)})
		s.heldBytes += int64(len(h.Key) + len(h.Value))
	}
	heap.Init(&s.held)
	return s.placeBookmarks(stored)
}

// inputFor finds where a held event goes, since the program may not be the one that accepted it.
func (s *sequencer) inputFor(h saving.Held) (int32, error) {
	i := slices.IndexFunc(s.reading.Inputs, func(input record.Input) bool { return input.Name == h.Input })
	if i < 0 {
		return 0, fmt.Errorf("this program has no input %s", h.Input)
	}
	var r wire.Reader
	r.Reset(h.Value)
	s.reading.Inputs[i].Check(&r)
	if err := r.End(); err != nil {
		return 0, fmt.Errorf("it does not fit this program's input %s: %w", h.Input, err)
	}
	return int32(i), nil
}

// eachShard does some work on every shard at once. Their own goroutines must be idle.
func (s *sequencer) eachShard(work func(i int, sh *shard) error) error {
	failures := make([]error, len(s.shards))
	var working sync.WaitGroup
	for i, sh := range s.shards {
		working.Add(1)
		go func() {
			defer working.Done()
			defer func() {
				if cause := recover(); cause != nil {
					failures[i] = emit.Stopped(cause)
				}
			}()
			failures[i] = work(i, sh)
		}()
	}
	working.Wait()
	return cmp.Or(failures...)
}

// A greeting is what an upgrade prints for one key.
type greeting struct {
	key   string
	lines []byte
}

// restore gives every stored instance to its shard, and only if all could be restored, begins to write.
func (s *sequencer) restore(header []byte) error {
	shares, greetings := make([][]*saving.Instance, len(s.shards)), make([][]greeting, len(s.shards))
	for i := range s.stored.Instances {
		in := &s.stored.Instances[i]
		shard := s.shardOf([]byte(in.Key))
		shares[shard] = append(shares[shard], in)
	}
	if err := s.eachShard(func(i int, sh *shard) error {
		sh.instances = make(map[string]*instance, len(shares[i]))
		for _, from := range shares[i] {
			lines, err := sh.restore(s.keeper, from, s.now, s.stored.Rewrite)
			if err != nil {
				return sh.blame(err)
			}
			if len(lines) > 0 {
				greetings[i] = append(greetings[i], greeting{from.Key, lines})
			}
		}
		sh.save(s.keeper)
		return nil
	}); err != nil {
		return err
	}
	start := saving.Start{Sink: s.sink, Out: s.Out, Record: s.Record, Inputs: s.inputFiles, Header: header}
	all := slices.Concat(greetings...)
	slices.SortFunc(all, func(a, b greeting) int { return cmp.Compare(a.key, b.key) })
	for _, g := range all {
		start.Lines = append(start.Lines, g.lines...)
	}
	if err := s.keeper.Begin(start, s.batches()...); err != nil {
		return err
	}
	s.origin, s.pace, s.savedAt = s.progress.RealClock(), saving.NewPace(s.live), s.point()
	s.restored, s.stored = len(s.stored.Instances), nil
	return nil
}

// restore gives the lines of the values that have started afresh.
func (sh *shard) restore(keeper jsonl.Keeper, from *saving.Instance, now int64, rewrite bool) (lines []byte, err error) {
	sh.at = position{time: now, key: from.Key}
	in := sh.newInstance(from.Key)
	if in.inputs, err = keeper.Restore(in.engine, from.State, &in.numbers); err != nil {
		return nil, err
	}
	if in.events, in.lastEvent, in.stored = from.Steps, from.LastEvent, true; sh.expire > 0 {
		in.expires = max(later(in.lastEvent, sh.expire), now)
	}
	if sh.instances[in.key], sh.latest = in, in; rewrite {
		sh.touch(in)
	}
	sh.watch(in)
	sh.moment = emit.Moment{Step: in.events, Time: now, Key: in.key, Start: true}
	fresh := in.engine.Changed()
	if sh.value = in.engine.AppendValue(sh.value[:0], &in.numbers); fresh {
		lines = sh.printer.AppendMain(lines, &sh.moment, sh.value)
	}
	return sh.printer.AppendOutputs(lines, &sh.moment, in.emitter), nil
}

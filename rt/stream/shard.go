package stream

import (
	"errors"
	"fmt"

	"rizzo2go/rt"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// A shard runs the instances of some keys.
type shard struct {
	work    chan *work
	results chan *chunk
	halted  <-chan struct{}
	another func(key string) jsonl.Engine
	printer emit.Printer
	expire  int64
	timed   bool
	keyed   bool

	instances map[string]*instance
	latest    *instance // to start
	ahead     [32]*instance
	agenda    agenda
	timers    int // instances that have one
	retired   rt.Stats
	batch     saving.Batch // nil without --state
	changed   []*instance  // since the latest commit

	filling *chunk
	at      position // of the present step
	moment  emit.Moment
	reader  wire.Reader
	value   []byte
}

// roundsAhead is how far a shard may fall behind, or run ahead of, the stages on either side.
const roundsAhead = 4

func newShard(s *sequencer, printer emit.Printer) *shard {
	sh := &shard{
		work: make(chan *work, roundsAhead), results: make(chan *chunk, roundsAhead), halted: s.halted,
		another: s.engines.Another, printer: printer, expire: s.expire, timed: s.timed, keyed: s.keyed,
		instances: map[string]*instance{}, filling: chunks.Get().(*chunk),
	}
	if s.keeper != nil {
		sh.batch = s.keeper.NewBatch()
	}
	return sh
}

func (sh *shard) run() {
	defer close(sh.results)
	for w := range sh.work {
		err := sh.perform(w)
		if err != nil {
			sh.filling.failure = sh.blame(err)
			sh.mark(failureEntry)
		}
		sh.filling.last, sh.filling.outlook = true, outlook{due: sh.agenda.next(), timers: sh.timers > 0}
		if sh.send() != nil || err != nil {
			return
		}
		works.Put(w)
	}
}

// blame names the key of the present step in its error.
func (sh *shard) blame(err error) error {
	if !sh.keyed {
		return err
	}
	return fmt.Errorf(`key "%s": %w`, wire.Excerpt([]byte(sh.at.key)), err)
}

func (sh *shard) perform(w *work) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = emit.Stopped(cause)
		}
	}()
	for i := 0; i < len(w.ops) && err == nil; i++ {
		if sh.keyed && i%len(sh.ahead) == 0 {
			sh.lookAhead(w.ops[i:min(len(w.ops), i+len(sh.ahead))], w.data)
		}
		o := &w.ops[i]
		key, value := w.data[o.key:o.value], w.data[o.value:o.end]
		for len(sh.agenda) > 0 && sh.agenda[0].due <= o.time {
			if err := sh.attend(o, value); err != nil {
				return err
			}
		}
		sh.at = position{time: o.time, sequence: o.sequence}
		switch o.kind {
		case eventOp:
			err = sh.event(sh.ahead[i%len(sh.ahead)], key, o.input, value)
		case startOp:
			_, err = sh.start("")
		case noteOp:
			sh.filling.data = append(sh.filling.data, value...)
			sh.mark(noteEntry)
		}
	}
	return err
}

// lookAhead finds the instances for some ops, and reads a little of each. With many keys, most of a step's time goes on
// waiting for memory. In these short loops the processor waits for many instances at once, instead of for each in turn.
func (sh *shard) lookAhead(ops []op, data []byte) {
	clear(sh.ahead[:])
	for i := range ops {
		sh.ahead[i] = sh.instances[string(data[ops[i].key:ops[i].value])]
	}
	var channels [len(sh.ahead)]jsonl.Channel
	for i, in := range sh.ahead {
		if in != nil && ops[i].kind == eventOp {
			channels[i] = in.inputs[ops[i].input].Channel
		}
	}
	for _, c := range channels {
		if compiled, ok := c.(interface{ Prefetch() uint64 }); ok {
			compiled.Prefetch()
		}
	}
}

// event runs a step of the key's instance, which may have been found already.
func (sh *shard) event(in *instance, key []byte, input int32, value []byte) (err error) {
	if !sh.keyed {
		in = sh.latest
	}
	if in == nil || in.expired {
		if in = sh.instances[string(key)]; in == nil {
			if in, err = sh.start(string(key)); err != nil {
				return err
			}
		}
	}
	sh.at.key = in.key
	in.engine.SetTime(sh.at.time)
	channel := in.inputs[input].Channel
	sh.reader.Reset(value)
	if channel.Read(&sh.reader); sh.reader.Failed() {
		return fmt.Errorf("internal error: a record was accepted, but its value is refused: %w", sh.reader.End())
	}
	if in.events, in.lastEvent = in.events+1, sh.at.time; sh.expire > 0 {
		in.expires = later(sh.at.time, sh.expire)
	}
	if err := channel.Send(); err != nil {
		return err
	}
	return sh.stepped(in, false)
}

func (sh *shard) start(key string) (in *instance, err error) {
	sh.at.key = key
	sh.mark(startEntry)
	in = sh.newInstance(key)
	if in.inputs, err = in.engine.Start(); err != nil {
		return nil, err
	}
	sh.instances[key], sh.latest = in, in
	return in, sh.stepped(in, true)
}

func (sh *shard) newInstance(key string) *instance {
	in := &instance{engine: sh.another(key), key: key, expires: never, index: -1}
	in.emitter, _ = in.engine.(jsonl.Emitter)
	in.engine.SetTime(sh.at.time)
	return in
}

// attend deals with the first instance of the agenda, on the way to an op.
func (sh *shard) attend(o *op, message []byte) error {
	in := sh.agenda[0].instance
	due, isTimer := in.due()
	switch sh.at = (position{time: due, key: in.key}); {
	case due > in.queued || due == never && !isTimer:
		sh.agenda.removeFirst()
		if due != never || isTimer {
			sh.agenda.schedule(in, due)
		}
		return nil
	case !isTimer:
		sh.agenda.removeFirst()
		delete(sh.instances, in.key)
		addWork(&sh.retired, in.engine.Stats())
		sh.touch(in)
		*in = instance{key: in.key, expired: true, changed: in.changed, stored: in.stored} // the next commit needs no more
		sh.mark(expiryEntry)
		return nil
	case o.kind == leapOp && in.leap != o.sequence:
		in.leap, in.leapSteps = o.sequence, 1
	case o.kind == leapOp:
		if in.leapSteps++; in.leapSteps > maxLeapSteps {
			return errors.New(string(message))
		}
	}
	select {
	case <-sh.halted:
		return errHalted
	default:
	}
	if err := in.engine.Fire(); err != nil {
		return err
	}
	sh.agenda.removeFirst()
	in.expires = max(in.expires, due)
	return sh.stepped(in, false)
}

// watch sees that the agenda comes to the instance in time.
func (sh *shard) watch(in *instance) {
	if sh.timed || sh.expire > 0 {
		due, isTimer := in.due()
		if isTimer || due != never {
			sh.agenda.schedule(in, due)
		}
		if isTimer = isTimer && jsonl.OwnsTimer(in.engine); isTimer && !in.hasTimer {
			sh.timers++
		} else if !isTimer && in.hasTimer {
			sh.timers--
		}
		in.hasTimer = isTimer
	}
}

// stepped prints what a step gave.
func (sh *shard) stepped(in *instance, first bool) error {
	sh.watch(in)
	sh.touch(in)
	m := &sh.moment
	m.Step, m.Time, m.Key, m.Start, m.Timer = in.events, sh.at.time, in.key, first, sh.at.sequence == 0
	b := sh.filling.data
	if first || in.engine.Changed() {
		sh.value = in.engine.AppendValue(sh.value[:0], &in.numbers)
		b = sh.printer.AppendMain(b, &sh.moment, sh.value)
	}
	if b = sh.printer.AppendOutputs(b, &sh.moment, in.emitter); len(b) > len(sh.filling.data) {
		sh.filling.data = b
		sh.mark(linesEntry)
	}
	if len(b) < fullSize {
		return nil
	}
	return sh.send()
}

// mark ends an entry, which holds all that has been appended since the one before.
func (sh *shard) mark(kind entryKind) {
	c := sh.filling
	c.entries = append(c.entries, entry{sh.at, len(c.data), kind})
}

func (sh *shard) send() error {
	select {
	case sh.results <- sh.filling:
		sh.filling = chunks.Get().(*chunk)
		return nil
	case <-sh.halted:
		return errHalted
	}
}

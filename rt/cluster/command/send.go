package command

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"

	"rizzo2go/rt"
	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/stream"
	"rizzo2go/rt/wire"
)

// send sends the data files, and prints the job's outputs until it has dealt with them all.
func (c *call) send(ctx context.Context, conn *nats.Conn, p jsonl.Program, sink *emit.Sink) error {
	job, err := store.Open(ctx, conn, subject.Job(c.Name), store.Shape{Partitions: c.Partitions, Replicas: c.Replicas}, false)
	if err == nil {
		err = c.checkClock(ctx, job)
	}
	var out *printer
	if err == nil {
		out, err = c.newPrinter(ctx, job, state.Engines(p)(), sink)
	}
	if ctx.Err() != nil {
		return emit.ErrInterrupted
	} else if err != nil {
		return err
	}
	working, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	printed := make(chan error, 1)
	go func() {
		err := out.run(working)
		stop(err)
		printed <- err
	}()
	s := &sender{job: job, stamped: c.Time != "", events: make(chan store.Message, job.BatchLimit()), done: working.Done()}
	status, err := s.run(working, p, c.sending)
	if err != nil || status == emit.Misused {
		stop(err)
	} else if marks, err := s.finish(working, c.sending.Drain); err != nil {
		stop(err)
	} else {
		out.last <- marks
	}
	err = <-printed
	switch {
	case ctx.Err() != nil:
		return emit.ErrInterrupted
	case status == emit.Misused:
		return emit.Misuse{Cause: emit.ErrReported}
	case err != nil:
		return context.Cause(working)
	case status != emit.Fine || out.sawBad:
		return emit.ErrReported
	}
	return nil
}

func (c *call) checkClock(ctx context.Context, job *store.Job) error {
	versions, _, err := lineage.Versions(ctx, job)
	if err != nil || len(versions) == 0 {
		return err
	}
	switch field := versions[len(versions)-1].Time; {
	case field == "" && c.Time != "":
		return fmt.Errorf("the job %s has no --time, so it would run these events at the server's time; leave the flag out", c.Name)
	case field != "" && c.Time == "":
		return fmt.Errorf("the job %s has --time=%s, so give --time here too", c.Name, field)
	}
	return nil
}

// A sender reads files as any run does, with engines that pass each event on instead of running it.
type sender struct {
	job     *store.Job
	stamped bool
	inputs  []jsonl.Input
	events  chan store.Message
	done    <-chan struct{}
	latest  int64 // the time of the latest event
}

// run gives the exit status of the reading, which has reported its own faults.
func (s *sender) run(ctx context.Context, p jsonl.Program, reading stream.Call) (status int, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	another := state.Engines(p)
	if s.inputs, err = another().Start(); err != nil {
		return 0, err
	}
	reading.Options, reading.Serial = jsonl.Options{Strict: reading.Strict}, true
	read := make(chan int, 1)
	go func() {
		engines := stream.Engines{First: another(), Another: func(key string) jsonl.Engine { return &forwarder{sender: s, key: key} }}
		read <- stream.Serve(ctx, engines, reading, os.Stdin, io.Discard, os.Stderr)
	}()
	var batch []store.Message
	linger := time.NewTicker(20 * time.Millisecond)
	defer linger.Stop()
	for size, ended := 0, false; !ended || len(s.events) > 0 || len(batch) > 0; {
		select {
		case m := <-s.events:
			if batch, size = append(batch, m), size+m.Size(); len(batch) < cap(s.events) && size < store.BatchBytes {
				continue
			}
		case <-linger.C:
		case status = <-read:
			ended = true
		}
		if err := s.job.Send(ctx, batch); err != nil {
			return 0, fmt.Errorf("cannot send events, so the job has only the first part of them: %w", err)
		}
		batch, size = batch[:0], 0
	}
	return status, ctx.Err()
}

// finish moves every partition's clock to where that of a run would end. A partition has dealt with all that was sent once
// its position reaches the number that finish gives for it.
func (s *sender) finish(ctx context.Context, drain int64) (marks []uint64, err error) {
	var end []byte
	if s.latest > 0 {
		end = strconv.AppendInt(nil, s.latest+drain, 10)
	}
	for partition := range s.job.Partitions {
		mark, err := s.job.Mark(ctx, partition, end)
		if err != nil {
			return nil, fmt.Errorf("the events have been sent, but not their end: %w", err)
		}
		marks = append(marks, mark)
	}
	return marks, nil
}

// A forwarder is the jsonl.Engine of one key.
type forwarder struct {
	*sender
	key string
	now int64
}

func (f *forwarder) Start() ([]jsonl.Input, error) {
	key, err := subject.Spell(f.key)
	inputs := make([]jsonl.Input, len(f.inputs))
	for i, in := range f.inputs {
		inputs[i] = jsonl.Input{Name: in.Name, Channel: &forwarding{from: f, input: &f.inputs[i], key: key}}
	}
	return inputs, err
}

func (*forwarder) Traits() jsonl.Traits                          { return jsonl.Traits{NoMain: true} }
func (*forwarder) Outputs() []jsonl.Output                       { return nil }
func (*forwarder) AppendEvents(b []byte, _ int) []byte           { return b }
func (*forwarder) Changed() bool                                 { return false }
func (*forwarder) AppendValue(b []byte, _ *jsonl.Numbers) []byte { return b }
func (*forwarder) Deadline() (int64, bool)                       { return 0, false }
func (*forwarder) Fire() error                                   { return nil }
func (*forwarder) Stats() rt.Stats                               { return rt.Stats{} }
func (f *forwarder) SetTime(ms int64)                            { f.now = ms }

// A forwarding is one of its channels.
type forwarding struct {
	from  *forwarder
	input *jsonl.Input
	key   subject.Key
	value []byte
}

func (c *forwarding) Type() *jsonl.Type   { return c.input.Channel.Type() }
func (c *forwarding) Read(r *wire.Reader) { c.value = bytes.Clone(r.Raw()) }

func (c *forwarding) Send() error {
	s := c.from.sender
	m := store.Message{Subject: s.job.Under("in." + c.input.Name + "." + c.key.Token), Data: c.value}
	if c.value = nil; len(m.Data) > s.job.MaxData {
		return fmt.Errorf("an event takes %d bytes, and a message can hold %d", len(m.Data), s.job.MaxData)
	}
	if s.stamped {
		s.latest, m.Header = c.from.now, []string{subject.TimeHeader, strconv.FormatInt(c.from.now, 10)}
	}
	if c.key.Long != "" {
		m.Header = append(m.Header, subject.KeyHeader, c.key.Long)
	}
	select {
	case s.events <- m:
		return nil
	case <-s.done:
		return emit.ErrInterrupted
	}
}

package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Delivery is a message from a Feed.
type Delivery struct {
	Stored
	Header  nats.Header
	Pending uint64 // how many were behind it
}

// A Feed gives the messages of a stream that match some filters, each once and in order. Its consumer keeps nothing that
// matters and needs no acknowledgements, so at any doubt the Feed makes a new one. Only one goroutine may use it.
type Feed struct {
	stream   jetstream.Stream
	filters  []string
	maxBytes int
	position uint64
	tap      *tap
	starved  time.Time // since when the stream has been known to hold more than came
}

// Events gives the feed of a partition's input after a position. The first partition also gets the events whose subjects
// the stream could not divide, so that it can report them.
func (j *Job) Events(partition int, after uint64) *Feed {
	filters := []string{j.Job.Events(partition) + ">"}
	if partition == 0 {
		filters = append(filters, j.Under("in.>"))
	}
	return j.feed(j.input, after, filters...)
}

// Results gives the feed of outputs, bad events and commit records after a position.
func (j *Job) Results(after uint64) *Feed {
	return j.feed(j.output, after, j.Under("out.>"), j.Under("bad.>"), j.Under("state.*.commit"))
}

func (j *Job) feed(s jetstream.Stream, after uint64, filters ...string) *Feed {
	return &Feed{stream: s, filters: filters, position: after, maxBytes: max(BatchBytes, 2*int(j.conn.MaxPayload()))}
}

const (
	// readAhead is the most messages that wait in a tap, and the most that are on their way to it.
	readAhead = 2000
	heartbeat = time.Second
)

// A tap is one consumer.
type tap struct {
	consumer jetstream.ConsumeContext
	ready    chan struct{}

	mu    sync.Mutex
	room  sync.Cond
	queue []Delivery
	taken []Delivery // the queue before
	size  int
	count uint64
	err   error
}

func (f *Feed) open(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, briefPatience)
	defer cancel()
	consumer, err := f.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		FilterSubjects: f.filters, DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: f.position + 1,
		AckPolicy: jetstream.AckNonePolicy, MemoryStorage: true, Replicas: 1, InactiveThreshold: 30 * time.Second,
	})
	if err != nil {
		return fmt.Errorf("cannot make a consumer: %w", err)
	}
	t := &tap{ready: make(chan struct{}, 1)}
	t.room.L = &t.mu
	if t.consumer, err = consumer.Consume(t.receive, jetstream.PullMaxMessagesWithBytesLimit(readAhead, f.maxBytes),
		jetstream.PullExpiry(10*heartbeat), jetstream.PullHeartbeat(heartbeat),
		jetstream.ConsumeErrHandler(func(_ jetstream.ConsumeContext, err error) { t.fail(err) })); err != nil {
		return err
	}
	f.tap, f.starved = t, time.Time{}
	return nil
}

func (t *tap) receive(m jetstream.Msg) {
	meta, err := m.Metadata()
	if t.count++; err != nil || meta.Sequence.Consumer != t.count {
		t.fail(errors.New("a message was lost on its way"))
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.err == nil && (len(t.queue) >= readAhead || t.size >= BatchBytes) {
		t.room.Wait()
	}
	if t.err == nil {
		t.queue = append(t.queue, Delivery{Stored{m.Subject(), meta.Sequence.Stream, meta.Timestamp, m.Data()}, m.Headers(), meta.NumPending})
		t.size += len(m.Data())
		t.signal()
	}
}

func (t *tap) signal() {
	select {
	case t.ready <- struct{}{}:
	default:
	}
}

func (t *tap) fail(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.err = err
	t.room.Broadcast()
	t.signal()
}

func (t *tap) take() ([]Delivery, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	clear(t.taken)
	t.taken, t.queue, t.size = t.queue, t.taken[:0], 0
	t.room.Broadcast()
	return t.taken, t.err
}

// Take gives what has come, and waits up to the given time for something to. The slice lasts until the next call.
// The Feed can go on after an error.
func (f *Feed) Take(ctx context.Context, wait time.Duration) ([]Delivery, error) {
	if f.tap == nil {
		if err := f.open(ctx); err != nil {
			return nil, err
		}
	}
	select {
	case <-f.tap.ready:
	case <-time.After(wait):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	taken, err := f.tap.take()
	if err != nil {
		f.Close()
	}
	if len(taken) > 0 {
		f.position, f.starved = taken[len(taken)-1].Sequence, time.Time{}
	}
	return taken, nil
}

// Exhausted asks the stream's leader whether Take has given all that there is. Silence does not show that, since the
// consumer's server may be gone. It must be called now and then while nothing comes, to replace such a consumer.
func (f *Feed) Exhausted(ctx context.Context) (bool, error) {
	for _, filter := range f.filters {
		_, err := f.stream.GetMsg(ctx, f.position+1, jetstream.WithGetMsgSubject(filter))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			continue
		}
		if err == nil && f.starved.IsZero() {
			f.starved = time.Now()
		} else if err == nil && time.Since(f.starved) > 2*heartbeat {
			f.Close()
		}
		return false, err
	}
	return true, nil
}

// Close lets go of the consumer, which the server deletes by itself.
func (f *Feed) Close() {
	if f.tap != nil {
		f.tap.fail(context.Canceled)
		f.tap.consumer.Stop()
		f.tap = nil
	}
}

package partition

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/wire"
)

// Shared is what the partitions of a worker have in common.
type Shared struct {
	*Program
	Job     *store.Job
	Lineage *lineage.Lineage
	Metrics *Metrics
	// MaxAhead is how far an event's time may be ahead of the stream's, in milliseconds.
	MaxAhead int64
	// Cache is how many keys each partition may keep in memory.
	Cache atomic.Int64
}

// never is later than every time.
const never = math.MaxInt64

// progress is the partition's part of a commit record. Times are Unix milliseconds.
type progress struct {
	Clock int64
	High  int64 // the latest time of any event
	Heard int64 // when the stream took the latest one
	// Upgraded is the version that all keys have been brought to.
	Upgraded     int
	Keys, Timers int64 // how many keys are stored, and how many of them are in the agenda
	Pages        int64 // how many the agenda has ever written
	Loose        []byte
	// The journal has the messages with these numbers, up to but not including the end.
	JournalStart, JournalEnd int64
}

type partition struct {
	*Shared
	progress
	number   int
	prefix   string // of the subjects of its state
	events   string // and of its input
	log      *store.Log
	position uint64
	alive    func()

	cache
	agenda
	journal
	// What the next commit is to write.
	messages []store.Message
	size     int
	dirty    []*key
	leaving  int  // how many of those are
	moved    bool // the agenda has changed
	tally    tally

	behind    bool // more events were waiting after the latest round
	committed time.Time

	times    stamp.Parser
	reader   wire.Reader
	scratch  []byte
	arrivals []arrival // spare room
}

const (
	// group is how many keys are loaded in one request.
	group = 256
	// checkPeriod is how often a partition with nothing to do makes sure that this is so.
	checkPeriod = 2 * time.Second
	// maxLinger is how long a commit is put off while more events are waiting, so that batches are full.
	maxLinger = 100 * time.Millisecond
)

// Run claims a partition and works on it until ctx ends or something fails. It calls alive whenever the server has shown
// that the partition is still this worker's.
func Run(ctx context.Context, s *Shared, number int, alive func()) error {
	log, err := s.Job.Claim(ctx, number, s.Lineage.Number)
	if err != nil {
		return err
	}
	p := &partition{Shared: s, number: number, log: log, position: log.Position, alive: alive}
	p.prefix, p.events = s.Job.State(number), s.Job.Job.Events(number)
	p.keys = map[string]*key{}
	defer s.Metrics.forget(number)
	if err := p.open(ctx); err != nil {
		return err
	}
	feed := s.Job.Events(number, p.position)
	defer feed.Close()
	for err == nil {
		if err = p.sweep(ctx, p.Clock); err == nil && (!p.behind || time.Since(p.committed) > maxLinger) {
			err = p.commit(ctx)
		}
		if err == nil {
			err = p.evict(ctx)
		}
		if err == nil {
			p.Metrics.show(p)
			err = p.round(ctx, feed)
		}
	}
	return err
}

func (p *partition) open(ctx context.Context) error {
	if len(p.log.Progress) > 0 {
		if err := json.Unmarshal(p.log.Progress, &p.progress); err != nil {
			return fmt.Errorf("the commit record is damaged: %w", err)
		}
	}
	if err := p.Job.CheckInput(ctx, p.position); err != nil {
		return err
	}
	if err := p.openAgenda(ctx); err != nil {
		return err
	}
	if err := p.openJournal(ctx); err != nil {
		return err
	}
	p.alive()
	return p.upgradeAll(ctx)
}

// round runs the events that have come, or if none does, what falls due by the wall clock.
func (p *partition) round(ctx context.Context, feed *store.Feed) error {
	wait := time.Duration(min(max(p.wakeTime()-time.Now().UnixMilli(), 0), checkPeriod.Milliseconds())) * time.Millisecond
	if p.behind {
		wait = maxLinger
	}
	deliveries, err := feed.Take(ctx, wait)
	if err != nil {
		return err
	}
	if len(deliveries) > 0 {
		lag := deliveries[len(deliveries)-1].Pending
		p.Metrics.setLag(p.number, lag)
		p.behind = lag > 0
		return p.deliver(ctx, deliveries)
	}
	if p.behind {
		p.behind = false
		return nil
	}
	now := time.Now().UnixMilli() // read first, so that no event from before it can still be unread
	switch exhausted, err := feed.Exhausted(ctx); {
	case err != nil:
		return err
	case exhausted && p.wakeTime() <= now:
		return p.sweep(ctx, now-p.offset())
	case !exhausted && wait == 0:
		store.Sleep(ctx, 5*time.Millisecond)
		return nil
	}
	if _, err = p.log.Latest(ctx); err == nil {
		p.alive()
	}
	return err
}

// offset is how far the clock is behind the wall clock while no event comes.
func (p *partition) offset() int64 {
	if p.Lineage.Time == "" {
		return 0
	}
	return p.Heard - p.High + p.Lineage.Lateness
}

// wakeTime gives the time on the wall clock at which the agenda is next due, unless an event comes.
func (p *partition) wakeTime() int64 {
	due := p.next()
	switch {
	case p.Lineage.Time == "":
		return due
	case p.Lineage.Idle < 0 || due > never/2:
		return never
	}
	return max(due+p.offset(), p.Heard+p.Lineage.Idle)
}

func (p *partition) deliver(ctx context.Context, deliveries []store.Delivery) (err error) {
	if p.times, err = stamp.New(p.Lineage.TimeFormat, p.Lineage.Zone, 0, deliveries[0].Time); err != nil {
		return err
	}
	arrivals, tokens := p.arrivals[:0], make([]string, 0, len(deliveries))
	defer func() {
		clear(arrivals)
		p.arrivals = arrivals
	}()
	for i := range deliveries {
		if arrivals = append(arrivals, p.read(&deliveries[i])); arrivals[i].fault == nil && !arrivals[i].isClock {
			tokens = append(tokens, arrivals[i].key.Token)
		}
	}
	for some := range slices.Chunk(tokens, group) {
		if err := p.load(ctx, some); err != nil {
			return err
		}
	}
	for i := range arrivals {
		if err := p.arrive(ctx, &arrivals[i]); err != nil {
			return err
		}
		p.position = arrivals[i].Sequence
		if err := p.makeRoom(ctx); err != nil {
			return err
		}
	}
	return nil
}

// add puts a message in the next commit.
func (p *partition) add(m store.Message) {
	p.messages, p.size = append(p.messages, m), p.size+m.Size()
}

// makeRoom comes between steps. It commits while that still takes only one batch.
func (p *partition) makeRoom(ctx context.Context) error {
	alone := p.leaving // keys that take a message each
	if p.crowded() {
		alone = len(p.dirty)
	}
	if limit := p.Job.BatchLimit(); len(p.messages)+alone < limit-limit/16 && p.size < store.BatchBytes {
		return ctx.Err()
	}
	return p.commit(ctx)
}

func (p *partition) commit(ctx context.Context) error {
	if len(p.messages)+len(p.dirty) == 0 && p.position == p.log.Position && !p.moved {
		return nil
	}
	for _, k := range p.dirty {
		p.watch(k)
		p.save(k)
	}
	p.saveAgenda()
	p.saveJournal()
	progress, err := json.Marshal(p.progress)
	if err != nil {
		return err
	}
	began := time.Now()
	// A commit that has begun is finished, so that a hand-over does no work twice.
	if err := p.log.Commit(context.WithoutCancel(ctx), p.messages, p.position, progress); err != nil {
		return err
	}
	p.alive()
	p.committed = time.Now()
	p.Metrics.committed(p.tally, p.committed.Sub(began))
	clear(p.messages)
	clear(p.dirty)
	p.messages, p.dirty, p.leaving, p.size, p.moved, p.tally = p.messages[:0], p.dirty[:0], 0, 0, false, tally{}
	return ctx.Err()
}

var errUnrepeatable = errors.New("a step that had worked failed when it was run again; an extern must depend only on its arguments")

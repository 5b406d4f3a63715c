package stream

import (
	"fmt"
	"slices"
	"sync"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/wire"
)

// A position is a place in the one order of a run.
type position struct {
	time     int64
	sequence uint64 // 0 for a deadline
	key      string
}

func (a *position) before(b *position) bool {
	switch {
	case a.time != b.time:
		return a.time < b.time
	case a.sequence != b.sequence:
		return a.sequence < b.sequence
	}
	return a.key < b.key
}

// An entry is something that a shard has to tell.
type entry struct {
	position
	end  int // of its text in the chunk
	kind entryKind
}

type entryKind uint8

const (
	linesEntry entryKind = iota
	noteEntry
	startEntry
	expiryEntry
	failureEntry
)

// A chunk is some of a shard's entries for one round, in order.
type chunk struct {
	entries []entry
	data    []byte
	failure error
	last    bool // of the round
	outlook outlook
	_       padding
}

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// An outlook says what is pending after a round.
type outlook struct {
	round  int64
	due    int64 // nothing needs the clock before this
	timers bool
}

// A collector writes the entries of all shards in order.
type collector struct {
	shards   []*shard
	sink     *emit.Sink
	maxKeys  int
	outlooks chan outlook

	keys    int
	lines   []byte
	outlook outlook
	heads   []*head // the shards that have entries left in this round, in order of the next
}

type head struct {
	shard       *shard
	chunk       *chunk
	next, start int
}

func (h *head) entry() *entry { return &h.chunk.entries[h.next] }

func (c *collector) run() error {
	all := make([]head, len(c.shards))
	for round := int64(1); ; round++ {
		c.outlook = outlook{round: round, due: never}
		for i, sh := range c.shards {
			all[i] = head{shard: sh}
			if open, err := c.enter(&all[i]); !open || err != nil {
				return err
			}
		}
		for len(c.heads) > 0 {
			h := c.heads[0]
			if err := c.write(h); err != nil {
				return err
			}
			h.start, h.next = h.entry().end, h.next+1
			if h.next < len(h.chunk.entries) && (len(c.heads) == 1 || h.entry().before(&c.heads[1].entry().position)) {
				continue
			}
			c.heads = slices.Delete(c.heads, 0, 1)
			if open, err := c.enter(h); !open || err != nil {
				return err
			}
		}
		if err := c.flush(false); err != nil { // a commit counts on the sink having all of a round that has ended
			return err
		}
		select {
		case <-c.outlooks:
		default:
		}
		c.outlooks <- c.outlook
	}
}

// enter puts a shard among the heads, unless it has nothing more in this round. It reports whether the shard still runs.
func (c *collector) enter(h *head) (open bool, err error) {
	for h.chunk == nil || h.next == len(h.chunk.entries) {
		if used := h.chunk; used != nil {
			last, outlook := used.last, used.outlook
			clear(used.entries)
			*used = chunk{entries: used.entries[:0], data: used.data[:0]}
			if chunks.Put(used); last {
				c.outlook.due, c.outlook.timers = min(c.outlook.due, outlook.due), c.outlook.timers || outlook.timers
				return true, nil
			}
		}
		if len(h.shard.results) == 0 || len(c.lines) >= fullSize {
			if err := c.flush(len(h.shard.work) == 0); err != nil {
				return false, err
			}
		}
		h.next, h.start = 0, 0
		if h.chunk, open = <-h.shard.results; !open {
			return false, c.flush(true)
		}
	}
	at, _ := slices.BinarySearchFunc(c.heads, h, func(other, h *head) int {
		if other.entry().before(&h.entry().position) {
			return -1
		}
		return 1
	})
	c.heads = slices.Insert(c.heads, at, h)
	return true, nil
}

// flush hands the lines to the sink, and has them written at once if no more may come for a while.
func (c *collector) flush(now bool) error {
	err := c.sink.Print(c.lines)
	if c.lines = c.lines[:0]; err != nil || !now {
		return err
	}
	return c.sink.Flush()
}

func (c *collector) write(h *head) (err error) {
	e := h.entry()
	switch text := h.chunk.data[h.start:e.end]; e.kind {
	case linesEntry:
		c.lines = append(c.lines, text...)
	case noteEntry:
		err = c.flush(false)
		c.sink.Say("%s\n", text)
	case expiryEntry:
		c.keys--
	case startEntry:
		if c.keys++; c.keys > c.maxKeys {
			_ = c.flush(false) // the cause below matters more
			err = fmt.Errorf(`the key "%s" is one more than the limit of %d; forget idle keys with --expire, or allow more with --max-keys`,
				wire.Excerpt([]byte(e.key)), c.maxKeys)
		}
	case failureEntry:
		_ = c.flush(false)
		err = h.chunk.failure
	}
	return err
}

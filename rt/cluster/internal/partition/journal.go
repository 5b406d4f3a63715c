package partition

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"rizzo2go/rt/cluster/internal/store"
)

// A server takes about as long over a small message as over a large one. So while all the keys in use fit in memory, a commit
// packs those that changed into one message of the journal, and a key is written to a subject of its own only when it leaves.
//
// A message of the journal is its number and then entries. An entry is a key's token, 0 or the number of messages that are
// stored under that key's own subject, and its snapshot. That is empty if the key has left the journal. The last entry for
// a key counts, and its own subject only if it is not in the journal.
//
// When most of the journal is out of date, the keys that are in it are packed again, in a message that replaces all before it.
type journal struct {
	entries []byte // for the next commit
	live    int    // the bytes of the entries that count
	weight  int    // of what is stored
}

const (
	// pageWeight is what a message adds to the weight beyond its bytes, so that a new owner has few to read.
	pageWeight = 1 << 10
	minWeight  = 256 << 10
)

func journalSubject(job *store.Job, partition int) string { return job.State(partition) + "journal" }

// enter adds an entry for a key, with no snapshot if it leaves.
func (p *partition) enter(k *key, snapshot []byte) {
	before := len(p.entries)
	p.entries = appendText(appendInt(appendText(p.entries, k.token), int64(k.own)), snapshot)
	if p.live, k.journaled = p.live-k.journaled, 0; len(snapshot) > 0 {
		k.journaled = len(p.entries) - before
	}
	p.live += k.journaled
}

// saveJournal adds the messages for the entries, after every key that changed has had its turn.
func (p *partition) saveJournal() {
	if len(p.entries) == 0 {
		return
	}
	replaces := p.weight+len(p.entries) > 2*p.live+minWeight || p.live == 0
	if replaces {
		p.entries, p.weight, p.JournalStart = p.entries[:0], 0, p.JournalEnd
		for _, k := range p.keys {
			if k.journaled > 0 {
				p.scratch = k.appendTo(p.scratch[:0])
				p.enter(k, p.scratch)
			}
		}
	}
	for rest := p.entries; len(rest) > 0 || replaces; replaces = false {
		f := fields{rest: rest}
		for len(f.rest) > 0 && len(rest)-len(f.rest) < p.Job.MaxData-maxEntry {
			_, _, _ = f.text(), f.int(), f.text()
		}
		m := store.Message{Subject: journalSubject(p.Job, p.number), Data: append(appendInt(nil, p.JournalEnd), rest[:len(rest)-len(f.rest)]...)}
		if replaces {
			m = store.Put(m.Subject, m.Data)
		}
		p.add(m)
		rest, p.weight, p.JournalEnd = f.rest, p.weight+len(m.Data)+pageWeight, p.JournalEnd+1
	}
	if p.entries = p.entries[:0]; cap(p.entries) > store.BatchBytes {
		p.entries = nil
	}
}

// maxEntry is above the size of any entry, with the number of a message.
const maxEntry = headSize + 1<<10

// A journalEntry is one that has been read.
type journalEntry struct {
	own, size int
	snapshot  []byte
}

// A journalReader gathers the entries that count.
type journalReader struct {
	entries map[string]journalEntry
	weight  int
}

var errJournalDamaged = errors.New("a message of the journal is damaged")

// read takes the messages that accept lets through, up to a sequence number or the end.
func (r *journalReader) read(ctx context.Context, job *store.Job, partition int, end uint64, accept func(number int64) bool) error {
	*r = journalReader{entries: map[string]journalEntry{}}
	return scan(ctx, job, journalSubject(job, partition), end, func(messages []store.Stored) error {
		for _, m := range messages {
			f := fields{rest: m.Data}
			if !accept(f.int()) {
				continue
			}
			for r.weight += len(m.Data) + pageWeight; len(f.rest) > 0; {
				before := len(f.rest)
				if token, own, snapshot := string(f.text()), f.int(), f.text(); len(snapshot) == 0 {
					delete(r.entries, token)
				} else {
					r.entries[token] = journalEntry{int(min(own, maxPieces+1)), before - len(f.rest), snapshot}
				}
			}
			if f.cut {
				return errJournalDamaged
			}
		}
		return nil
	})
}

// openJournal brings the keys of the journal into memory. A replica that is behind shows by the numbers of its messages.
func (p *partition) openJournal(ctx context.Context) error {
	var r journalReader
	for next, pause := p.JournalStart, time.Millisecond; next < p.JournalEnd; pause *= 2 {
		next = p.JournalStart
		err := r.read(ctx, p.Job, p.number, p.log.Sequence(), func(number int64) bool {
			if number != next || next == p.JournalEnd {
				return false
			}
			next++
			return true
		})
		if err != nil {
			return err
		}
		if next < p.JournalEnd && (pause > store.Patience || !store.Sleep(ctx, pause)) {
			return fmt.Errorf("no replica has message %d of %s", next, journalSubject(p.Job, p.number))
		}
	}
	now := time.Now()
	p.weight = r.weight
	for token, e := range r.entries {
		s, err := parseSnapshot(bytes.Clone(e.snapshot)) // which must not hold on to its whole message
		if err != nil {                                  // it moves as it is, and is reported when it is next loaded
			p.add(store.Put(p.prefix+"key."+token, e.snapshot))
			p.enter(&key{token: token}, nil)
			continue
		}
		k := p.admit(token, now)
		k.snapshot, k.stored, k.own, k.journaled = s, true, e.own, e.size
		p.known, p.live = p.known+1, p.live+e.size
	}
	return p.commit(ctx)
}

package partition

import (
	"container/list"
	"context"
	"errors"
	"strings"
	"time"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
)

// A key is one that is in memory.
type key struct {
	snapshot
	token  string
	run    *run  // nil until it has a step to run
	broken error // why its snapshot cannot be used; that is then left as it is

	stored, dirty bool
	leaving       bool // the next commit is to take it out of the journal
	own           int  // how many messages are stored under its own subject, which may be out of date
	journaled     int  // the size of its entry in the journal, or 0
	place         *list.Element
	used          time.Time
}

func (k *key) name() subject.Key { return subject.Key{Token: k.token, Long: k.long} }

// A cache holds the keys that were used most recently.
type cache struct {
	keys   map[string]*key
	recent list.List
	known  int64 // how many of them are stored; if that is all, any other key is new
}

// maxIdle is how long an unused key stays in memory.
const maxIdle = 5 * time.Minute

func (p *partition) crowded() bool { return int64(len(p.keys)) > p.Cache.Load() }

// evict may run only while no key is being worked on. It may commit, since a key must leave the journal before it leaves memory.
func (p *partition) evict(ctx context.Context) error {
	var going []*key
	idle, limit, leaves := time.Now().Add(-maxIdle), p.Cache.Load(), false
	for at := p.recent.Back(); at != nil; at = at.Prev() {
		k := at.Value.(*key)
		if k.dirty || int64(len(p.keys)-len(going)) <= limit && k.used.After(idle) {
			break
		}
		if going = append(going, k); k.journaled > 0 {
			k.leaving, leaves = true, true
			p.mark(k)
			if err := p.makeRoom(ctx); err != nil {
				return err
			}
		}
	}
	if leaves {
		if err := p.commit(ctx); err != nil {
			return err
		}
	}
	for _, k := range going {
		p.recent.Remove(k.place)
		if delete(p.keys, k.token); k.stored {
			p.known--
		}
	}
	return nil
}

// admit adds a key that has nothing stored.
func (p *partition) admit(token string, now time.Time) *key {
	k := &key{token: strings.Clone(token), used: now, snapshot: snapshot{version: p.Lineage.Number, indexed: never, life: life{deadline: never}}}
	p.keys[k.token], k.place = k, p.recent.PushFront(k)
	return k
}

// load brings a group of keys into memory.
func (p *partition) load(ctx context.Context, tokens []string) error {
	var missing []string
	now := time.Now()
	for _, token := range tokens {
		if k := p.keys[token]; k != nil {
			k.used = now
			p.recent.MoveToFront(k.place)
		} else if p.admit(token, now); p.known != p.Keys {
			missing = append(missing, p.prefix+"key."+token)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	found, err := p.log.Latest(ctx, missing...)
	if err != nil {
		return err
	}
	for _, at := range missing {
		head, stored := found[at]
		if !stored {
			continue
		}
		k := p.keys[lastToken(at)]
		switch s, pieces, err := readSnapshot(ctx, p.log.Latest, head); {
		case errors.Is(err, errDamaged):
			p.breakKey(k, err)
		case err != nil:
			return err
		default:
			k.snapshot, k.own, k.stored = s, pieces+1, true
			p.known++
		}
	}
	return nil
}

func lastToken(subject string) string { return subject[strings.LastIndexByte(subject, '.')+1:] }

func (p *partition) breakKey(k *key, cause error) {
	k.broken = cause
	p.reject("state", k.name(), "", 0, nil, cause)
}

// get gives a key, which has usually been loaded with others.
func (p *partition) get(ctx context.Context, token string) (*key, error) {
	if k := p.keys[token]; k != nil {
		return k, nil
	}
	err := p.load(ctx, []string{token})
	return p.keys[token], err
}

// touch puts the key in the next commit, unless it is broken.
func (p *partition) touch(k *key) {
	if k.broken == nil {
		p.mark(k)
	}
}

func (p *partition) mark(k *key) {
	if k.dirty {
		return
	}
	if k.dirty, p.dirty, p.size = true, append(p.dirty, k), p.size+len(k.instance)+minSnapshot; k.leaving {
		p.leaving++
	}
}

// minSnapshot is about the least that a key adds to a commit.
const minSnapshot = 128

// save adds what is to be written for a key that has been touched.
func (p *partition) save(k *key) {
	exists := k.steps > 0 || len(k.held) > 0
	if exists && !k.stored {
		p.Keys, p.known = p.Keys+1, p.known+1
	} else if !exists && k.stored {
		p.Keys, p.known = p.Keys-1, p.known-1
	}
	p.capture(k)
	packs := exists && !k.leaving && !p.crowded() && len(k.instance) <= headSize
	if k.stored, k.dirty, k.leaving = exists, false, false; packs {
		if p.scratch = k.appendTo(p.scratch[:0]); len(p.scratch) <= headSize {
			p.enter(k, p.scratch)
			return
		}
	}
	if p.saveAlone(k); k.journaled > 0 {
		p.enter(k, nil)
	}
}

// saveAlone brings the key's own subject up to date.
func (p *partition) saveAlone(k *key) {
	at, own := p.prefix+"key."+k.token, 0
	if k.stored {
		messages := k.messages(p.Job, at)
		p.messages, own = append(p.messages, messages...), len(messages)
	} else if k.own > 0 {
		p.add(store.Remove(at))
	}
	for n := max(own-1, 0); n < k.own-1; n++ {
		p.add(store.Remove(store.Piece(at, n)))
	}
	k.own = own
}

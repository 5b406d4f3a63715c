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
	pieces        int // that are stored beside the head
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

// evict may run only while no key is being worked on.
func (c *cache) evict(limit int64) {
	idle := time.Now().Add(-maxIdle)
	for oldest := c.recent.Back(); oldest != nil; oldest = c.recent.Back() {
		k := oldest.Value.(*key)
		if k.dirty || int64(len(c.keys)) <= limit && k.used.After(idle) {
			return
		}
		c.recent.Remove(oldest)
		if delete(c.keys, k.token); k.stored {
			c.known--
		}
	}
}

// load brings a group of keys into memory.
func (p *partition) load(ctx context.Context, tokens []string) error {
	var missing []string
	now := time.Now()
	for _, token := range tokens {
		k := p.keys[token]
		if k == nil {
			k = &key{token: strings.Clone(token), snapshot: snapshot{version: p.Lineage.Number, indexed: never, life: life{deadline: never}}}
			p.keys[k.token], k.place, missing = k, p.recent.PushFront(k), append(missing, p.prefix+"key."+token)
		}
		k.used = now
		p.recent.MoveToFront(k.place)
	}
	if len(missing) == 0 || p.known == p.Keys {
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
			k.snapshot, k.pieces, k.stored = s, pieces, true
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

// touch puts the key in the next commit.
func (p *partition) touch(k *key) {
	if !k.dirty && k.broken == nil {
		k.dirty, p.dirty, p.size = true, append(p.dirty, k), p.size+len(k.instance)
	}
}

// save adds the messages for a key that has been touched.
func (p *partition) save(k *key) {
	at, pieces, exists := p.prefix+"key."+k.token, 0, k.steps > 0 || len(k.held) > 0
	if k.capture(); exists {
		messages := k.messages(p.Job, at)
		p.messages, pieces = append(p.messages, messages...), len(messages)-1
	}
	if exists && !k.stored {
		p.Keys, p.known = p.Keys+1, p.known+1
	} else if !exists && k.stored {
		p.Keys, p.known = p.Keys-1, p.known-1
		p.add(store.Remove(at))
	}
	for n := pieces; n < k.pieces; n++ {
		p.add(store.Remove(store.Piece(at, n)))
	}
	k.stored, k.pieces, k.dirty = exists, pieces, false
}

package durable

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"
)

// An Emission identifies one value of an output. A value that comes again after a crash has the same one.
type Emission struct {
	Key    string
	Step   int64
	Time   int64
	Output string
	Item   int
	// Serial tells apart even the values of two instances that one key has had.
	Serial uint64
}

// A letter is a value on its way to the subscribers of an output. The store's lock guards what changes.
type letter struct {
	Emission
	output int
	value  []byte      // JSON, so that an edited program can read it
	only   *subscriber // set if it is the present value of a Sig, which is not stored

	holders       int // subscribers that have yet to say what became of it
	taken, failed bool
}

// A subscriber's take must lead to one call of finish for each letter.
type subscriber struct {
	take      func(*letter)
	cancelled atomic.Bool
}

// An outbox holds every letter that has not been dealt with. One is in its key's lane, with subscribers, or in a box.
type outbox struct {
	owed  map[uint64]*letter
	lanes map[string]*lane // none is idle and empty
	boxes []box            // by output
}

// A lane keeps the letters of one key in order.
type lane struct {
	letters []*letter
	due     uint64 // those up to this serial number are on disk, and wanted now
	busy    bool   // some goroutine is delivering them
}

type box struct {
	subscribers []*subscriber // replaced, never changed
	heard       atomic.Bool   // there are some
	waiting     []*letter     // for the next one
}

// pileUp is the number of waiting letters at which, and at each multiple of which, the error handler is told.
const pileUp = 100_000

func (o *outbox) laneOf(key string) *lane {
	if o.lanes[key] == nil {
		o.lanes[key] = new(lane)
	}
	return o.lanes[key]
}

// deliver hands out a key's letters up to a serial number, unless another caller will. It must have no lock.
func (s *Store) deliver(key string, due uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	q := s.lanes[key]
	if q == nil {
		return
	}
	if q.due = max(q.due, due); q.busy {
		return
	}
	q.busy = true
	defer func() {
		if q.busy = false; len(q.letters) == 0 {
			delete(s.lanes, key)
		}
	}()
	for len(q.letters) > 0 && q.letters[0].Serial <= q.due && s.err == nil {
		l := q.letters[0]
		q.letters[0], q.letters = nil, q.letters[1:]
		s.handOut(l)
	}
}

// handOut gives up the lock while the subscribers run.
func (s *Store) handOut(l *letter) {
	b := &s.boxes[l.output]
	to := b.subscribers
	if l.only != nil {
		to = []*subscriber{l.only}
	}
	if l.holders, l.taken, l.failed = len(to), false, false; len(to) == 0 {
		b.waiting = append(b.waiting, l)
	}
	waiting := len(b.waiting)
	s.mu.Unlock()
	defer s.mu.Lock()
	if len(to) == 0 && waiting%pileUp == 0 {
		s.report(fmt.Errorf("rizzo: %d values of the output %s wait for a subscriber; one that does nothing would discard them", waiting, l.Output))
	}
	for _, sub := range to {
		if sub.cancelled.Load() {
			s.finish(l, false, nil)
		} else {
			sub.take(l)
		}
	}
}

// finish takes what one subscriber made of a letter. That is done with if one took it and none failed. It must have no lock.
func (s *Store) finish(l *letter, taken bool, failure error) {
	s.mu.Lock()
	b, again := &s.boxes[l.output], false
	l.holders, l.taken, l.failed = l.holders-1, l.taken || taken, l.failed || failure != nil
	switch {
	case l.holders > 0 || l.only != nil:
	case l.taken && !l.failed:
		s.forget(l)
	default:
		b.waiting, again = append(b.waiting, l), !l.failed && len(b.subscribers) > 0
	}
	s.mu.Unlock()
	if failure != nil && s.identity.Keyed {
		failure = fmt.Errorf("key %q: %w", l.Key, failure)
	}
	if s.report(failure); again {
		s.offer(l.output, nil)
	}
}

// offer delivers the waiting letters of an output, oldest first. Under the same lock it calls first, unless that is nil.
func (s *Store) offer(output int, first func()) {
	s.mu.Lock()
	if first != nil {
		first()
	}
	b, byKey := &s.boxes[output], map[string][]*letter{}
	waiting := b.waiting
	b.waiting = nil
	slices.SortFunc(waiting, func(a, b *letter) int { return cmp.Compare(a.Serial, b.Serial) })
	for _, l := range waiting {
		byKey[l.Key] = append(byKey[l.Key], l)
	}
	for key, letters := range byKey {
		q := s.laneOf(key)
		q.letters = append(letters, q.letters...)
	}
	s.mu.Unlock()
	for _, l := range waiting {
		s.deliver(l.Key, l.Serial)
	}
}

// subscribe adds a subscriber, and gives it the letters that wait. With present, it also gets the value of a Sig from each
// instance that has no letter of it on the way.
func (s *Store) subscribe(output int, present bool, take func(*letter)) (cancel func()) {
	sub, b := &subscriber{take: take}, &s.boxes[output]
	present = present && s.program.Outputs[output].initial
	var since uint64
	coming := map[string]bool{}
	s.offer(output, func() {
		b.subscribers, since = append(slices.Clip(b.subscribers), sub), s.serial
		if b.heard.Store(true); !present {
			return
		}
		for _, l := range s.owed {
			coming[l.Key] = coming[l.Key] || l.output == output && l.holders == 0
		}
	})
	if present {
		s.greet(sub, output, func(k *keeper) bool { return !coming[k.key] && (k.told == nil || k.told[output] <= since) })
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		sub.cancelled.Store(true)
		b.subscribers = slices.DeleteFunc(slices.Clone(b.subscribers), func(other *subscriber) bool { return other == sub })
		b.heard.Store(len(b.subscribers) > 0)
	}
}

func (s *Store) greet(sub *subscriber, output int, wanted func(*keeper) bool) {
	var keys []string
	s.each(func(k *keeper) {
		if !wanted(k) {
			return
		}
		letters := k.letters(output)
		for _, l := range letters {
			l.only = sub
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		q := s.laneOf(k.key)
		q.letters, keys = append(letters, q.letters...), append(keys, k.key)
	})
	for _, key := range keys {
		s.deliver(key, 0)
	}
}

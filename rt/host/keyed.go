package host

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"rizzo2go/rt"
)

// ErrTooManyKeys is wrapped by the error for an event that would start a key past the limit.
var ErrTooManyKeys = errors.New("rizzo: too many keys")

// A Keyed runs one instance of a program for each key, all on one clock. All its methods but Start are safe for
// concurrent use. It must not be copied.
type Keyed[K comparable] struct {
	options
	state   func() rt.State
	program Program
	epoch   time.Time                          // when Time.now was 0
	keepers func(K, *Instance) (Keeper, error) // nil unless it can be saved

	audience audience
	seed     maphash.Seed
	shards   [64]shard[K]
	count    atomic.Int64 // of members that have not stopped

	closing sync.Once
	closed  atomic.Bool
	cause   error         // set before closed
	done    chan struct{} // closed once every member has stopped
}

// A shard is part of the table. Its lock comes after any member's.
type shard[K comparable] struct {
	mu      sync.Mutex
	members map[K]*member[K]
	_       [48]byte // fills a cache line
}

// Start prepares a zero Keyed.
func (k *Keyed[K]) Start(state func() rt.State, p Program, opts ...Option) {
	k.options, k.state, k.program = collect(opts), state, p
	k.epoch, k.seed, k.done = k.clock.Now(), maphash.MakeSeed(), make(chan struct{})
}

func (k *Keyed[K]) shard(key K) *shard[K] {
	return &k.shards[maphash.Comparable(k.seed, key)%uint64(len(k.shards))]
}

func (k *Keyed[K]) find(key K) *member[K] {
	s := k.shard(key)
	s.mu.Lock()
	m := s.members[key]
	s.mu.Unlock()
	return m
}

// members holds no lock while it yields.
func (k *Keyed[K]) members(yield func(*member[K]) bool) {
	var some []*member[K]
	for i := range k.shards {
		s := &k.shards[i]
		s.mu.Lock()
		some = slices.AppendSeq(some[:0], maps.Values(s.members))
		s.mu.Unlock()
		for _, m := range some {
			if !yield(m) {
				return
			}
		}
	}
}

// SendKey runs one step of a key's instance, which it starts if there is none, and then the callbacks.
func SendKey[K comparable, A any](k *Keyed[K], key K, input func(*rt.Machine) *rt.Chan[A], v A) error {
	m := k.find(key)
	if m != nil {
		m.mu.Lock()
		if m.detours&^timed == 0 && m.calls.size < maxBacklog && (m.alarm == nil || m.alarm.arrive(&m.machine)) {
			if rt.Send(&m.machine, input(&m.machine), v); m.alarm != nil && m.alarm.moved(&m.machine) {
				m.alarm.set(&m.Instance)
			}
			return m.blame(m.release(nil))
		}
	}
	return k.event(key, m, func(machine *rt.Machine) { rt.Send(machine, input(machine), v) })
}

// event calls step on a running instance of the key. It is given the key's member, locked, or nil.
func (k *Keyed[K]) event(key K, m *member[K], step func(*rt.Machine)) error {
	for {
		if m != nil && m.err == nil {
			// These errors belong to the timers, and would have gone to the handler had the clock been prompt.
			if err := m.prepare(); err != nil {
				m.report(m.release(err))
				m.mu.Lock()
				continue
			}
		}
		switch {
		case m != nil && m.err == nil:
			return m.blame(m.release(m.answer(step)))
		case m != nil && (m.gone || !m.attended()):
			m.report(m.release(nil))
		default:
			if next, err := k.admit(key, m); err != nil {
				return err
			} else if next != nil {
				return next.blame(next.release(next.begin(step)))
			}
		}
		if m = k.find(key); m != nil {
			m.mu.Lock()
		}
	}
}

// admit puts a new member in the table and gives it locked, or gives nil if another caller was first. If old is not nil,
// it has stopped but is still running callbacks, and admit unlocks it.
func (k *Keyed[K]) admit(key K, old *member[K]) (*member[K], error) {
	if old != nil {
		defer old.mu.Unlock()
	}
	s := k.shard(key)
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case k.closed.Load():
		return nil, k.cause
	case key != key: //nolint:gocritic,staticcheck // a NaN could never be found again
		return nil, Refuse("a key", fmt.Errorf("%v is not equal to itself", key))
	case s.members[key] != old:
		return nil, nil
	case !k.reserve():
		return nil, fmt.Errorf("%w: %q would be one more than the limit of %d; see WithMaxKeys and WithExpiry",
			ErrTooManyKeys, fmt.Sprint(key), k.maxKeys)
	}
	m := k.newMember(key)
	m.mu.Lock() // nobody else has it yet, so this cannot wait
	if old != nil {
		old.gone, old.successor, m.courier = true, m, returning
	}
	s.put(m)
	return m, nil
}

func (s *shard[K]) put(m *member[K]) {
	if s.members == nil {
		s.members = map[K]*member[K]{}
	}
	s.members[m.key] = m
}

func (k *Keyed[K]) reserve() bool {
	for {
		n := k.count.Load()
		if k.maxKeys > 0 && n >= int64(k.maxKeys) {
			return false
		}
		if k.count.CompareAndSwap(n, n+1) {
			return true
		}
	}
}

// OnKeys is Output.On for the instances of all keys, present and future.
func OnKeys[K comparable, A any](k *Keyed[K], o *Output[A], f func(K, A)) (cancel func()) {
	return k.listen(&keyedCaller[K, A]{Output: o, callback: f})
}

// UpdatesOfKeys is Output.Updates for the instances of all keys, present and future.
func UpdatesOfKeys[K comparable, A any](ctx context.Context, k *Keyed[K], o *Output[A]) iter.Seq2[K, A] {
	q := &collector[K, A]{Output: o, ready: newBell(), keyOf: keyOf[K]}
	return q.drain(ctx, k.done, k.listen(q))
}

func (k *Keyed[K]) listen(l listener) (cancel func()) {
	cancel = k.audience.add(l)
	for m := range k.members {
		m.mu.Lock()
		m.welcome()
		m.report(m.release(nil))
	}
	return cancel
}

// Inspect calls f under the lock of a key's instance, and reports whether there is one.
func (k *Keyed[K]) Inspect(key K, f func(*Instance)) bool {
	m := k.find(key)
	if m == nil {
		return false
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.err == nil {
		f(&m.Instance)
	}
	return m.err == nil
}

// Has reports whether a key has an instance.
func (k *Keyed[K]) Has(key K) bool { return k.Inspect(key, func(*Instance) {}) }

// Len counts the keys that have an instance.
func (k *Keyed[K]) Len() int { return int(k.count.Load()) }

// Keys yields the keys that have an instance, in no order. One that starts or ends meanwhile may be left out.
func (k *Keyed[K]) Keys() iter.Seq[K] {
	return func(yield func(K) bool) {
		k.members(func(m *member[K]) bool { return m.Err() != nil || yield(m.key) })
	}
}

// Forget stops a key's instance, and reports whether there was one. Its waiting callbacks still run.
func (k *Keyed[K]) Forget(key K) bool {
	m := k.find(key)
	if m == nil {
		return false
	}
	m.mu.Lock()
	running := m.err == nil
	m.stop(ErrClosed)
	m.report(m.release(nil))
	return running
}

// Close stops every instance, and discards the callbacks that have not started.
func (k *Keyed[K]) Close() { k.Stop(ErrClosed) }

// Stop is Close, with the error that later events get.
func (k *Keyed[K]) Stop(cause error) {
	k.closing.Do(func() {
		k.cause = cause
		k.closed.Store(true)
		for i := range k.shards {
			s := &k.shards[i]
			s.mu.Lock()
			members := s.members
			s.members = nil
			s.mu.Unlock()
			for _, m := range members {
				m.close()
			}
		}
		close(k.done)
	})
}

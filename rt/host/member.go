package host

import (
	"fmt"
	"strings"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
)

// A member is the instance of one key.
//
// One that has stopped stays in the table until its callbacks have run. If the key starts again before that, the new
// member's callbacks wait as if somebody were running them, and the old member's courier then does. So a key's callbacks
// are in order even across instances.
type member[K comparable] struct {
	// These lie beside the lock, since with many keys a step's cost is the memory that it must fetch.
	ownAlarm alarm
	ownCalls [1]call

	Instance
	follower
	key   K
	keyed *Keyed[K]

	gone      bool // it is out of the table
	successor *member[K]
}

func (k *Keyed[K]) newMember(key K) *member[K] {
	m := &member[K]{keyed: k, key: key}
	m.follower = follower{in: &m.Instance, audience: &k.audience}
	m.owner, m.onError, m.calls.rest.ring = m, k.onError, m.ownCalls[:]
	if text, ok := any(&m.key).(*string); ok {
		*text = strings.Clone(*text) // it may be a small part of a large request
	}
	return m
}

// keyOf gives the key of a member's instance.
func keyOf[K comparable](in *Instance) K { return in.owner.(*member[K]).key }

// begin starts the instance at the present time, and runs its first step at the same time.
func (m *member[K]) begin(step func(*rt.Machine)) error {
	k := m.keyed
	if m.makeAlarm(); m.alarm != nil {
		m.alarm.lastEvent = m.alarm.now()
		m.machine.SetTime(m.alarm.lastEvent)
	}
	if k.keepers != nil {
		var err error
		if m.keeper, err = k.keepers(m.key, &m.Instance); err != nil {
			m.stop(err)
			return err
		}
	}
	if err := m.start(k.state(), k.program); err != nil {
		return err
	}
	m.welcome()
	return m.answer(step)
}

func (m *member[K]) makeAlarm() {
	if k := m.keyed; k.program.Timed || k.expiry > 0 {
		m.alarm, m.ownAlarm = &m.ownAlarm, *newAlarm(k.clock, k.epoch)
		if k.expiry > 0 {
			m.alarm.expiry = int64((k.expiry-1)/time.Millisecond) + 1
		}
	}
}

func (m *member[K]) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("key %q: %w", fmt.Sprint(m.key), err)
}

func (m *member[K]) stopped() {
	m.keyed.count.Add(-1)
	m.calls.push((*farewell[K])(m))
}

func (m *member[K]) close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.stop(ErrClosed)
	m.gone, m.calls = true, backlog{}
}

// A farewell is the last call of a member.
type farewell[K comparable] member[K]

func (m *farewell[K]) run(*Instance) {
	if !m.gone {
		s := m.keyed.shard(m.key)
		s.mu.Lock()
		delete(s.members, m.key)
		s.mu.Unlock()
	}
	next := m.successor
	m.gone, m.successor = true, nil
	m.mu.Unlock()
	if next != nil {
		next.mu.Lock()
		next.courier = absent
		next.notify()
		next.report(next.release(nil))
	}
}

func (m *farewell[K]) panicked(recovered any) *foreign.Error {
	return callbackPanicked(m.onError, Origin{Name: "an error"}, recovered) // nothing else in run can panic
}

package host

import (
	"slices"

	"rizzo2go/rt"
)

// An anchor is the part of a Signal that does not depend on its type, and is its rt.Hook. Go compiles the rest again for
// each type of a program's API, so that is kept small, and from being inlined into the wrapper that Go adds to each method.
type anchor struct {
	subs   []*subscriber
	in     *Instance
	node   *rt.Node // nil once it is collected
	signal interface{ freeze() }
	origin Origin
}

// A subscriber is the same part of a subscription.
type subscriber struct {
	values interface{ take() }
	ready  bell // wakes the loop, if it feeds one
	active bool
	latest bool // the loop reads the signal itself, whenever stale is set
	stale  bool
}

// live needs the lock.
func (a *anchor) live() bool { return a.node != nil && a.in.err == nil }

func (a *anchor) lockedLive() bool {
	a.in.mu.Lock()
	defer a.in.mu.Unlock()
	return a.live()
}

func (a *anchor) subscribe(sub *subscriber) (cancel func()) {
	a.in.Inspect(func(m *rt.Machine) {
		if sub.active = a.live(); sub.active {
			a.subs = append(a.subs, sub)
			a.node.Trace(m, rt.Keep)
			m.Attach(&a.node.Source, a)
		}
	})
	return func() {
		a.in.Inspect(func(m *rt.Machine) {
			if sub.active {
				i := slices.Index(a.subs, sub)
				sub.active, a.subs = false, slices.Delete(a.subs, i, i+1)
				if a.node.Trace(m, rt.Drop); len(a.subs) == 0 {
					m.Mute(&a.node.Source)
				}
			}
		})
	}
}

// Updated gives each subscriber a copy of its own, now, since by the time it runs the parts may have been collected.
func (a *anchor) Updated() {
	for _, sub := range a.subs {
		if sub.latest {
			sub.stale = true
		} else {
			sub.values.take()
		}
		if sub.ready != nil {
			sub.ready.ring()
		}
	}
}

func (a *anchor) Dropped() {
	a.signal.freeze()
	a.node = nil
}

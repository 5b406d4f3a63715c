package durable

import (
	"cmp"
	"sync"

	"rizzo2go/rt/host"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/state"
)

// A keeper is the host.Keeper of one instance, whose lock guards it.
type keeper struct {
	store            *Store
	in               *host.Instance
	key              string
	steps, lastEvent int64
	gone             bool

	changed bool      // since the last Save
	drafts  []*letter // the same
	serial  uint64    // of its latest letter
	told    []uint64  // the same for each output, if any is a Sig

	// What Unsettled has to give.
	ticket folder.Ticket
	due    uint64
	err    error
}

func (k *keeper) Stepped(event bool) {
	s := k.store
	if k.changed = true; event {
		k.steps, k.lastEvent = k.steps+1, s.now()
	}
	k.draft(s.folder != nil)
}

// draft writes the letters of the latest step: all of them, or those that have a subscriber.
func (k *keeper) draft(all bool) {
	m := k.in.Machine()
	for i := range k.store.program.Outputs {
		if o := &k.store.program.Outputs[i]; m.Ticked(o.source(m)) && (all || k.store.boxes[i].heard.Load()) {
			k.drafts = append(k.drafts, k.letters(i)...)
		}
	}
}

// letters gives the present values of an output.
func (k *keeper) letters(output int) (letters []*letter) {
	o := &k.store.program.Outputs[output]
	for item, value := range o.encode(k.in) {
		id := Emission{Key: k.key, Step: k.steps, Time: k.in.Machine().Now(), Output: o.origin.Name, Item: item}
		letters = append(letters, &letter{Emission: id, output: output, value: value})
	}
	return letters
}

func (k *keeper) appendState(b []byte) []byte {
	return state.Append(b, k.in.Machine(), *k.in.Channels())
}

func (k *keeper) stored(instance []byte) folder.Instance {
	return folder.Instance{Key: k.key, Steps: k.steps, LastEvent: k.lastEvent, State: instance}
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

func (k *keeper) Save() {
	switch {
	case k.changed && k.store.folder != nil:
		buffer := buffers.Get().(*[]byte)
		*buffer = k.appendState((*buffer)[:0])
		k.commit(func(c *folder.Changes) { c.Put(k.stored(*buffer)) })
		buffers.Put(buffer)
	case len(k.drafts) > 0:
		k.commit(nil)
	}
	k.changed = false
}

// Stopped forgets a key for good, unless the whole store is stopping. A lone instance stays as it was last saved.
func (k *keeper) Stopped() {
	s := k.store
	if k.gone = true; s.identity.Keyed {
		k.commit(func(c *folder.Changes) { c.Remove(k.key) })
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.keepers, k.key)
}

// commit posts the drafts, and submits them with a change to the instance.
func (k *keeper) commit(change func(*folder.Changes)) {
	s, drafts := k.store, k.drafts
	k.drafts = nil
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		if !k.gone {
			k.err = cmp.Or(k.err, s.err)
		}
		return
	}
	for _, l := range drafts {
		k.number(l)
		s.laneOf(k.key).letters = append(s.laneOf(k.key).letters, l)
	}
	if s.lanes[k.key] != nil { // which may have letters that the key's previous instance left
		k.due = s.serial
	}
	if s.folder != nil {
		for _, l := range drafts {
			s.scratch.PutEvent(l.encode())
		}
		change(&s.scratch)
		k.ticket = s.submit()
	}
}

// number needs the store's lock too.
func (k *keeper) number(l *letter) {
	s := k.store
	s.serial++
	l.Serial, k.serial, s.owed[s.serial] = s.serial, s.serial, l
	if s.program.Outputs[l.output].initial {
		if k.told == nil {
			k.told = make([]uint64, len(s.boxes))
		}
		k.told[l.output] = l.Serial
	}
}

func (k *keeper) Unsettled() (wait func() error, deliver func()) {
	s, ticket, due, err := k.store, k.ticket, k.due, k.err
	k.ticket, k.due, k.err = 0, 0, nil
	if err != nil {
		return func() error { return err }, nil
	}
	if ticket != 0 {
		wait = func() error { return s.wait(ticket) }
	}
	if due != 0 {
		deliver = func() { s.deliver(k.key, due) }
	}
	return wait, deliver
}

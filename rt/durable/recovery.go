package durable

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
	"rizzo2go/rt/host"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/state"
)

// An UpgradeError says that a program would lose part of the stored state, and that nothing has been changed.
type UpgradeError struct {
	// Kept, Lost and Fresh name top-level values. One that has changed is both lost and fresh.
	Kept, Lost, Fresh []string
	// Undelivered counts the values that wait for a subscriber, of outputs that the program no longer has.
	Undelivered int
}

func (e *UpgradeError) Error() string {
	lists := (&state.Plan{Kept: e.Kept, Lost: e.Lost, Fresh: e.Fresh}).String()
	if e.Undelivered > 0 {
		lists += fmt.Sprintf("\n  values of its former outputs that no subscriber has had: %d", e.Undelivered)
	}
	return "this program would lose part of it\n" + lists + "\nnothing has been changed; the option WithUpgrade accepts the loss"
}

// A recovery brings a store from its source to the present. Nothing else can reach the store or its instances until resume,
// and nothing is written until all of them have been restored.
type recovery struct {
	*Store
	from      Source
	catalogue *state.Catalogue
	adopt     func(key string) (in *host.Instance, resume func(host.Keeper, int64))
	isKey     func(string) bool

	plan            *state.Plan // nil if nothing was stored
	replace, backUp bool
	instances       []recovered
	changes         folder.Changes
	notes           []error
}

type recovered struct {
	*keeper
	resume func(host.Keeper, int64)
}

func (r *recovery) run() (err error) {
	var stored *folder.Contents
	if !r.fresh {
		if r.folder, stored, err = r.from.read(); err != nil {
			return err
		}
	}
	if stored == nil {
		err = r.begin()
	} else if err = r.load(stored); err != nil {
		err = fmt.Errorf("cannot go on from %s: %w", r.from.name, err)
	}
	if err == nil {
		r.post()
		err = r.write()
	}
	if err != nil && r.folder != nil {
		_ = r.folder.Close() // it could only repeat the error
	}
	return err
}

// guard gives the failure of an extern in f.
func guard(f func() error) (err error) {
	defer func() {
		cause := recover()
		if failure, ok := cause.(*foreign.Error); ok {
			err = failure
		} else if cause != nil {
			panic(cause)
		}
	}()
	return f()
}

func (r *recovery) add(stored folder.Instance) *keeper {
	in, resume := r.adopt(stored.Key)
	k := &keeper{store: r.Store, in: in, key: stored.Key, steps: stored.Steps, lastEvent: stored.LastEvent, changed: r.replace}
	r.instances = append(r.instances, recovered{k, resume})
	return k
}

func (r *recovery) begin() error {
	if r.replace = true; r.identity.Keyed {
		return nil
	}
	k := r.add(folder.Instance{})
	return guard(func() error {
		k.in.Machine().Start(r.program.State())
		k.Stepped(false)
		return nil
	})
}

func (r *recovery) load(c *folder.Contents) error {
	switch {
	case c.Host != folder.GoAPI:
		return fmt.Errorf("it was saved by %s, and only that can go on from it", c.Host)
	case c.Keyed && !r.identity.Keyed:
		return errors.New("it has keys, so it needs OpenKeyed or RestoreKeyed")
	case !c.Keyed && r.identity.Keyed:
		return errors.New("it has no keys, so it needs Open or Restore")
	case !c.Keyed && len(c.Instances) != 1:
		return errDamaged
	case c.Cut:
		r.notes = append(r.notes, fmt.Errorf("rizzo: the last commit of %s was cut short, so it goes on from the one before", r.from.name))
	}
	at, err := decodePosition(c.Position)
	if err != nil {
		return err
	}
	r.goOnFrom(at)
	if err := r.compare(c); err != nil {
		return err
	}
	slices.SortFunc(c.Instances, func(a, b folder.Instance) int { return cmp.Compare(a.Key, b.Key) })
	now := r.now()
	for _, stored := range c.Instances {
		if err := r.checkKey(stored.Key); err != nil {
			return err
		}
		if err := r.restore(stored, now); err != nil {
			return r.blame(stored.Key, err)
		}
	}
	return nil
}

func (r *recovery) checkKey(text string) error {
	if !r.isKey(text) {
		return fmt.Errorf("it has the key %q, which is not of this type", text)
	}
	return nil
}

func (r *recovery) blame(key string, err error) error {
	if r.identity.Keyed {
		return fmt.Errorf("key %q: %w", key, err)
	}
	return err
}

// compare makes the plan, and takes over the letters.
func (r *recovery) compare(c *folder.Contents) (err error) {
	old, undelivered := r.catalogue, 0
	if r.replace = !bytes.Equal(c.Catalogue, r.identity.Catalogue); r.replace {
		if old, err = state.ParseCatalogue(c.Catalogue); err != nil {
			return err
		}
	}
	for _, e := range c.Events {
		l, ok := decodeLetter(e)
		if !ok || l.Serial > r.serial {
			return errDamaged
		}
		if err := r.checkKey(l.Key); err != nil {
			return err
		}
		if l.output = slices.IndexFunc(r.program.Outputs, func(o Output) bool { return o.origin.Name == l.Output }); l.output < 0 {
			undelivered, r.replace = undelivered+1, true
			continue
		}
		if err := r.program.Outputs[l.output].fits(l.value); err != nil && old != r.catalogue {
			return r.blame(l.Key, fmt.Errorf("a value of the output %s has not been delivered, and does not fit its new type; "+
				"let the old program deliver it: %w", l.Output, err))
		}
		r.owed[l.Serial], r.boxes[l.output].waiting = l, append(r.boxes[l.output].waiting, l)
	}
	r.plan = state.Compare(old, r.catalogue)
	if r.backUp = len(r.plan.Lost) > 0 && len(c.Instances) > 0 || undelivered > 0; r.backUp && !r.settings.Upgrade {
		return &UpgradeError{r.plan.Kept, r.plan.Lost, r.plan.Fresh, undelivered}
	}
	return nil
}

// restore rebuilds an instance, and fires its deadlines up to now.
func (r *recovery) restore(stored folder.Instance, now int64) error {
	k := r.add(stored)
	m := k.in.Machine()
	if r.program.Host.Timed {
		m.SetTime(r.clock) // for the values that start afresh
	}
	if err := guard(func() error {
		restored, err := state.Restore(m, r.program.State().(state.Program), r.plan, stored.State, func(_ int, channel any, number int64) {
			k.in.Renumber(reflect.ValueOf(channel).Elem().FieldByName("Source").Addr().Interface().(*rt.Source), number)
		})
		*k.in.Channels() = restored.Numbers
		return err
	}); err != nil {
		return err
	}
	k.draft(true)
	err := guard(func() error {
		for deadline, ok := m.Deadline(); ok && deadline <= now; deadline, ok = m.Deadline() {
			m.Fire()
			k.changed = true
			k.draft(true)
		}
		return nil
	})
	if !r.identity.Keyed {
		return err
	}
	if err != nil { // as when it is running, one key's failure does not stop the others
		r.notes = append(r.notes, r.blame(k.key, err))
	}
	_, pending := m.Deadline()
	k.gone = err != nil || !pending && r.settings.Expiry > 0 && time.Duration(now-k.lastEvent)*time.Millisecond >= r.settings.Expiry
	return nil
}

// post numbers the letters of all instances in order of time, and leaves them for the first subscribers.
func (r *recovery) post() {
	type draft struct {
		*letter
		by *keeper
	}
	var drafts []draft
	for _, k := range r.instances {
		for _, l := range k.drafts {
			drafts = append(drafts, draft{l, k.keeper})
		}
		k.drafts = nil
	}
	slices.SortStableFunc(drafts, func(a, b draft) int { return cmp.Compare(a.Time, b.Time) })
	for _, d := range drafts {
		d.by.number(d.letter)
		if r.boxes[d.output].waiting = append(r.boxes[d.output].waiting, d.letter); !r.replace {
			r.changes.PutEvent(d.encode())
		}
	}
}

func (r *recovery) write() error {
	if r.folder == nil {
		return nil
	}
	var buffer []byte
	for _, k := range r.instances {
		if k.gone {
			r.changes.Remove(k.key)
		} else if k.changed {
			buffer = k.appendState(buffer[:0])
			r.changes.Put(k.stored(buffer))
		}
	}
	if !r.replace {
		// Even an empty commit syncs what the last process wrote, before any letter of it is delivered.
		return r.folder.Commit(r.here(), &r.changes)
	}
	for _, l := range r.owed {
		r.changes.PutEvent(l.encode())
	}
	if r.backUp {
		if _, err := r.folder.Backup(); err != nil {
			return err
		}
	}
	return r.folder.Replace(r.identity, r.here(), &r.changes)
}

// resume lets the instances run.
func (r *recovery) resume() {
	for _, k := range r.instances {
		if k.changed = false; !k.gone {
			k.resume(r.admit(k.keeper), k.lastEvent)
		}
	}
	for _, note := range r.notes {
		r.report(note)
	}
}

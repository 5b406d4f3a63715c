package host

import (
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
)

// This file has what package durable needs of an instance, so that a program which cannot save links none of that.

// A Keeper follows the steps of one instance. Its methods are called under the instance's lock.
type Keeper interface {
	// Stepped is called after the start, each deadline and each event.
	Stepped(event bool)
	// Save is called after one or more complete steps, before the lock is given up.
	Save()
	// Stopped is called once.
	Stopped()
	// Unsettled gives what is left to do about the calls since the last, without the lock: to wait for the disk, and then to
	// deliver outputs. Either may be nil.
	Unsettled() (wait func() error, deliver func())
}

// Settings are what some options come to.
type Settings struct {
	Clock   Clock
	OnError func(error) // or nil
	Expiry  time.Duration
	Upgrade bool
}

// SettingsOf applies the options to the defaults.
func SettingsOf(opts []Option) Settings {
	o := collect(opts)
	return Settings{o.clock, o.onError, o.expiry, o.upgrade}
}

// Resume takes the place of Start, for an instance whose machine has been started by hand. Time.now was 0 at epoch.
func (in *Instance) Resume(p Program, s Settings, epoch time.Time, k Keeper) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.onError = s.OnError; p.Timed {
		in.alarm = newAlarm(s.Clock, epoch)
	}
	in.resume(p, k)
}

func (in *Instance) resume(p Program, k Keeper) {
	in.keeper = k
	if in.setDetours(p); in.alarm != nil {
		in.alarm.set(in)
	}
}

// Keep gives each instance that starts from now on a keeper, and moves the epoch. It must come straight after Start.
func (k *Keyed[K]) Keep(epoch time.Time, keepers func(K, *Instance) (Keeper, error)) {
	k.epoch, k.keepers = epoch, keepers
}

// Adopt gives an instance for a key that has none, whose machine the caller starts by hand. It joins the others when
// resume is called, even past the limit on keys.
func (k *Keyed[K]) Adopt(key K) (in *Instance, resume func(keeper Keeper, lastEvent int64)) {
	m := k.newMember(key)
	return &m.Instance, func(keeper Keeper, lastEvent int64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		s := k.shard(key)
		s.mu.Lock()
		defer s.mu.Unlock()
		if k.closed.Load() { // an earlier key's timer has met a full disk
			return
		}
		k.count.Add(1)
		s.put(m)
		m.makeAlarm()
		m.ownAlarm.lastEvent = lastEvent
		m.resume(k.program, keeper)
	}
}

// Done gives a channel that is closed once all keys have been stopped.
func (k *Keyed[K]) Done() <-chan struct{} { return k.done }

// Err gives the reason why all keys have been stopped, or nil.
func (k *Keyed[K]) Err() error {
	if k.closed.Load() {
		return k.cause
	}
	return nil
}

// Stop stops the instance, unless it has stopped, with the error that later events get.
func (in *Instance) Stop(cause error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.stop(cause)
}

// Channels points to the count of numbers that channels have been given. It needs the lock.
func (in *Instance) Channels() *int64 { return &in.channels }

// Renumber gives a restored channel the number that it had.
func (in *Instance) Renumber(c *rt.Source, number int64) { in.machine.Attach(c, channelNumber(number)) }

// A channelNumber is the hook of a restored channel until that has a handle.
type channelNumber int64

func (channelNumber) Updated()        {}
func (channelNumber) Dropped()        {}
func (n channelNumber) Number() int64 { return int64(n) }

func (in *Instance) stepped(event bool) {
	if in.keeper != nil {
		in.keeper.Stepped(event)
	}
}

// answer is guard for the step of an event.
func (in *Instance) answer(f func(*rt.Machine)) error {
	if in.keeper == nil {
		return in.guard(f)
	}
	return in.guard(func(m *rt.Machine) {
		f(m)
		in.keeper.Stepped(true)
	})
}

// settle waits for the disk, and lets others step meanwhile, so that they share the next commit.
func (in *Instance) settle() (err error) {
	wait, deliver := in.keeper.Unsettled()
	if wait != nil {
		in.mu.Unlock()
		err = wait()
		in.mu.Lock()
	}
	if err == nil && deliver != nil {
		in.calls.push(errand(deliver))
	}
	return err
}

// An errand is a keeper's turn among the callbacks.
type errand func()

func (e errand) run(in *Instance) {
	in.mu.Unlock()
	e()
}

func (e errand) panicked(recovered any) *foreign.Error {
	return foreign.Panicked("", "the error handler", recovered) // the keeper deals with those of subscribers
}

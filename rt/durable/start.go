package durable

import (
	"fmt"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/state"
)

// ErrInUse is wrapped by the error for a folder that is open already.
var ErrInUse = folder.ErrInUse

// disk is replaced by tests.
var disk = folder.System

// A Source is where a store's state comes from.
type Source struct {
	name string // for errors
	read func() (*folder.Folder, *folder.Contents, error)
}

// Nothing is the source of New.
func Nothing() Source { return Source{} }

// Folder is the source of Open.
func Folder(dir string) Source {
	return Source{"the state in " + dir, func() (*folder.Folder, *folder.Contents, error) { return folder.Open(disk, dir) }}
}

// Snapshot is the source of Restore.
func Snapshot(data []byte) Source {
	return Source{"the snapshot", func() (*folder.Folder, *folder.Contents, error) {
		c, err := folder.ReadImage(data)
		if err != nil {
			err = fmt.Errorf("the snapshot %w", err)
		}
		return nil, c, err
	}}
}

// Start takes the place of in.Start. After an error the instance is of no use.
func Start(in *host.Instance, p Program, from Source, opts []host.Option) (*Store, error) {
	r, err := start(in, p, from, opts)
	if err != nil {
		return nil, err
	}
	return r.Store, nil
}

func start(in *host.Instance, p Program, from Source, opts []host.Option) (*recovery, error) {
	r := newRecovery(p, from, opts, false)
	r.stop = func(cause error) error {
		in.Stop(cause)
		return in.Close()
	}
	r.adopt = func(string) (*host.Instance, func(host.Keeper, int64)) {
		return in, func(k host.Keeper, _ int64) { in.Resume(p.Host, r.settings, r.zero, k) }
	}
	r.isKey = func(text string) bool { return text == "" }
	if err := r.run(); err != nil {
		return nil, err
	}
	r.resume()
	return r, nil
}

// StartKeyed takes the place of k.Start. From Nothing, it cannot fail.
func StartKeyed[K comparable](k *host.Keyed[K], p Program, from Source, opts []host.Option) (*Store, error) {
	k.Start(p.State, p.Host, opts...)
	r := newRecovery(p, from, opts, true)
	s := r.Store
	s.stop = func(cause error) error {
		k.Stop(cause)
		return nil
	}
	r.adopt = func(text string) (*host.Instance, func(host.Keeper, int64)) {
		return k.Adopt(keyOf[K](Emission{Key: text}))
	}
	r.isKey = func(text string) bool {
		_, ok := parseKey[K](text)
		return ok
	}
	if err := r.run(); err != nil {
		return nil, err
	}
	k.Keep(s.zero, func(key K, in *host.Instance) (host.Keeper, error) {
		text, err := keyText(key)
		if err != nil {
			return nil, host.Refuse("a key", err)
		}
		return s.admit(&keeper{store: s, in: in, key: text}), nil
	})
	r.resume()
	return s, nil
}

func (s *Store) admit(k *keeper) *keeper {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keepers[k.key] = k
	return k
}

func newRecovery(p Program, from Source, opts []host.Option, keyed bool) *recovery {
	catalogue := p.State().(state.Program).Catalogue()
	s := &Store{
		program: p, settings: host.SettingsOf(opts), fresh: from.read == nil, keepers: map[string]*keeper{},
		identity: folder.Identity{Catalogue: catalogue.Bytes(), Host: folder.GoAPI, Keyed: keyed},
		outbox:   outbox{owed: map[uint64]*letter{}, lanes: map[string]*lane{}, boxes: make([]box, len(p.Outputs))},
	}
	s.zero = s.settings.Clock.Now()
	_, s.manual = s.settings.Clock.(*host.ManualClock)
	s.epoch = s.zero.UnixMilli()
	return &recovery{Store: s, from: from, catalogue: catalogue}
}

// goOnFrom sets the time by how long the clock says that nothing ran. The time never goes back.
func (s *Store) goOnFrom(stored position) {
	now := s.epoch
	if stored.manual != s.manual {
		stored.manual, stored.epoch = s.manual, now-stored.clock
	}
	s.position = stored
	s.zero = s.zero.Add(-time.Duration(min(max(stored.clock, now-stored.epoch), maxClock)) * time.Millisecond)
}

// Carry starts the instance of a page: from a snapshot of any version of the program, or afresh if that is nil. It gives the
// function that takes the next snapshot, and the top-level values that could not be kept.
func Carry(in *host.Instance, p host.Program, newState func() rt.State, snapshot []byte, opts ...host.Option) (
	save func() ([]byte, error), lost []string, err error,
) {
	from := Nothing()
	if snapshot != nil {
		from = Snapshot(snapshot)
	}
	r, err := start(in, Program{Host: p, State: newState}, from, append(opts, host.WithUpgrade()))
	if err != nil {
		return nil, nil, err
	}
	if r.plan != nil {
		lost = r.plan.Lost
	}
	return r.Snapshot, lost, nil
}

package durable

import (
	"cmp"
	"errors"
	"log"
	"sync"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
	"rizzo2go/rt/internal/folder"
)

// A Program holds what a Store must know about the generated code.
type Program struct {
	Host    host.Program
	State   func() rt.State // gives a state.Program
	Outputs []Output
}

// A Store looks after one instance, or all those of a host.Keyed. It is safe for concurrent use.
type Store struct {
	program  Program
	settings host.Settings
	identity folder.Identity
	folder   *folder.Folder // or nil
	fresh    bool           // it started from nothing, so it has no past to tell subscribers of
	zero     time.Time      // when Time.now was 0, going by this run's clock
	stop     func(cause error) error

	mu sync.Mutex
	position
	err     error // why nothing more is written
	keepers map[string]*keeper
	outbox
	scratch folder.Changes
	unsaved folder.Ticket // of the latest removal of a letter, which nobody waits for
	flush   *time.Timer   // not nil while it is pending
}

// flushAfter is how long the removal of a letter may wait to share a commit. A crash in that time repeats the letter.
const flushAfter = 50 * time.Millisecond

func (s *Store) now() int64 { return s.settings.Clock.Now().Sub(s.zero).Milliseconds() }

// report deals with an error that no caller can be given. It must have no lock.
func (s *Store) report(err error) {
	switch {
	case err == nil:
	case s.settings.OnError != nil:
		s.settings.OnError(err)
	default:
		log.Print(err)
	}
}

// here needs the lock.
func (s *Store) here() folder.Position {
	s.clock = max(s.clock, s.now())
	return s.encode()
}

// submit queues the scratch changes as one commit. It needs the lock.
func (s *Store) submit() folder.Ticket {
	defer s.scratch.Reset()
	return s.folder.Submit(s.here(), &s.scratch)
}

// wait stops everything if a commit fails, since memory is then ahead of the disk. It must have no lock.
func (s *Store) wait(t folder.Ticket) error {
	err := s.folder.Wait(t)
	if err != nil {
		s.mu.Lock()
		s.err = cmp.Or(s.err, err)
		s.mu.Unlock()
		_ = s.stop(err) // Close gives an extern's failure
	}
	return err
}

// forget removes a letter that has been dealt with. It needs the lock.
func (s *Store) forget(l *letter) {
	if s.err != nil { // the subscriber may have failed to send its answer
		return
	}
	if delete(s.owed, l.Serial); s.folder == nil {
		return
	}
	s.scratch.RemoveEvent(l.Serial)
	if s.unsaved = s.submit(); s.flush == nil {
		s.flush = time.AfterFunc(flushAfter, func() {
			s.mu.Lock()
			t, running := s.unsaved, s.err == nil
			s.flush = nil
			s.mu.Unlock()
			if running {
				s.report(s.wait(t))
			}
		})
	}
}

// Close stops the instances and lets go of the folder. It gives the failure of an extern or of the disk, if there was one.
func (s *Store) Close() error {
	s.mu.Lock()
	if s.err == nil && s.folder != nil && s.program.Host.Timed {
		s.submit() // for a clock that will not know how far it had got
	}
	if s.err = cmp.Or(s.err, host.ErrClosed); s.flush != nil {
		s.flush.Stop()
	}
	s.mu.Unlock()
	err := s.stop(host.ErrClosed)
	if s.folder != nil {
		err = cmp.Or(s.folder.Close(), err)
	}
	return err
}

// each calls f under the lock of each instance. It must have no lock.
func (s *Store) each(f func(*keeper)) {
	s.mu.Lock()
	keepers := make([]*keeper, 0, len(s.keepers))
	for _, k := range s.keepers {
		keepers = append(keepers, k)
	}
	s.mu.Unlock()
	for _, k := range keepers {
		k.in.Inspect(func(*rt.Machine) {
			if !k.gone {
				f(k)
			}
		})
	}
}

// Snapshot gives a state file. Each instance is taken between two of its steps, with the letters that it had written by then.
func (s *Store) Snapshot() ([]byte, error) {
	var changes folder.Changes
	var buffer []byte
	s.mu.Lock()
	before, written := s.serial, map[string]uint64{}
	s.mu.Unlock()
	s.each(func(k *keeper) {
		buffer = k.appendState(buffer[:0])
		if changes.Put(k.stored(buffer)); k.serial > before {
			written[k.key] = k.serial
		}
	})
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return nil, s.err
	}
	if !s.identity.Keyed && len(buffer) == 0 {
		return nil, errors.New("rizzo: an instance that has stopped has no snapshot")
	}
	for _, l := range s.owed {
		if l.Serial <= max(before, written[l.Key]) {
			changes.PutEvent(l.encode())
		}
	}
	return folder.Image(s.identity, s.here(), &changes), nil
}

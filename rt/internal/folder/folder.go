package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"sync"
)

// A Folder is open for writing, and locked. It is safe for concurrent use.
type Folder struct {
	lock io.Closer

	mu              sync.Mutex
	turn            sync.Cond // signalled when a writer has finished
	writing         bool      // some goroutine owns the writer
	queued, spare   Changes   // with room for a frame in front
	submitted, done Ticket
	err             error
	writer
}

// A Ticket stands for a commit that has been submitted.
type Ticket uint64

var errClosed = errors.New("the folder of saved state has been closed")

// Open locks a folder, which it makes if need be, and reads it. The contents are nil if nothing has been stored yet, and
// then Replace must come before any commit.
func Open(disk Disk, dir string) (f *Folder, c *Contents, err error) {
	f = &Folder{writer: writer{disk: disk, dir: dir}}
	f.turn.L = &f.mu
	if c, err = f.open(); err != nil {
		return nil, nil, fmt.Errorf("cannot open the state in %s: %w", dir, err)
	}
	return f, c, nil
}

func (f *Folder) open() (c *Contents, err error) {
	// Look first, so as to leave no lock among somebody else's files.
	if _, err = latest(f.disk, f.dir); errors.Is(err, fs.ErrNotExist) {
		err = makeDirs(f.disk, filepath.Clean(f.dir))
	}
	if err != nil {
		return nil, err
	}
	if f.lock, err = f.disk.Lock(filepath.Join(f.dir, lockName)); err != nil {
		return nil, err
	}
	var l log
	if f.generation, l, c, err = load(f.disk, f.dir); err != nil {
		f.lock.Close()
		return nil, err
	}
	f.end, f.sum = l.end, l.sum
	f.resetSizes(len(l.live))
	for _, entry := range l.live {
		f.count(entry)
	}
	return c, nil
}

func makeDirs(disk Disk, dir string) error {
	parent := filepath.Dir(dir)
	err := disk.MakeDir(dir)
	if errors.Is(err, fs.ErrNotExist) && parent != dir {
		if err = makeDirs(disk, parent); err == nil {
			err = disk.MakeDir(dir)
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

// Submit queues an atomic commit, and does not wait. Commits take effect in the order of their calls. It copies its
// arguments. Nothing is written until somebody calls Wait or Close.
func (f *Folder) Submit(at Position, changes ...*Changes) Ticket {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.submitted++; f.err == nil {
		if f.queued.Size() == 0 {
			f.queued.entries = append(f.queued.entries, make([]byte, frameSize)...)
		}
		f.queued.putCommit(at, changes)
	}
	return f.submitted
}

// Wait returns nil once a commit, and so every earlier one, is on disk. All that are queued share one write and one sync.
// After an error, the commit may or may not be found when the folder is next opened.
func (f *Folder) Wait(t Ticket) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for f.done < t {
		switch {
		case f.writing:
			f.turn.Wait()
		case f.err != nil:
			return f.err
		default:
			f.writeQueued()
		}
	}
	return nil
}

// Abandon makes the folder fail, so that what has been submitted and not waited for is never written.
func (f *Folder) Abandon(cause error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.err = cmp.Or(f.err, cause)
}

// Commit is Submit and Wait.
func (f *Folder) Commit(at Position, changes ...*Changes) error {
	return f.Wait(f.Submit(at, changes...))
}

func (f *Folder) writeQueued() {
	group, last := f.queued, f.submitted
	f.queued, f.spare = f.spare, Changes{}
	if f.write(func() error { return f.append(group.entries) }); f.err != nil {
		return
	}
	if f.done = last; cap(group.entries) <= slack { // a large buffer is not worth keeping
		f.spare.entries = group.entries[:0]
	}
	if f.wasteful() {
		f.write(f.compact)
	}
}

// write does some work on the disk, with the mutex released.
func (f *Folder) write(work func() error) {
	f.writing = true
	f.mu.Unlock()
	err := work()
	f.mu.Lock()
	if f.writing = false; err != nil {
		f.err = fmt.Errorf("cannot save the state in %s: %w", f.dir, err)
	}
	f.turn.Broadcast()
}

// settle waits until nothing is queued or being written.
func (f *Folder) settle() {
	for f.writing || f.done < f.submitted && f.err == nil {
		if f.writing {
			f.turn.Wait()
		} else {
			f.writeQueued()
		}
	}
}

// Replace atomically makes the changes all that the folder holds, under a new identity.
func (f *Folder) Replace(id Identity, at Position, changes ...*Changes) error {
	base := Changes{make([]byte, headerSize+frameSize)}
	base.putIdentity(id)
	base.putCommit(at, changes)
	return f.alone(func() error {
		f.resetSizes(0)
		f.count(base.entries[headerSize+frameSize:])
		return f.rebase(base.entries)
	})
}

// Backup copies the state into a folder inside this one, and gives its path. That can be opened as any other can.
func (f *Folder) Backup() (dir string, err error) {
	err = f.alone(func() (err error) {
		dir, err = f.backup()
		return err
	})
	return dir, err
}

func (f *Folder) alone(work func() error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.settle(); f.err == nil {
		f.write(work)
	}
	return f.err
}

// Close writes what is queued, and lets go of the lock. It gives the folder's failure, if it has had one.
func (f *Folder) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.settle(); f.err == nil && f.file != nil {
		if err := f.file.Sync(); err != nil { // for the latest seal
			f.err = fmt.Errorf("cannot save the state in %s: %w", f.dir, err)
		}
	}
	if f.lock == nil {
		return nil
	}
	err := cmp.Or(f.err, f.closeFile(), f.lock.Close())
	f.err, f.lock = errClosed, nil
	return err
}

package faulty

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync"

	"rizzo2go/rt/internal/folder"
)

// ErrFull is the error of an operation that was made to fail.
var ErrFull = errors.New("no space left on device")

const sector = 512

// A Disk is a folder.Disk. The zero Disk holds only the folder ".".
type Disk struct {
	// FailAt is the number, from 1, of the change that fails. A write that fails is half done.
	FailAt int
	// Dies makes all later changes fail too, with no effect, as if the process had gone.
	Dies bool
	// BeforeSync, if not nil, is called at each sync of a file.
	BeforeSync func()

	mu             sync.Mutex
	changes, syncs int
	written        int64
	names, durable map[string]*node
	locked         map[string]bool
}

type node struct {
	disk         *Disk
	isDir        bool
	data, synced []byte
}

// Counts gives how many changes have been tried, how many of them were syncs of files, and the bytes written.
func (d *Disk) Counts() (changes, syncs int, written int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.changes, d.syncs, d.written
}

// Restart gives the disk as the next process finds it.
func (d *Disk) Restart() *Disk {
	d.mu.Lock()
	defer d.mu.Unlock()
	next, copies := &Disk{}, map[*node]*node{}
	clone := func(names map[string]*node) map[string]*node {
		cloned := map[string]*node{}
		for path, n := range names {
			if copies[n] == nil {
				copies[n] = &node{next, n.isDir, slices.Clone(n.data), slices.Clone(n.synced)}
			}
			cloned[path] = copies[n]
		}
		return cloned
	}
	next.names, next.durable, next.locked = clone(d.names), clone(d.durable), map[string]bool{}
	return next
}

// PowerCut gives the disk with all that was not synced lost. With a source of chance, some of its names and sectors stay.
func (d *Disk) PowerCut(chance *rand.Rand) *Disk {
	next := d.Restart()
	lucky := func() bool { return chance != nil && chance.IntN(2) == 0 }
	paths := slices.Concat(slices.Collect(maps.Keys(next.names)), slices.Collect(maps.Keys(next.durable)))
	kept := map[string]*node{}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		n := next.durable[path]
		if lucky() {
			n = next.names[path]
		}
		if parent := filepath.Dir(path); n == nil || parent != "." && kept[parent] == nil {
			continue
		}
		data := slices.Clone(n.synced)
		if lucky() {
			data = resized(data, len(n.data))
		}
		for at := 0; at < min(len(data), len(n.data)); at += sector {
			if lucky() {
				copy(data[at:], n.data[at:min(at+sector, len(n.data))])
			}
		}
		kept[path] = &node{next, n.isDir, data, slices.Clone(data)}
	}
	next.names, next.durable = kept, maps.Clone(kept)
	return next
}

func resized(data []byte, size int) []byte {
	return append(data[:min(size, len(data))], make([]byte, max(0, size-len(data)))...)
}

// change counts an operation, and does it unless it is to fail.
func (d *Disk) change(do func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.names == nil {
		d.names, d.durable, d.locked = map[string]*node{}, map[string]*node{}, map[string]bool{}
	}
	if d.changes++; d.changes == d.FailAt || d.Dies && d.FailAt > 0 && d.changes > d.FailAt {
		return ErrFull
	}
	return do()
}

func (d *Disk) hasDir(path string) bool {
	return path == "." || d.names[path] != nil && d.names[path].isDir
}

func (d *Disk) create(path string, isDir bool) error {
	switch {
	case !d.hasDir(filepath.Dir(path)):
		return fs.ErrNotExist
	case d.names[path] == nil:
		d.names[path] = &node{disk: d, isDir: isDir}
	case isDir:
		return fs.ErrExist
	}
	return nil
}

// MakeDir implements folder.Disk.
func (d *Disk) MakeDir(path string) error {
	return d.change(func() error { return d.create(path, true) })
}

// List implements folder.Disk.
func (d *Disk) List(dir string) (names []string, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.hasDir(dir) {
		return nil, fs.ErrNotExist
	}
	for path := range d.names {
		if filepath.Dir(path) == dir {
			names = append(names, filepath.Base(path))
		}
	}
	slices.Sort(names)
	return names, nil
}

// Read implements folder.Disk.
func (d *Disk) Read(path string) ([]byte, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.names[path] == nil {
		return nil, fs.ErrNotExist
	}
	return slices.Clone(d.names[path].data), nil
}

// Open implements folder.Disk.
func (d *Disk) Open(path string) (file folder.File, err error) {
	err = d.change(func() error {
		err := d.create(path, false)
		file = d.names[path]
		return err
	})
	return file, err
}

// Rename implements folder.Disk.
func (d *Disk) Rename(from, to string) error {
	return d.change(func() error {
		d.names[to] = d.names[from]
		delete(d.names, from)
		return nil
	})
}

// Remove implements folder.Disk.
func (d *Disk) Remove(path string) error {
	return d.change(func() error {
		delete(d.names, path)
		return nil
	})
}

// SyncDir implements folder.Disk.
func (d *Disk) SyncDir(dir string) error {
	return d.change(func() error {
		maps.DeleteFunc(d.durable, func(path string, _ *node) bool { return filepath.Dir(path) == dir })
		for path, n := range d.names {
			if filepath.Dir(path) == dir {
				d.durable[path] = n
			}
		}
		return nil
	})
}

// Lock implements folder.Disk.
func (d *Disk) Lock(path string) (io.Closer, error) {
	return lock{d, path}, d.change(func() error {
		if d.locked[path] {
			return folder.ErrInUse
		}
		d.locked[path] = true
		return d.create(path, false)
	})
}

type lock struct {
	disk *Disk
	path string
}

func (l lock) Close() error {
	l.disk.mu.Lock()
	defer l.disk.mu.Unlock()
	delete(l.disk.locked, l.path)
	return nil
}

func (n *node) Close() error { return nil }

func (n *node) ReadAt(b []byte, at int64) (int, error) {
	n.disk.mu.Lock()
	defer n.disk.mu.Unlock()
	return bytes.NewReader(n.data).ReadAt(b, at)
}

func (n *node) WriteAt(b []byte, at int64) (count int, err error) {
	d := n.disk
	err = d.change(func() error { return nil })
	d.mu.Lock()
	defer d.mu.Unlock()
	if count = len(b); err != nil {
		if count /= 2; d.changes > d.FailAt || int(at)+len(b) <= len(n.data) { // overwriting a sector is atomic
			return 0, err
		}
	}
	n.data = resized(n.data, max(len(n.data), int(at)+count))
	d.written += int64(copy(n.data[at:], b[:count]))
	return count, err
}

func (n *node) Truncate(size int64) error {
	return n.disk.change(func() error {
		n.data = resized(n.data, int(size))
		return nil
	})
}

func (n *node) Sync() error {
	if n.disk.BeforeSync != nil {
		n.disk.BeforeSync()
	}
	return n.disk.change(func() error {
		n.synced = append(n.synced[:0], n.data...)
		n.disk.syncs++
		return nil
	})
}

package folder

import (
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"io/fs"
	"path/filepath"
	"strconv"
)

// slack is how far a file may outgrow twice its live entries, so that a small state is seldom rewritten.
const slack = 256 << 10

// A writer is the file that counts.
type writer struct {
	disk       Disk
	dir        string
	generation uint64
	file       File // nil until it is first appended to
	end        int64
	sum        uint32

	// The sizes of the live entries go by a hash of their names. A collision can only put a compaction forward.
	sizes    map[uint64]int
	seed     maphash.Seed
	liveSize int64
}

func (w *writer) path() string { return filepath.Join(w.dir, fileName(w.generation)) }

func (w *writer) resetSizes(room int) {
	w.sizes, w.seed, w.liveSize = make(map[uint64]int, room), maphash.MakeSeed(), 0
}

func (w *writer) count(entries []byte) {
	_ = eachEntry(entries, func(name, value, entry []byte) { // they are our own, or have been read before
		hash := maphash.Bytes(w.seed, name)
		if w.liveSize -= int64(w.sizes[hash]); len(value) == 0 {
			delete(w.sizes, hash)
		} else {
			w.sizes[hash], w.liveSize = len(entry), w.liveSize+int64(len(entry))
		}
	})
}

func (w *writer) wasteful() bool { return w.end > 2*w.liveSize+slack }

// append adds a commit, which has room for its frame.
func (w *writer) append(commit []byte) error {
	if w.file == nil {
		if err := w.reopen(); err != nil {
			return err
		}
	}
	sum, s := frame(commit, w.sum), seal{w.end, w.end + int64(len(commit))}
	if _, err := w.file.WriteAt(commit, w.end); err != nil {
		return err
	}
	if err := w.seal(s); err != nil {
		return err
	}
	w.end, w.sum = s.end, sum
	w.count(commit[frameSize:])
	return nil
}

// seal syncs the file, and then says so in its header. That is synced with the next commit.
func (w *writer) seal(s seal) error {
	if err := w.file.Sync(); err != nil {
		return err
	}
	_, err := w.file.WriteAt(s.header(), 0)
	return err
}

// reopen drops a torn write, and makes durable whatever else the previous owner left.
func (w *writer) reopen() error {
	if w.generation == 0 {
		return errors.New("internal error: a commit came before the folder's identity")
	}
	file, err := w.disk.Open(w.path())
	if err != nil {
		return err
	}
	w.file = file
	if err := file.Truncate(w.end); err != nil {
		return err
	}
	if err := w.seal(seal{w.end, w.end}); err != nil {
		return err
	}
	if err := file.Sync(); err != nil { // a seal that reaches beyond a cut must not be there to cover the next commit
		return err
	}
	if err := w.disk.SyncDir(w.dir); err != nil {
		return err
	}
	w.sweep()
	return nil
}

func (w *writer) closeFile() (err error) {
	if w.file != nil {
		err, w.file = w.file.Close(), nil
	}
	return err
}

// compact reads the file back, which also keeps damage from getting a fresh checksum.
func (w *writer) compact() error {
	data, err := w.disk.Read(w.path())
	if err != nil {
		return err
	}
	l, err := readLog(data, len(w.sizes))
	if err == nil && l.end != w.end {
		err = errors.New("has been changed by something else")
	}
	if err != nil {
		return fmt.Errorf("%s %w", w.path(), err)
	}
	base := make([]byte, headerSize+frameSize, int64(headerSize+frameSize)+w.liveSize)
	for _, entry := range l.live {
		base = append(base, entry...)
	}
	return w.rebase(base)
}

// rebase starts the next file. The base has room for a header and a frame. The sizes stay as they are.
func (w *writer) rebase(base []byte) error {
	end := int64(len(base))
	copy(base, seal{end, end}.header())
	sum := frame(base[headerSize:], 0)
	if err := w.closeFile(); err != nil {
		return err
	}
	if err := w.publish(w.dir, w.generation+1, base); err != nil {
		return err
	}
	w.generation, w.end, w.sum = w.generation+1, end, sum
	w.sweep()
	return nil
}

// publish gives a file its name once it is whole and on disk.
func (w *writer) publish(dir string, generation uint64, data []byte) error {
	if generation == 1 {
		if err := w.syncPathTo(dir); err != nil {
			return err
		}
	}
	draft := filepath.Join(dir, draftName)
	file, err := w.disk.Open(draft)
	if err != nil {
		return err
	}
	if err = file.Truncate(0); err == nil {
		_, err = file.WriteAt(data, 0)
	}
	if err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = w.disk.Rename(draft, filepath.Join(dir, fileName(generation)))
	}
	if err != nil {
		_ = w.disk.Remove(draft) // the disk may be full
		return err
	}
	return w.disk.SyncDir(dir)
}

// syncPathTo makes a new folder durable. It may have been made by a run that died, with any of those above it.
func (w *writer) syncPathTo(dir string) error {
	for dir = filepath.Clean(dir); filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if err := w.disk.SyncDir(filepath.Dir(dir)); err != nil && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	return nil
}

// sweep removes the files that no longer count. One that cannot go yet, as on Windows while it is read, goes next time.
func (w *writer) sweep() {
	names, _ := w.disk.List(w.dir)
	for _, name := range names {
		if n := generationOf(name); n > 0 && n < w.generation || name == draftName {
			_ = w.disk.Remove(filepath.Join(w.dir, name))
		}
	}
}

func (w *writer) backup() (dir string, err error) {
	data, err := w.disk.Read(w.path())
	if err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		dir = filepath.Join(w.dir, backupPrefix+strconv.Itoa(n))
		if err := makeDirs(w.disk, dir); err != nil {
			return "", err
		}
		used, err := latest(w.disk, dir)
		if err != nil {
			return "", fmt.Errorf("%s: %w", dir, err)
		}
		// An upgrade that was cut short may have left this very copy, which need not be durable yet.
		earlier, _ := w.disk.Read(filepath.Join(dir, fileName(1)))
		if used == 0 || used == 1 && len(earlier) == len(data) && bytes.Equal(earlier[headerSize:], data[headerSize:]) {
			return dir, w.publish(dir, 1, data)
		}
	}
}

package keep

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path/filepath"
	"strconv"

	"rizzo2go/rt/internal/folder"
)

// A spool is the start of a commit's results, where those are too many to go in the commit itself. There are two files
// for that, so that one can fill while the other is printed.
type spool struct {
	index int // 0 or 1
	size  int64
	sum   uint32
}

func (k *keeper) spoolPath(index int) string {
	return filepath.Join(k.dir, folder.ResultsPrefix+strconv.Itoa(index))
}

func (k *keeper) cannotSave(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot save the state in %s: %w", k.dir, err)
}

// overflow adds to the results of the next commit.
func (k *keeper) overflow(lines []byte) error {
	s := &k.filling
	if k.spools[s.index] == nil {
		file, err := k.disk.Open(k.spoolPath(s.index))
		if err != nil {
			return k.cannotSave(err)
		}
		k.spools[s.index] = file
		if err := k.disk.SyncDir(k.dir); err != nil {
			return k.cannotSave(err)
		}
	}
	_, err := k.spools[s.index].WriteAt(lines, s.size)
	s.size, s.sum = s.size+int64(len(lines)), crc32.Update(s.sum, crc32.IEEETable, lines)
	return k.cannotSave(err)
}

func (k *keeper) syncSpool() error {
	if k.spooled.size == 0 {
		return nil
	}
	return k.cannotSave(k.spools[k.spooled.index].Sync())
}

// print writes the results of the latest commit.
func (k *keeper) print() error {
	if s := k.spooled; s.size > 0 {
		if _, err := io.CopyBuffer(k.sink, io.NewSectionReader(k.spools[s.index], 0, s.size), make([]byte, 256<<10)); err != nil {
			return err
		}
	}
	_, err := k.sink.Write(k.unprinted)
	k.spooled, k.unprinted = spool{}, k.unprinted[:0]
	return err
}

// unspool fetches the results that the last run had saved, and may not have printed.
func (k *keeper) unspool(cut bool) error {
	s := k.spooled
	if s.size == 0 {
		return nil
	}
	k.spooled, k.filling.index = spool{}, 1-s.index
	lines, err := k.disk.Read(k.spoolPath(s.index))
	lines = lines[:min(s.size, int64(len(lines)))]
	switch {
	case int64(len(lines)) == s.size && crc32.ChecksumIEEE(lines) == s.sum:
		k.unprinted = append(lines, k.unprinted...)
	case errors.Is(err, fs.ErrNotExist) || err == nil && cut:
		// It is given up only once it has been printed, so this state is a copy, or has lost the commit that said so.
		k.unprinted, k.notes = nil, append(k.notes, fmt.Sprintf("%s is gone, so its results are taken to have been printed", k.spoolPath(s.index)))
		for _, o := range k.outputs {
			o.open = false
		}
	case err == nil:
		return fmt.Errorf("%s is damaged; nothing has been changed, and to go on without the results in it, remove it", k.spoolPath(s.index))
	default:
		return err
	}
	return nil
}

// closeSpools also removes them if nothing waits to be printed.
func (k *keeper) closeSpools() {
	for i, file := range k.spools {
		if file != nil {
			file.Close()
		}
		if k.spools[i] = nil; k.printedAll {
			_ = k.disk.Remove(k.spoolPath(i)) // it may never have been needed
		}
	}
}

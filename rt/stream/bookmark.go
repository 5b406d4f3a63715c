package stream

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
)

// A bookmark is a source's part in --state.
type bookmark struct {
	name   saving.FileName // with no Path if the source cannot be read again
	known  []saving.File   // all that earlier runs have read
	sequel *saving.Habits  // of the input that a new file goes on from, if that is plain

	// The source's goroutine sets from before its first batch, and end before it ends.
	from *saving.File
	end  saving.Mark

	// The rest belongs to the sequencer.
	adopted bool
	reached saving.Mark
	jumps   saving.Jumps
	saved   int64  // the offset in the folder
	number  uint64 // of its entry there, or 0
}

// stillness is how long a file that ends in the middle of a line must have been left alone for that line to count.
const stillness = 500 * time.Millisecond

// placeBookmarks tells each source what earlier runs have read.
func (s *sequencer) placeBookmarks(stored *saving.Stored) error {
	repeats := map[saving.FileName]int{}
	for _, src := range s.sources {
		b := &bookmark{known: stored.Files}
		if src.bookmark = b; src.path != "" && !src.cfg.Live {
			path, err := filepath.Abs(src.path)
			if err != nil {
				return err
			}
			if b.name.Path = path; src.cfg.Input >= 0 && len(s.reading.Inputs) > 1 {
				b.name.Input = s.reading.Inputs[src.cfg.Input].Name
			}
			repeats[b.name]++
			b.name.Name, b.name.Repeat = src.cfg.Name, repeats[b.name]-1
		}
		s.live = s.live || b.name.Path == ""
		if high := stored.High; high >= 0 {
			src.cfg.Times.Near = func() (int64, bool) { return high, true }
		}
		if len(s.sources) == 1 {
			habits := stored.Habits
			b.sequel, src.jumps.Jumps = &habits, stored.Jumps
		}
	}
	return nil
}

// sameInput allows for an upgrade that gives a program a second input, after which arguments must name theirs.
func sameInput(a, b saving.FileName) bool {
	return a.Input == b.Input || a.Input == "" || b.Input == ""
}

func (b *bookmark) isNamed(f saving.File) bool {
	return sameInput(f.FileName, b.name) && (f.Path == b.name.Path || f.Name == b.name.Name)
}

// resume gives the reader of a file, at the point to which earlier runs have read it under any name.
func (r *reading) resume(file *os.File) (*record.Reader, error) {
	b, cfg := r.bookmark, r.cfg
	cfg.Growing = func() bool { return isGrowing(file, r.bytesRead.Load()) }
	var failure error
	fromStart := func() *record.Reader {
		_, err := file.Seek(0, 0)
		failure = errors.Join(failure, err)
		r.bytesRead.Store(0)
		return record.NewReader(r, cfg)
	}
	var own *saving.File
	for i, f := range b.known {
		if b.isNamed(f) && f.Repeat == b.name.Repeat {
			own = &b.known[i]
		}
	}
	if reader := fromStart(); own != nil && reader.Resume(own.Mark) {
		b.from = own
		return reader, failure
	}
	others := slices.DeleteFunc(slices.Clone(b.known), func(f saving.File) bool { return b.isNamed(f) || !sameInput(f.FileName, b.name) })
	if len(others) > 0 {
		others = fromStart().Holds(others)
	}
	for _, f := range others {
		if reader := fromStart(); hasMoved(f, file, cfg) && reader.Resume(f.Mark) {
			b.from = &f
			r.remark(fmt.Sprintf("this was read as %s, so it goes on from where that was left", f.Name))
			return reader, failure
		}
	}
	reader := fromStart()
	if reader.Follow(b.habits()) && own != nil {
		r.remark("this is not what was read under its name before, so it is read from its start")
	}
	return reader, failure
}

func (b *bookmark) habits() saving.Habits {
	if b.sequel == nil {
		return saving.Habits{}
	}
	return *b.sequel
}

// hasMoved tells a file that was renamed from a new one that happens to start as another does.
func hasMoved(f saving.File, now *os.File, cfg record.Config) bool {
	oldInfo, err := os.Stat(f.Path)
	info, _ := now.Stat()
	if err != nil || !isRegular(oldInfo) || os.SameFile(oldInfo, info) {
		return true
	}
	old, err := os.Open(f.Path)
	if err != nil {
		return true
	}
	defer old.Close()
	return !record.NewReader(old, cfg).Resume(f.Mark)
}

// isGrowing reports whether a file that has been read to its end is still being written.
func isGrowing(file *os.File, read int64) bool {
	info, err := file.Stat()
	if err == nil && info.Size() == read {
		time.Sleep(min(stillness, time.Until(info.ModTime().Add(stillness))))
		info, err = file.Stat()
	}
	return err == nil && info.Size() > read
}

// remark says something of the whole file, before its records.
func (r *reading) remark(note string) {
	r.filling.items = append(r.filling.items, item{fault: &record.Fault{File: r.cfg.Name, Cause: note, Mild: true}})
	r.filling.marks = append(r.filling.marks, saving.Mark{Habits: r.bookmark.habits()})
	if from := r.bookmark.from; from != nil {
		r.filling.marks[0] = from.Mark
	}
}

// adopt takes over from the earlier run, once the source's goroutine has found which that was.
func (src *source) adopt() {
	b := src.bookmark
	if b.adopted = true; b.from != nil {
		src.jumps.Jumps, b.jumps, b.reached = b.from.Jumps, b.from.Jumps, b.from.Mark
		if b.from.FileName == b.name {
			b.saved = b.from.Offset
		}
	}
}

// goesOn reports whether an earlier run has read some of a source that has ended.
func (src *source) goesOn() bool { return src.bookmark != nil && src.bookmark.from != nil }

// pass moves the bookmark over the head.
func (src *source) pass() {
	src.bookmark.reached, src.bookmark.jumps = src.pending[0].marks[src.next], src.jumps.Jumps
}

// maxFiles is how many files a folder remembers beside those that the present run names.
const maxFiles = 1000

// saveBookmarks puts the files that have been read further in the batch.
func (s *sequencer) saveBookmarks() {
	for _, src := range s.sources {
		b := src.bookmark
		if src.ended && len(src.pending) == 0 && b.end.Offset > b.reached.Offset {
			b.reached = b.end
		}
		if b.reached.Offset == b.saved {
			continue
		}
		if b.number == 0 {
			if s.latestFile++; b.from != nil {
				s.batch.RemoveFile(b.from.Number)
			}
			b.number = s.latestFile
		}
		b.saved = b.reached.Offset
		s.batch.PutFile(saving.File{Number: b.number, FileName: b.name, Mark: b.reached, Jumps: b.jumps})
	}
}

// forgetOldFiles keeps the folder from growing with the history. It is for a run that has read all its files.
func (s *sequencer) forgetOldFiles() {
	inUse := map[uint64]bool{}
	for _, src := range s.sources {
		if from := src.bookmark.from; from != nil {
			inUse[from.Number] = true
		}
	}
	old := slices.DeleteFunc(slices.Clone(s.sources[0].bookmark.known), func(f saving.File) bool { return inUse[f.Number] })
	for _, f := range old[:max(0, len(old)-maxFiles)] {
		s.batch.RemoveFile(f.Number)
	}
}

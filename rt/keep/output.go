package keep

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"

	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/saving"
)

// An output is somewhere that runs have written: --out, --record, or standard output, which has no name.
type output struct {
	name, path string // as it was given, and in full
	header     string // of the table that it holds
	size       int64  // at the latest commit
	sum        uint32 // of the last tailSize bytes before that
	open       bool   // its run has not ended, so whatever follows is not part of the state's history
}

const (
	tailSize = 4096
	// maxOutputs is how many a folder remembers.
	maxOutputs = 16
)

// A written is an output of this run that is a regular file.
type written struct {
	*output
	file *os.File
}

func tailSum(file *os.File, size int64) (uint32, error) {
	tail := make([]byte, min(size, tailSize))
	_, err := file.ReadAt(tail, size-int64(len(tail)))
	return crc32.ChecksumIEEE(tail), err
}

// settle puts the file on disk, and notes how far it goes.
func (w *written) settle(last bool) error {
	info, err := w.file.Stat()
	if err == nil && (info.Size() != w.size || !w.open) {
		err = w.file.Sync()
	}
	if err == nil {
		w.size, w.open = info.Size(), !last
		w.sum, err = tailSum(w.file, w.size)
	}
	if err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

// remember puts an output first among those that are known, and reports whether it was already.
func (k *keeper) remember(name string) (o *output, known bool) {
	o = &output{name: name}
	if name != "" {
		o.path, _ = filepath.Abs(name) // the name will do
	}
	i := slices.IndexFunc(k.outputs, func(old *output) bool { return old.name == name || old.path == o.path && o.path != "" })
	if i >= 0 {
		old := k.outputs[i]
		old.name, old.path = o.name, o.path
		o, k.outputs = old, slices.Delete(k.outputs, i, i+1)
	}
	k.outputs = slices.Insert(k.outputs[:min(len(k.outputs), maxOutputs-1)], 0, o)
	return o, i >= 0
}

// openOutputs gives the sink its files, and all that must be printed before the first step.
func (k *keeper) openOutputs(start saving.Start) error {
	for _, name := range []string{start.Out, start.Record} {
		beside, _ := os.Stat(filepath.Dir(name))
		if own, _ := os.Stat(k.dir); name != "" && name != "-" && os.SameFile(beside, own) {
			return fmt.Errorf("%s is in the folder of --state, which holds nothing else", name)
		}
	}
	if err := k.sink.Open(start.Out, start.Record, start.Inputs, k.openFile); err != nil {
		return err
	}
	name := start.Out
	if name == "-" {
		name = ""
	}
	out, _ := k.remember(name)
	lines := k.unprinted
	if slices.ContainsFunc(k.files, func(w *written) bool { return w.output == out && w.size == 0 }) {
		lines = slices.Concat([]byte(out.header), bytes.TrimPrefix(lines, []byte(out.header)))
	}
	if header := string(start.Header); header != out.header && len(k.unprinted) == 0 {
		lines, out.header = start.Header, header
	} else if header != out.header {
		lines, out.header = slices.Concat(lines, start.Header), header
	}
	k.out = out
	k.sink.Withhold(k.overflow)
	return k.sink.Print(slices.Concat(lines, start.Lines))
}

// openFile goes on with a file that an earlier run wrote, and replaces any other.
func (k *keeper) openFile(name string) (*os.File, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return os.Create(name)
	}
	o, known := k.remember(name)
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	if err = o.cutBack(file, known); err == nil {
		err = folder.System.SyncDir(filepath.Dir(name))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	k.files = append(k.files, &written{o, file})
	return file, nil
}

// cutBack drops what a run wrote after its last commit.
func (o *output) cutBack(file *os.File, known bool) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if known && !o.open || info.Size() == 0 {
		o.size, o.open = info.Size(), false
		return nil
	}
	if sum, err := tailSum(file, o.size); err != nil || sum != o.sum {
		return fmt.Errorf("%s has changed since a run was stopped while writing it, so it is not known where to go on; move it away, or name another file", o.name)
	}
	o.open = false
	return os.Truncate(o.name, o.size) // by name, since Windows cannot cut a file that is open for appending
}

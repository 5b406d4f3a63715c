package stream

import (
	"bytes"
	"io"
	"os"
	"slices"
	"time"

	"rizzo2go/rt/internal/emit"
)

// firstWait is how long a run waits for input to show what it is, before it starts without knowing. A sender may be
// waiting for the first output.
const firstWait = 200 * time.Millisecond

// startsAsRecord reports whether the input is a record that needs more than the protocol, and gives all of it again.
func startsAsRecord(in io.Reader) (io.Reader, bool) {
	start := make([]byte, len(emit.RecordMark))
	if file, ok := in.(*os.File); ok && slices.ContainsFunc(emit.FileOf(in), isRegular) {
		offset, _ := file.Seek(0, io.SeekCurrent)
		n, _ := file.ReadAt(start, offset) // the reader proper reports any failure
		return in, string(start[:n]) == emit.RecordMark
	}
	first := &firstRead{done: make(chan struct{})}
	go func() {
		defer close(first.done)
		n := 0
		for first.err == nil && n < len(start) && string(start[:n]) == emit.RecordMark[:n] {
			var more int
			more, first.err = in.Read(start[n:])
			n += more
		}
		first.text = start[:n]
	}()
	select {
	case <-first.done:
		return first.then(in), bytes.HasPrefix(first.text, []byte(emit.RecordMark))
	case <-time.After(firstWait):
		return first.then(in), false
	}
}

func isRegular(info os.FileInfo) bool { return info.Mode().IsRegular() }

// A firstRead is the start of a stream, which may still be on its way.
type firstRead struct {
	done chan struct{}
	text []byte
	err  error
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(b []byte) (int, error) { return f(b) }

func (f *firstRead) then(rest io.Reader) io.Reader {
	return readerFunc(func(b []byte) (int, error) {
		if <-f.done; len(f.text) == 0 && f.err == nil {
			return rest.Read(b)
		} else if len(f.text) == 0 {
			return 0, f.err
		}
		n := copy(b, f.text)
		f.text = f.text[n:]
		return n, nil
	})
}

package jsonl

import (
	"bytes"
	"errors"
	"io"

	"rizzo2go/rt/internal/text"
)

const (
	chunkSize = 64 << 10
	readAhead = 4        // chunks
	maxLine   = 64 << 20 // bytes of UTF-8
)

// A source reads in a goroutine of its own, so that waiting for input can give way to a timer or an interrupt, and so
// that the session can tell when it would wait.
type source struct {
	chunks chan []byte // of UTF-8, never empty; closed at the end
	free   chan []byte // closed when the session is over
	err    error       // set before chunks is closed
}

func newSource(in io.Reader, plainText bool) *source {
	s := &source{chunks: make(chan []byte, readAhead), free: make(chan []byte, readAhead)}
	for range readAhead {
		s.free <- nil
	}
	go s.read(in, plainText)
	return s
}

func (s *source) read(in io.Reader, plainText bool) {
	defer close(s.chunks)
	var decoder text.Decoder
	var ends text.LineEnds
	raw := make([]byte, chunkSize)
	for chunk := range s.free {
		var err error
		for len(chunk) == 0 && err == nil {
			var n int
			n, err = in.Read(raw)
			if chunk = decoder.Decode(chunk, raw[:n], err != nil); !plainText {
				chunk = ends.Unify(chunk)
			}
		}
		if len(chunk) > 0 {
			s.chunks <- chunk
		}
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = err
			}
			return
		}
	}
}

func (s *source) recycle(chunk []byte) { s.free <- chunk[:0] }

func (s *source) close() {
	close(s.free)
	for range s.free { // leaves no room to read into
	}
}

// A lineEnd is why a line ended.
type lineEnd uint8

const (
	newline lineEnd = iota
	endOfInput
	tooLong // the line's text is gone
)

// A splitter cuts chunks into lines. Only a line that spans chunks is copied.
type splitter struct {
	partial  []byte
	skipping bool // the rest of a line that is too long
}

func (s *splitter) feed(chunk []byte, answer func([]byte, lineEnd) error) error {
	for len(chunk) > 0 {
		line, complete := chunk, false
		if i := bytes.IndexByte(chunk, '\n'); i >= 0 {
			line, chunk, complete = chunk[:i], chunk[i+1:], true
		} else {
			chunk = nil
		}
		var err error
		switch {
		case s.skipping:
			s.skipping = !complete
		case len(s.partial)+len(line) > maxLine:
			s.partial, s.skipping = nil, !complete
			err = answer(nil, tooLong)
		case !complete:
			s.partial = append(s.partial, line...)
		case len(s.partial) > 0:
			line = append(s.partial, line...)
			s.partial = line[:0]
			fallthrough
		default:
			err = answer(line, newline)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *splitter) finish(answer func([]byte, lineEnd) error) error {
	if len(s.partial) == 0 {
		return nil
	}
	return answer(s.partial, endOfInput)
}

package record

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"rizzo2go/rt/internal/text"
)

const (
	// MaxSize is the most bytes of UTF-8 in one record.
	MaxSize   = 64 << 20
	chunkSize = 64 << 10
)

var newline = []byte("\n")

// A scanner holds the text from the start of the present record. Offsets count from there, so they stay valid when more
// is read, which slices do not.
type scanner struct {
	src     io.Reader
	decoder text.Decoder
	ends    *text.LineEnds // nil while a CR is text
	raw     []byte
	buf     []byte
	pos     int

	line, column int // of the start: from 1, and the characters before it
	done         bool
	overlong     bool // the record has been cut short at MaxSize
	err          error
	trail
}

func (s *scanner) rest() []byte { return s.buf[s.pos:] }

// has reports whether there is a byte at an offset, and waits for it if need be.
func (s *scanner) has(at int) bool { return at < len(s.buf)-s.pos || s.fill(at) }

func (s *scanner) fill(at int) bool {
	if s.raw == nil {
		s.raw = make([]byte, chunkSize)
	}
	for at >= len(s.rest()) {
		if s.overlong = at > MaxSize; s.done || s.overlong {
			return false
		}
		if s.pos > 0 {
			s.buf, s.pos = append(s.buf[:0], s.rest()...), 0
		}
		n, err := s.src.Read(s.raw)
		if s.done = err != nil; s.done && !errors.Is(err, io.EOF) {
			s.err = err
		}
		held := len(s.buf)
		if s.buf = s.decoder.Decode(s.buf, s.raw[:n], s.done); s.ends != nil {
			s.buf = s.buf[:held+len(s.ends.Unify(s.buf[held:]))]
		}
	}
	return true
}

// unifyLineEnds makes LF the only line end, in what is held and all that follows.
func (s *scanner) unifyLineEnds() {
	s.ends = new(text.LineEnds)
	s.buf = s.buf[:s.pos+len(s.ends.Unify(s.rest()))]
}

// find gives the offset of the next c, or of the end of the text.
func (s *scanner) find(c byte, from int) int {
	for ; s.has(from); from = len(s.rest()) {
		if i := bytes.IndexByte(s.rest()[from:], c); i >= 0 {
			return from + i
		}
	}
	return len(s.rest())
}

// lineAt gives the text from an offset to the end of its line, and the offset of the next line.
func (s *scanner) lineAt(from int) (line []byte, next int) {
	end := s.find('\n', from)
	return s.rest()[from:end], min(end+1, len(s.rest()))
}

// skip moves the start on.
func (s *scanner) skip(size int) {
	passed := s.rest()[:size]
	if s.table != nil {
		s.pass(passed)
	}
	if i := bytes.LastIndexByte(passed, '\n'); i >= 0 {
		s.line, s.column, passed = s.line+1+bytes.Count(passed[:i], newline), 0, passed[i+1:]
	}
	s.pos, s.column = s.pos+size, s.column+utf8.RuneCount(passed)
}

// skipLine moves past the next line end without holding what comes before it.
func (s *scanner) skipLine() {
	for s.overlong = false; s.has(0); s.skip(len(s.rest())) {
		if i := bytes.IndexByte(s.rest(), '\n'); i >= 0 {
			s.skip(i + 1)
			return
		}
	}
}

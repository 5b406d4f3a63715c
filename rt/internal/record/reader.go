package record

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"regexp"
	"unicode/utf8"

	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

// An Input is a declared channel.
type Input struct {
	Name  string
	Shape *wire.Shape
	Check func(*wire.Reader) // decodes a value and discards it
}

// A Config says how to read one file.
type Config struct {
	Name string // of the file
	Live bool   // it may keep its reader waiting
	// Growing is nil unless a later run may go on where this one ends. It reports whether the file, which has been read to
	// its end, is still being written.
	Growing func() bool
	Inputs  []Input
	Input   int // the one that the records go to, or -1 if the user has not said

	Format    Format
	Pattern   *regexp.Regexp
	Decoder   text.Decoder
	Delimiter byte              // 0 to find it
	Decimal   byte              // 0 to find it
	Header    []string          // the names of the columns of a table that has none
	Columns   map[string]string // where a field comes from, if not from the column of its name
	Time, Key string            // the names of those columns, or ""
	Times     stamp.Parser
}

// Kind is what a Record asks for.
type Kind uint8

// The kinds. Only the protocol has any but the first.
const (
	Event    Kind = iota
	Clock         // the time moves on
	Leap          // the same in a record, for a move whose timer steps were limited
	Settings      // the first line of a record, which is the Value
)

// A Record is one thing that a file says. Its bytes are valid until the next is read.
type Record struct {
	Kind       Kind
	Input      int
	Value, Key []byte
	Time       int64
	Line       int
}

// A Fault is a record that cannot be read.
type Fault struct {
	File         string
	Line, Column int // 0 where it concerns the whole file
	Cause        string
	Fatal        bool // going on would give wrong results, or none
	Mild         bool // it is only something to know
}

func (f *Fault) Error() string {
	kind := "error"
	if f.Mild {
		kind = "note"
	}
	if f.Line == 0 {
		return fmt.Sprintf("%s: %s: %s", f.File, kind, f.Cause)
	}
	return fmt.Sprintf("%s:%d:%d: %s: %s", f.File, f.Line, f.Column, kind, f.Cause)
}

// A problem is a Fault before it has a line.
type problem struct {
	at    int // bytes after the start of the record
	cause string
	fatal bool
}

func problemf(at int, format string, args ...any) *problem {
	return &problem{at: at, cause: fmt.Sprintf(format, args...)}
}

func (p *problem) stop() *problem {
	p.fatal = true
	return p
}

// A form cuts a file into records.
type form interface {
	// next reads the record that the scanner's rest starts with, and gives its size. It sets found unless that was only
	// something to pass over, such as a blank line.
	next(rec *Record) (size int, found bool, bad *problem)
}

// A Reader reads one file.
type Reader struct {
	Config
	scanner
	converter
	form form
	size int // of the record that was given last

	opened    bool
	refusal   *problem // of the whole file
	inArray   bool     // the records are the items of a JSON array
	unclosed  bool     // the file ends inside the JSON value that was tried last
	midRecord bool     // the reader has resumed where a line had not ended
	// Unmatched and Lines count the lines that a pattern did not match, and all that it was tried on.
	Unmatched, Lines int64
}

// ownLines is a size of buffer that shares no cache line with what another core writes.
const ownLines = 256

// NewReader reads nothing yet.
func NewReader(src io.Reader, cfg Config) *Reader {
	r := &Reader{Config: cfg}
	r.scanner = scanner{src: src, decoder: cfg.Decoder, line: 1}
	if cfg.Growing != nil {
		r.table = crc32.MakeTable(crc32.Castagnoli)
	}
	r.converter = converter{cfg: &r.Config, numbers: numbers{given: cfg.Decimal}}
	r.value, r.key = make([]byte, 0, ownLines), make([]byte, 0, ownLines)
	return r
}

// Next reads a record. The error is io.EOF or a *Fault, after which there is more unless it is Fatal.
func (r *Reader) Next(rec *Record) error {
	if !r.begin() {
		return r.fault(r.refusal.stop())
	}
	if r.midRecord {
		if fault := r.finishRecord(); fault != nil {
			return fault
		}
	}
	for {
		if r.skip(r.size); !r.has(0) {
			if r.size = 0; r.err != nil {
				return r.fault(nil)
			}
			return io.EOF
		}
		*rec = Record{Input: r.Input, Line: r.line}
		size, found, bad := r.form.next(rec)
		switch r.size = size; {
		case r.overlong:
			fault := r.fault(problemf(0, "the record is longer than %d MiB", MaxSize>>20))
			r.size = 0
			r.skipLine()
			return fault
		case r.err != nil && size == len(r.rest()) && r.rest()[size-1] != '\n':
			return r.fault(nil) // the end of this record may be what could not be read
		case r.Growing != nil && r.unfinished(size, found && bad == nil):
			return r.leave()
		case bad != nil:
			return r.fault(bad)
		case found:
			return nil
		}
	}
}

// fault places a problem. Without one, or if the file could not be read at all, it gives the reason for that.
func (r *Reader) fault(bad *problem) *Fault {
	if bad == nil || r.err != nil && len(r.rest()) == 0 {
		return &Fault{File: r.Name, Line: r.line, Column: 1, Cause: "cannot read on from here: " + r.err.Error(), Fatal: true}
	}
	f := &Fault{File: r.Name, Cause: bad.cause, Fatal: bad.fatal}
	if bad.at >= 0 {
		before := r.rest()[:min(bad.at, len(r.rest()))]
		f.Line, f.Column = r.line+bytes.Count(before, newline), 1+r.column+utf8.RuneCount(before)
		if i := bytes.LastIndexByte(before, '\n'); i >= 0 {
			f.Column = utf8.RuneCount(before[i:])
		}
	}
	return f
}

package record

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

// A Format is the form of a file.
type Format uint8

// The formats.
const (
	Unknown Format = iota
	Table
	JSON
	Text
	Protocol
)

// FormatOf gives the format that a file's name suggests.
func FormatOf(name string) Format {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".csv", ".tsv", ".tab", ".psv":
		return Table
	case ".json", ".jsonl", ".ndjson":
		return JSON
	case ".events":
		return Protocol
	}
	return Unknown
}

// wholeFile is the place of a problem that no line has.
const wholeFile = -1

// unreadable holds the starts of files that people mistake for text, with the way out.
var unreadable = []struct{ start, advice string }{
	{"PK\x03\x04", "this is a zip file or a workbook; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "this is a workbook; save the sheet as CSV"},
	{"\x28\xb5\x2f\xfd", "this is compressed with zstd; pipe it through zstdcat, and name - as the file"},
	{"\xfd7zXZ", "this is compressed with xz; pipe it through xzcat, and name - as the file"},
	{"BZh91AY", "this is compressed with bzip2; pipe it through bzcat, and name - as the file"},
	{"PAR1\x15", "this is Parquet; export it as CSV or JSON"},
}

// open finds out how the file is packed and what form it has.
func (r *Reader) open() *problem {
	if err := r.unpack(); err != nil {
		return problemf(wholeFile, "cannot unpack the file: %v", err)
	}
	if r.has(0) && r.rest()[0] == text.ByteOrderMark[0] {
		r.has(len(text.ByteOrderMark))
		r.pos = len(r.buf) - len(bytes.TrimPrefix(r.buf, []byte(text.ByteOrderMark)))
	}
	if !r.Live {
		r.has(chunkSize) // so that what is learnt from the start does not depend on how it was read
	}
	for _, kind := range unreadable {
		if bytes.HasPrefix(r.rest(), []byte(kind.start)) {
			return problemf(wholeFile, "%s", kind.advice)
		}
	}
	if r.Input < 0 && len(r.Inputs) == 1 {
		r.Input = 0
	}
	format := r.Format
	if format == Unknown {
		format = r.detect()
	}
	// In a log that has LFs, a CR may be somebody's attempt to forge a line.
	if format != Text || (r.done || len(r.rest()) > chunkSize) && !bytes.Contains(r.rest(), newline) {
		r.unifyLineEnds()
	}
	if format == Protocol {
		r.form = &values{Reader: r, protocol: true}
		return nil
	}
	if r.Input < 0 {
		return r.whichInput()
	}
	switch r.shape = r.Inputs[r.Input].Shape; format {
	case Table:
		return r.openTable()
	case JSON:
		r.form = &values{Reader: r, depth: arrayDepth(r.shape)}
		return nil
	}
	return r.openText()
}

func (r *Reader) whichInput() *problem {
	if len(r.Inputs) == 0 {
		return problemf(wholeFile, "the program has no input for these records")
	}
	return problemf(wholeFile, "say which input these records go to, as in %s=%s; the inputs are: %s", r.Inputs[0].Name, r.Name, r.inputNames())
}

func (r *Reader) inputNames() string {
	var names []string
	for _, input := range r.Inputs {
		names = append(names, input.Name)
	}
	return listed(names)
}

func (r *Reader) unpack() error {
	src := bufio.NewReaderSize(r.src, 16)
	r.src = src
	if first, _ := src.Peek(1); len(first) == 0 || first[0] != 0x1f { // an error comes again with the next read
		return nil
	}
	if magic, _ := src.Peek(2); string(magic) != "\x1f\x8b" {
		return nil
	}
	unpacked, err := gzip.NewReader(bufio.NewReaderSize(src, chunkSize))
	r.src = unpacked
	return err
}

// detect goes by the content where that is plain, and else by the name.
func (r *Reader) detect() Format {
	at := 0
	for r.has(at) && isSpace(r.rest()[at]) {
		at++
	}
	named := FormatOf(r.Name)
	if bytes.HasPrefix(r.start(at), []byte(emit.RecordMark)) {
		return Protocol
	}
	switch {
	case r.Pattern != nil:
		return Text
	case r.Header != nil || r.Delimiter != 0:
		return Table
	}
	start := r.start(at)
	if r.isProtocol(start) {
		return Protocol
	}
	var shape wire.Shape
	if r.Input >= 0 {
		shape = *r.Inputs[r.Input].Shape
	}
	switch {
	case shape.Kind == wire.TextShape && named == Unknown && r.Time == "" && r.Key == "":
		return Text
	case len(start) > 0 && (start[0] == '{' || start[0] == '[' && named != Table) && startsJSON(start):
		return JSON
	case named == JSON || named == Protocol:
		return named
	case shape.Kind != wire.RecordShape && shape.Kind != wire.TextShape && len(start) > 0 && startsJSON(start) && (start[0] != '"' || named != Table):
		return JSON // bare values, with no header
	}
	return Table
}

// start gives the line at an offset, or its first part if it is long.
func (r *Reader) start(at int) []byte {
	for {
		rest := r.rest()[at:]
		if end := bytes.IndexAny(rest, "\r\n"); end >= 0 {
			return rest[:end]
		}
		if len(rest) >= chunkSize || !r.has(len(r.rest())) {
			return r.rest()[at:]
		}
	}
}

func startsJSON(line []byte) bool {
	var r wire.Reader
	r.Reset(line)
	r.Skip()
	if line[0] == '{' && !r.Failed() {
		return true // whatever follows the first value
	}
	fault := new(wire.Error)
	return !errors.As(r.End(), &fault) || fault.Cut && (line[0] == '{' || line[0] == '[') || bytes.HasPrefix(line, []byte(`{"`))
}

// isProtocol recognises an event that names one of the inputs, or a line that only moves the clock.
func (r *Reader) isProtocol(line []byte) bool {
	var o object
	if !bytes.HasPrefix(line, []byte("{")) || o.split(cell{text: line}) != nil {
		return false
	}
	if r.Input >= 0 && slices.Contains(r.Inputs[r.Input].Shape.Names, "chan") {
		return false
	}
	if channel, ok := o.member("chan"); ok {
		_, valued := o.member("value")
		return r.inputNamed(channel) >= 0 || valued && len(o.cells) == 2
	}
	_, timed := o.member("time")
	return timed && len(o.cells) == 1 && r.Time == "" && (r.Input < 0 || !slices.Contains(r.Inputs[r.Input].Shape.Names, "time"))
}

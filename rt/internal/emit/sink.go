package emit

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"rizzo2go/rt/wire"
)

// maxBuffered is how much is held back while input keeps coming.
const maxBuffered = 64 << 10

// RecordMark starts a record of version 2 or later, which holds keys or event time.
const RecordMark = `{"rizzo2go":"record",`

// A Sink is all that a run writes. It has a lock so that it can be flushed while a step hangs. The record is always
// written first, so it explains all the results that were seen, however the process ends.
type Sink struct {
	mu                sync.Mutex
	results, messages io.Writer
	record, out       *os.File
	printed, recorded []byte // not yet written
	recordedTime      int64  // the latest in the record
	reachedTime       int64  // what the record must reach
	progress          int    // the width of the line of progress that the terminal shows
	err               error
	overflow          func([]byte) error // nil unless results are withheld
	withheld          []byte
}

// NewSink writes to the given streams until it is told of files.
func NewSink(results, messages io.Writer) *Sink { return &Sink{results: results, messages: messages} }

// Create replaces the files for the results and the record, where they are named. It touches neither if one of them is
// among the inputs.
func (o *Sink) Create(out, record string, inputs []os.FileInfo) error {
	return o.Open(out, record, inputs, os.Create)
}

// Open is Create with another way to open each file.
func (o *Sink) Open(out, record string, inputs []os.FileInfo, open func(name string) (*os.File, error)) (err error) {
	for _, file := range [][2]string{{"--out", out}, {"--record", record}} {
		written, err := os.Stat(file[1])
		for _, read := range inputs {
			if err == nil && written.Mode().IsRegular() && os.SameFile(read, written) {
				return fmt.Errorf("%s would overwrite the input, %s", file[0], file[1])
			}
		}
	}
	if out != "" && record != "" && sameFile(out, record) {
		return fmt.Errorf("--out and --record both name %s", out)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if record != "" {
		if o.record, err = open(record); err != nil {
			return fmt.Errorf("--record: %w", err)
		}
	}
	if out != "" && out != "-" {
		if o.out, err = open(out); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
		o.results = o.out
	}
	return nil
}

func sameFile(a, b string) bool {
	if first, err := os.Stat(a); err == nil {
		second, err := os.Stat(b)
		return err == nil && first.Mode().IsRegular() && os.SameFile(first, second)
	}
	a, _ = filepath.Abs(a)
	b, _ = filepath.Abs(b)
	return a == b
}

// FileOf describes the file that a stream reads, if it reads one.
func FileOf(in io.Reader) []os.FileInfo {
	if file, ok := in.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			return []os.FileInfo{info}
		}
	}
	return nil
}

// Print adds whole lines to the results.
func (o *Sink) Print(lines []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.overflow != nil {
		return o.withhold(lines)
	}
	o.printed = append(o.printed, lines...)
	return o.writePast(maxBuffered)
}

// Record adds a line to the record, after one for the time if that has moved.
func (o *Sink) Record(ms int64, line []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.recordTime(ms)
	o.recorded = append(append(o.recorded, line...), '\n')
	return o.writePast(maxBuffered)
}

// RecordTime makes the record reach a time before any more results are written.
func (o *Sink) RecordTime(ms int64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.reachedTime = ms
}

func (o *Sink) recordTime(ms int64) {
	if ms > o.recordedTime {
		o.recordedTime = ms
		o.recorded = append(wire.AppendInt(append(o.recorded, `{"time":`...), ms), "}\n"...)
	}
}

// Say writes a message, after the results that came before it.
func (o *Sink) Say(format string, args ...any) {
	o.mu.Lock()
	defer o.mu.Unlock()
	_ = o.writePast(0) // it stays in o.err
	o.erase()
	fmt.Fprintf(o.messages, format, args...)
}

// Progress shows a line of ASCII among the messages, which must be a terminal, until anything else is written there.
func (o *Sink) Progress(line string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.progress = max(o.progress, len(line))
	fmt.Fprintf(o.messages, "\r%-*s", o.progress, line)
}

func (o *Sink) erase() {
	if o.progress > 0 {
		fmt.Fprintf(o.messages, "\r%s\r", strings.Repeat(" ", o.progress))
		o.progress = 0
	}
}

// IsTerminal reports whether a person is likely to be watching w.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	null, _ := os.Stat(os.DevNull)
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && !os.SameFile(info, null)
}

// Flush writes what is held.
func (o *Sink) Flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.writePast(0)
}

// writePast writes what is held if that is at least size bytes. A failure is permanent.
func (o *Sink) writePast(size int) error {
	if len(o.printed)+len(o.recorded) < size || o.err != nil {
		return o.err
	}
	if o.recordTime(o.reachedTime); len(o.recorded) > 0 && o.record != nil {
		if _, err := o.record.Write(o.recorded); err != nil {
			o.err = fmt.Errorf("cannot write the record: %w", err)
		}
	}
	if len(o.printed) > 0 {
		if o.progress > 0 && IsTerminal(o.results) {
			o.erase()
		}
		if _, err := o.results.Write(o.printed); err != nil {
			o.err = fmt.Errorf("cannot write the output: %w", err)
		}
	}
	o.printed, o.recorded = o.printed[:0], o.recorded[:0]
	return o.err
}

// Close writes what is held, and discards all that comes later.
func (o *Sink) Close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	_ = o.writePast(0) // the run has already failed if anything is held
	o.erase()
	for _, file := range []*os.File{o.record, o.out} {
		if file != nil {
			file.Close()
		}
	}
	o.results, o.messages, o.record, o.out = io.Discard, io.Discard, nil, nil
}

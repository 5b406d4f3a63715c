package jsonl

import (
	"fmt"
	"io"
	"os"
	"sync"

	"rizzo2go/rt/wire"
)

// maxBuffered is how much is held back while input keeps coming.
const maxBuffered = 64 << 10

// output is all that a session writes. It has a lock so that it can be flushed while a step hangs. The record is always
// written first, so it explains all the results that were seen, however the process ends.
type output struct {
	mu                sync.Mutex
	results, messages io.Writer
	record            *os.File
	printed, recorded []byte // not yet written
	recordedTime      int64  // the latest in the record
	firedTime         int64  // the latest deadline, which the record must reach
	err               error
}

func (o *output) startRecord(path string, in io.Reader) error {
	if input, ok := in.(*os.File); ok {
		read, _ := input.Stat()
		if written, err := os.Stat(path); err == nil && written.Mode().IsRegular() && os.SameFile(read, written) {
			return fmt.Errorf("--record would overwrite the input, %s", path)
		}
	}
	file, err := os.Create(path)
	if err != nil {
		return fmt.Errorf("--record: %w", err)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.record = file
	return nil
}

func (o *output) print(line []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.printed = append(append(o.printed, line...), '\n')
	return o.writePast(maxBuffered)
}

func (o *output) recordEvent(ms int64, line []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.recordTime(ms)
	o.recorded = append(append(o.recorded, line...), '\n')
	return o.writePast(maxBuffered)
}

func (o *output) recordDeadline(ms int64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.firedTime = ms
}

func (o *output) recordTime(ms int64) {
	if ms > o.recordedTime {
		o.recordedTime = ms
		o.recorded = append(wire.AppendInt(append(o.recorded, `{"time":`...), ms), "}\n"...)
	}
}

// say writes a message, after the results that came before it.
func (o *output) say(format string, args ...any) {
	o.mu.Lock()
	defer o.mu.Unlock()
	_ = o.writePast(0) // it stays in o.err
	fmt.Fprintf(o.messages, format, args...)
}

func (o *output) flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.writePast(0)
}

// writePast writes what is held if that is at least size bytes. A failure is permanent.
func (o *output) writePast(size int) error {
	if len(o.printed)+len(o.recorded) < size || o.err != nil {
		return o.err
	}
	if o.recordTime(o.firedTime); len(o.recorded) > 0 && o.record != nil {
		if _, err := o.record.Write(o.recorded); err != nil {
			o.err = fmt.Errorf("cannot write the record: %w", err)
		}
	}
	if len(o.printed) > 0 {
		if _, err := o.results.Write(o.printed); err != nil {
			o.err = fmt.Errorf("cannot write the output: %w", err)
		}
	}
	o.printed, o.recorded = o.printed[:0], o.recorded[:0]
	return o.err
}

// close writes what is held, and discards all that comes later.
func (o *output) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	_ = o.writePast(0) // the run has already failed if anything is held
	if o.record != nil {
		o.record.Close()
	}
	o.results, o.messages, o.record = io.Discard, io.Discard, nil
}

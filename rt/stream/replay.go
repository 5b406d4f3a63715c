package stream

import (
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/jsonl"
)

// Stamped reports whether the call has --time.
func (c *Call) Stamped() bool { return c.reading.Time != "" }

// Replay gives the call that reads the record of this one from standard input, and prints the same.
func (c *Call) Replay() Call {
	again := Call{Options: jsonl.Options{Virtual: true, Print: c.Print, Lines: c.Lines, Only: c.Only}}
	if len(c.Files) > 0 {
		again.reading.Format, again.streams = record.Protocol, true
	}
	return again
}

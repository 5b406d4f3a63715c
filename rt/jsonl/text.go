package jsonl

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

// Plain text is turned into JSON and back here, so an engine needs nothing for it, and a record of it is like any other.

func (s *session) chooseTextInput() error {
	count := 0
	for i, input := range s.inputs {
		if input.Channel.Type().Kind == Text {
			s.recent = &s.inputs[i]
			count++
		}
	}
	if count != 1 {
		return fmt.Errorf("--lines needs exactly one input of type Chan String, and the program has %d", count)
	}
	return nil
}

func (s *session) textLine(line []byte, end lineEnd) error {
	if s.lineNumber == 1 {
		line = bytes.TrimPrefix(line, []byte(text.ByteOrderMark))
	}
	line = bytes.TrimSuffix(line, []byte("\r"))
	s.scratch = append(wire.AppendText(append(s.scratch[:0], `{"chan":`...), s.recent.Name), `,"value":`...)
	if s.opts.Virtual && isRecorded(line, s.scratch, end) {
		return s.jsonLine(line, end)
	}
	if !utf8.Valid(line) {
		return s.refuse(errors.New("the line is not valid UTF-8; convert the input, for example with iconv -t UTF-8"))
	}
	s.scratch = append(wire.AppendText(s.scratch, string(line)), '}')
	return s.jsonLine(s.scratch, newline)
}

// isRecorded reports whether a line is a time or an event as a record of plain text holds them, or the start of one
// where the input is cut off. Other JSON is text, since logs often have a key "time".
func isRecorded(line, eventStart []byte, end lineEnd) bool {
	const timeStart = `{"time":`
	cut := end == endOfInput && len(line) > 0
	if ms, ok := bytes.CutPrefix(line, []byte(timeStart)); ok {
		rest := bytes.TrimLeft(ms, " 0123456789")
		return string(rest) == "}" || cut && len(rest) == 0
	}
	return bytes.HasPrefix(line, eventStart) || cut && (bytes.HasPrefix(eventStart, line) || bytes.HasPrefix([]byte(timeStart), line))
}

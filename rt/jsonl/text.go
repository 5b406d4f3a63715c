package jsonl

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"rizzo2go/rt/wire"
)

// Plain text is turned into JSON and back here, so an engine needs nothing for it, and a record of it is like any other.

func (s *session) chooseTextInput() error {
	if !s.engine.Traits().TextMain {
		return errors.New("--lines needs a main of type Sig String; show turns other values into text")
	}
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

func (s *session) textLine(line []byte) error {
	if s.lineNumber == 1 {
		line = bytes.TrimPrefix(line, []byte(byteOrderMark))
	}
	if !utf8.Valid(line) {
		return s.refuse(errors.New("the line is not valid UTF-8; convert the input, for example with iconv -t UTF-8"))
	}
	b := wire.AppendText(append(s.scratch[:0], `{"chan":`...), s.recent.Name)
	b = wire.AppendText(append(b, `,"value":`...), string(bytes.TrimSuffix(line, []byte("\r"))))
	s.scratch = append(b, '}')
	return s.jsonLine(s.scratch, newline)
}

// printText leaves out an empty first value, which is how a filter says that it has nothing to say yet.
func (s *session) printText(why cause) error {
	s.scratch = s.engine.AppendValue(s.scratch[:0], &s.numbers)
	s.reader.Reset(s.scratch)
	text := s.reader.Bytes()
	if why == atStart && len(text) == 0 {
		return nil
	}
	return s.out.print(text)
}

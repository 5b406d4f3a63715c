package jsonl

import (
	"bytes"

	"rizzo2go/rt/wire"
)

// arrayLine answers a line that is part of a JSON array of events, and reports whether it was. Without this, a file with
// an event on each line between brackets would have only its last one run, since that alone has no comma.
func (s *session) arrayLine(line []byte, end lineEnd) (handled bool, err error) {
	rest := bytes.TrimSpace(line)
	if items, opens := bytes.CutPrefix(rest, []byte("[")); opens && !s.inArray {
		if rest = bytes.TrimSpace(items); len(rest) > 0 && rest[0] != '{' && rest[0] != ']' {
			return false, nil
		}
		s.inArray = true
	}
	if !s.inArray {
		return false, nil
	}
	for len(rest) > 0 && err == nil {
		size := 1
		switch rest[0] {
		case ',':
		case ']':
			s.inArray = false
		default:
			var r wire.Reader
			r.Reset(rest)
			r.Skip() // after a fault, the rest of the line is one bad event
			size = r.Offset()
			err = s.event(bytes.TrimSpace(rest[:size]), end)
		}
		rest = bytes.TrimSpace(rest[size:])
	}
	return true, err
}

package jsonl

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

// An event is what a line says. It has a type or a time.
type event struct {
	typ     *Type
	channel Channel // nil if it has been forgotten
	timed   bool
	time    int64
}

var errCut = errors.New("the input is cut off in the middle of this line; everything before it has been run")

var errLaterRecord = errors.New("this is the record of a run with --key or --time; to replay it, name it after the program, or put - there")

func (s *session) jsonLine(line []byte, end lineEnd) error {
	line = bytes.TrimPrefix(line, []byte(text.ByteOrderMark)) // files that were joined may each have one
	if s.inArray || !bytes.HasPrefix(line, []byte(`{"chan"`)) {
		if s.lineNumber == 1 && bytes.HasPrefix(line, []byte(emit.RecordMark)) {
			return errLaterRecord
		}
		if handled, err := s.arrayLine(line, end); handled {
			return err
		}
	}
	return s.event(line, end)
}

// event answers the text of one event or time.
func (s *session) event(line []byte, end lineEnd) error {
	r := &s.reader
	if r.Reset(line); r.Offset() == len(line) {
		return nil
	}
	var ev event
	s.decode(r, &ev)
	if err := r.End(); err != nil {
		switch fault := new(wire.Error); {
		case !errors.As(err, &fault) || !fault.Cut:
		case end == endOfInput:
			err = errCut
		default:
			err = fmt.Errorf("%w; an event must be all on one line", err)
		}
		return s.refuse(err)
	}
	if s.unsaved, s.progress.Drained = true, 0; ev.timed {
		return s.advance(ev.time)
	}
	return s.accept(line, ev.channel)
}

// decode reads a line in one pass, unless its value comes before its channel.
func (s *session) decode(r *wire.Reader, ev *event) {
	if r.Peek() != '{' {
		r.Expected(0, `an event, such as {"chan":"name","value":1}`)
	}
	valueAt, skipped := -1, false
	for key, ok := r.Object(); ok; key, ok = r.NextKey() {
		repeated, at := false, r.Offset()
		switch string(key) {
		case "chan":
			repeated = ev.typ != nil
			ev.typ, ev.channel = s.decodeChannel(r)
		case "value":
			repeated, valueAt, skipped = valueAt >= 0, at, ev.typ == nil
			if skipped {
				r.Skip()
			} else {
				ev.read(r)
			}
		case "time":
			repeated, ev.timed, ev.time = ev.timed, true, r.Nat()
		default:
			r.Skip()
		}
		if repeated {
			r.Fail(at, "this key is given twice")
		}
	}
	switch {
	case r.Failed():
	case ev.timed && (ev.typ != nil || valueAt >= 0):
		r.Fail(0, `a line is an event or a time, not both; put {"time":MS} on a line before the event`)
	case ev.timed && !s.opts.Virtual:
		r.Fail(0, "a line can only set the time with --clock=virtual")
	case ev.timed && ev.time < s.now:
		r.Fail(0, fmt.Sprintf("the time cannot go back from %d to %d", s.now, ev.time))
	case ev.timed:
	case ev.typ == nil:
		r.Fail(0, `the key "chan" is missing`)
	case skipped:
		r.Revisit(valueAt, ev.read)
	case valueAt >= 0:
	case ev.typ.Kind == Unit:
		s.unitReader.Reset(null)
		ev.read(&s.unitReader)
	default:
		r.Fail(0, `the key "value" is missing, and this channel carries `+ev.typ.Name)
	}
}

var null = []byte("null")

func (ev *event) read(r *wire.Reader) {
	if ev.channel != nil {
		ev.channel.Read(r)
	} else {
		ev.typ.Check(r)
	}
}

// decodeChannel gives a nil type after a fault.
func (s *session) decodeChannel(r *wire.Reader) (*Type, Channel) {
	at := r.Offset()
	switch c := r.Peek(); {
	case c == '"':
		name := r.Bytes()
		if s.recent == nil || s.recent.Name != string(name) {
			s.recent = s.named[string(name)]
		}
		if s.recent != nil {
			return s.recent.Channel.Type(), s.recent.Channel
		}
		r.Fail(at, fmt.Sprintf(`there is no input "%s"; %s`, wire.Excerpt(name), s.listInputs()))
	case c == '-' || c >= '0' && c <= '9':
		number := r.Int()
		switch typ, channel := s.numbers.find(number); {
		case typ == nil:
			r.Fail(at, fmt.Sprintf("no channel numbered %d has appeared in the output", number))
		case typ.Kind == Opaque:
			r.Fail(at, fmt.Sprintf("channel %d carries %s, and only plain data can be sent", number, typ.Name))
		default:
			return typ, channel
		}
	default:
		r.Expected(at, "the name of an input or the number of a channel")
	}
	return nil, nil
}

// maxListed is the most inputs that a message names.
const maxListed = 12

func (s *session) listInputs() string {
	if len(s.inputs) == 0 {
		return "the program has none"
	}
	var names []string
	for _, input := range s.inputs[:min(len(s.inputs), maxListed)] {
		names = append(names, input.Name)
	}
	if more := len(s.inputs) - maxListed; more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return "the inputs are: " + strings.Join(names, ", ")
}

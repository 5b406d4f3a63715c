package stream

import (
	"fmt"
	"os"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/wire"
)

// recordVersion is that of a record with keys or event time. Any other run writes version 1, which has no first line.
const recordVersion = 2

func (s *sequencer) recordSettings() error {
	if s.Record == "" || !s.keyed && !s.stamped {
		return nil
	}
	if info, err := os.Stat(s.Record); s.keeper != nil && err == nil && info.Size() > 0 { // it goes on from an earlier run
		return nil
	}
	return s.sink.Record(0, fmt.Appendf(nil, `%s"version":%d,"unixTime":%t,"keyed":%t,"expire":%d,"maxKeys":%d}`,
		emit.RecordMark, recordVersion, s.stamped, s.keyed, s.expire, s.maxKeys))
}

func (s *sequencer) recordEvent(e *event) error {
	b := wire.AppendText(append(s.recorded[:0], `{"chan":`...), s.reading.Inputs[e.input].Name)
	if s.keyed {
		b = wire.AppendText(append(b, `,"key":`...), string(e.key))
	}
	b = append(b, `,"value":`...)
	for _, c := range e.value {
		if c != '\n' { // which can only be space between tokens
			b = append(b, c)
		}
	}
	s.recorded = append(b, '}')
	return s.sink.Record(s.now, s.recorded)
}

func (s *sequencer) recordLeap(ms int64) {
	if s.Record != "" {
		_ = s.sink.Record(s.now, fmt.Appendf(nil, `{"time":%d,"leap":true}`, ms)) // the next write meets the same error
	}
}

// startReplay lets the first line of a record replace the flags, which may be those of the run that wrote it.
func (s *sequencer) startReplay(settings []byte, at place) error {
	refuse := func(cause string) error {
		return &record.Fault{File: at.File, Line: at.Line, Column: 1, Cause: cause, Fatal: true}
	}
	if s.keeper != nil {
		return refuse("this is the record of a run with --key or --time, and it replays only without --state")
	}
	if !s.begun.IsZero() || len(s.sources) > 1 {
		return refuse("a record starts here, and must be replayed on its own, with --clock=virtual")
	}
	var r wire.Reader
	var version int64
	r.Reset(settings)
	for key, ok := r.Object(); ok && version <= recordVersion; key, ok = r.NextKey() {
		switch string(key) {
		case "version":
			version = r.Nat()
		case "unixTime":
			s.stamped = r.Bool()
		case "keyed":
			s.keyed = r.Bool()
		case "expire":
			s.expire = r.Nat()
		case "maxKeys":
			s.maxKeys = int(min(r.Nat(), 1<<31-1))
		default:
			r.Skip()
		}
	}
	if version != recordVersion {
		return refuse(fmt.Sprintf("this record has version %d, and this program reads versions 1 and %d; build it with a newer rizzo2go", version, recordVersion))
	}
	if err := r.End(); err != nil {
		return refuse(err.Error())
	}
	s.replaying, s.Virtual, s.KeepRunning, s.Drain, s.maxGap = true, true, false, 0, 0
	return s.begin()
}

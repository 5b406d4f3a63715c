package monitor

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"

	"rizzo2go/rt/explore"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/stream"
	"rizzo2go/rt/wire"
)

// A Subject describes the program.
type Subject struct {
	Properties []string
	Timed      bool // without its properties
}

// Main is the whole of a built program. Its first argument is the JSON of a Subject, and the rest are the usual ones.
func Main(p jsonl.Program, args []string) int {
	var subject Subject
	if len(args) == 0 || json.Unmarshal([]byte(args[0]), &subject) != nil {
		fmt.Fprintln(os.Stderr, "error: this program is for rizzo2go run --monitor")
		return emit.Misused
	}
	h := jsonl.NewHost(p)
	engines := stream.Engines{First: h, Another: func(string) jsonl.Engine { return h.Another() }}
	return Watch(engines, subject, os.Stderr, func(e stream.Engines) int { return stream.MainWith(e, nil, args[1:]) })
}

// Watch calls serve with engines that write each failure to messages, and then writes a line for each property. It gives
// serve's exit status, or 1 in place of 0 if a property failed.
func Watch(e stream.Engines, subject Subject, messages io.Writer, serve func(stream.Engines) int) int {
	m := &monitor{Subject: subject, messages: messages, records: make([]record, len(subject.Properties))}
	status := serve(stream.Engines{
		First:   m.pair(e.First, e.Another(""), ""),
		Another: func(key string) jsonl.Engine { return m.pair(e.Another(key), e.Another(key), key) },
	})
	if status == emit.Misused {
		return status
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, r := range m.records {
		fmt.Fprintf(messages, "monitor: %s %s\n", subject.Properties[i], r)
		if r.failures > 0 {
			status = max(status, 1)
		}
	}
	return status
}

// A monitor gathers the verdicts of all the instances.
type monitor struct {
	Subject
	mu       sync.Mutex
	messages io.Writer
	records  []record
}

type record struct {
	explore.Tally
	failures, owed int
}

func (r record) String() (text string) {
	switch {
	case r.failures == 1:
		text = "failed once"
	case r.failures > 1:
		text = fmt.Sprintf("failed %d times", r.failures)
	case r.Goal && r.Decided:
		text = "was reached"
	case r.Goal:
		text = "was not reached"
	case !r.Tested():
		text = "is untested"
	case r.Excused:
		text = "held for as long as its assumption did"
	default:
		text = "held"
	}
	if r.owed > 0 {
		text += fmt.Sprintf(", with answers still owed: %d", r.owed)
	}
	return text
}

// note records that a step of an instance has left a property with a verdict.
func (m *monitor) note(e *engine, property int, old, v explore.Verdict) {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := &m.records[property]
	r.Add(v, !e.stepped)
	if old == explore.Waiting {
		r.owed--
	}
	if v == explore.Waiting {
		r.owed++
	}
	if v != explore.Fails || old == v {
		return
	}
	r.failures++
	where := fmt.Sprintf(`{"step":%d,"time":%d`, e.events, e.now)
	if e.key != "" {
		where = string(wire.AppendText([]byte(where+`,"key":`), e.key))
	}
	fmt.Fprintf(m.messages, "monitor: %s fails at %s}\n", m.Properties[property], where)
}

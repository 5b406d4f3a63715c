package difftest

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/testing/difftest/harness"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/stream"
)

// answer has the interpreter work out the checks of s. The error says why it stopped.
func (s *sample) answer() error {
	if s.steady {
		s.checks = []check{{mode: harness.Growing, argument: harness.Cycle{Events: paced(s.events), N: *horizon}}}
		return nil
	}
	m, err := interp.New(s.checked, limited)
	if err != nil {
		return err
	}
	var want bytes.Buffer
	c := &counter{Machine: m}
	if status := jsonl.Serve(context.Background(), c, jsonl.Options{Virtual: true}, input(s.events), &want, io.Discard); status != 0 {
		fmt.Fprintf(&want, "(exit status %d)\n", status)
	}
	s.checks = []check{{harness.Collecting, c.live, s.events, want.Bytes()}, {harness.NeverCollecting, nil, s.events, want.Bytes()}}
	if m.Err() != nil || !s.keyed {
		return m.Err()
	}
	return s.answerKeyed()
}

func input(lines []string) io.Reader { return strings.NewReader(strings.Join(lines, "\n") + "\n") }

// A counter notes the most that compiled code may hold after each step.
type counter struct {
	*interp.Machine
	live  []harness.Limit
	fired int64
}

func (c *counter) Fire() error {
	c.fired, _ = c.Deadline()
	return c.Machine.Fire()
}

func (c *counter) Changed() bool {
	s := c.Stats()
	c.live, c.fired = append(c.live, harness.Limit{Live: harness.Live{Signals: s.Signals, Timers: s.Timers}, Deadline: c.fired}), 0
	return c.Machine.Changed()
}

// answerKeyed deals the events out to three keys, at a time of day. It adds no check if those need too much work.
func (s *sample) answerKeyed() error {
	var lines []string
	now := int64(1_772_438_709_500)
	for i, e := range paced(s.events) {
		now += e.After
		lines = append(lines, fmt.Sprintf(`{"chan":%q,"value":%s,"key":"%c","time":%d}`, e.Chan, e.Value, "aabacab"[i%7], now))
	}
	call, err := stream.Parse(harness.KeyedArgs)
	if err != nil {
		return err
	}
	runs, err := hosted.New(s.checked, limited)
	if err != nil {
		return err
	}
	var want, messages bytes.Buffer
	switch status := runs.Serve(context.Background(), call, input(lines), &want, &messages); {
	case status == 0:
		s.checks = append(s.checks, check{harness.Keyed, nil, lines, want.Bytes()})
	case !strings.Contains(messages.String(), interp.ErrTooMuchWork.Error()):
		return fmt.Errorf("%s: %s", harness.Keyed, &messages)
	}
	return nil
}

// paced gives the events on inputs among lines, which fit any state of the program. A few milliseconds pass where the
// lines move the clock, and at the start, so that time goes on if the events are repeated.
func paced(lines []string) (events []harness.Event) {
	const longest = 7
	now, wait := int64(0), int64(1)
	for _, text := range lines {
		line := struct {
			Chan  any
			Value json.RawMessage
			Time  int64
		}{Value: json.RawMessage("null")}
		_ = json.Unmarshal([]byte(text), &line) // verify wrote it
		if name, ok := line.Chan.(string); ok {
			events, wait = append(events, harness.Event{After: wait, Chan: name, Value: line.Value}), 0
		} else if line.Chan == nil {
			now, wait = line.Time, min(wait+line.Time-now, longest)
		}
	}
	return events
}

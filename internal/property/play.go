package property

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/sample"
	"rizzo2go/rt/explore"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

const (
	// maxWork is some seconds of the interpreter's time, for one step.
	maxWork = 20_000_000
	// maxRunOut bounds the deadlines that are passed while an answer is owed.
	maxRunOut = 1_000_000
)

// An event is a line of the protocol, with its time.
type event struct {
	time           int64
	channel, value string // in JSON
}

// A script is the input of a run.
type script struct {
	events []event
	end    int64 // the time to which the clock then goes on
}

func (s script) lines() (lines []string) {
	now := int64(0)
	wait := func(time int64) {
		if time > now {
			lines, now = append(lines, fmt.Sprintf(`{"time":%d}`, time)), time
		}
	}
	for _, e := range s.events {
		if wait(e.time); e.value == "null" {
			lines = append(lines, `{"chan":`+e.channel+"}")
		} else {
			lines = append(lines, `{"chan":`+e.channel+`,"value":`+e.value+"}")
		}
	}
	wait(s.end)
	return lines
}

// A stage is where the runs of one property take place.
type stage struct {
	ctx     context.Context
	pattern *interp.Machine
	tally   explore.Tally
	work    int // the steps of all its runs
}

func (prop *Property) stage(ctx context.Context, externs map[string]any) (*stage, error) {
	m, err := interp.New(prop.alone(), interp.Options{MaxWork: maxWork, Externs: externs})
	return &stage{ctx: ctx, pattern: m}, err
}

// A run takes the interpreter through events, until the verdict is final or there is an error.
type run struct {
	*stage
	machine *interp.Machine
	numbers jsonl.Numbers
	played  script
	steps   int
	verdict explore.Verdict
	err     error
}

func (s *stage) start() *run {
	r := &run{stage: s, machine: s.pattern.Another(nil)}
	if _, r.err = r.machine.Start(); r.err == nil {
		r.observe()
	}
	return r
}

func (r *run) over() bool { return r.err != nil || r.verdict.Decides() || r.verdict == explore.Excused }

// guard gives the error with which asking for a value has stopped the machine, if it has.
func guard(m *interp.Machine, ask func()) (err error) {
	defer func() {
		if err = m.Err(); err != nil {
			_ = recover() // it panicked with that same error
		}
	}()
	ask()
	return nil
}

func (r *run) observe() {
	r.err = guard(r.machine, func() {
		if r.steps == 0 || r.machine.Changed() {
			r.machine.AppendValue(nil, &r.numbers)
		}
		if text := r.machine.AppendEvents(nil, 0); len(text) > 0 {
			var reader wire.Reader
			reader.Reset(text)
			r.verdict = explore.ReadVerdict(&reader)
		}
		r.tally.Add(r.verdict, r.steps == 0)
	})
}

func (r *run) stepped(err error) {
	if r.steps, r.work, r.err = r.steps+1, r.work+1, cmp.Or(err, r.ctx.Err()); r.err == nil {
		r.observe()
	}
}

// advance moves the clock to a time, but not beyond the last of so many deadlines.
func (r *run) advance(time int64, deadlines int) {
	for ; !r.over() && deadlines > 0; deadlines-- {
		deadline, pending := r.machine.Deadline()
		if !pending || deadline > time {
			r.played.end = max(r.played.end, time)
			r.machine.SetTime(r.played.end)
			return
		}
		r.played.end = deadline
		r.stepped(r.machine.Fire())
	}
}

func address(p *interp.Port) string {
	name, number := p.Address()
	if name == "" {
		return strconv.FormatInt(number, 10)
	}
	return sample.Quoted(name)
}

// port gives nil if the program has no such channel now.
func (r *run) port(channel string) *interp.Port {
	ports := r.machine.Ports()
	if i := slices.IndexFunc(ports, func(p *interp.Port) bool { return address(p) == channel }); i >= 0 {
		return ports[i]
	}
	return nil
}

func (r *run) send(p *interp.Port, value string) {
	r.played.events = append(r.played.events, event{r.played.end, address(p), value})
	r.stepped(explore.Send(p, []byte(value)))
}

// play leaves out each event that its channel cannot take.
func (r *run) play(s script, deadlines int) *run {
	for _, e := range s.events {
		if r.advance(e.time, deadlines); r.over() {
			return r
		}
		if p := r.port(e.channel); p != nil && fits(p, e.value) == nil {
			r.send(p, e.value)
		}
	}
	r.advance(s.end, deadlines)
	return r
}

// runOut lets time pass for as long as an answer is owed.
func (r *run) runOut() *run {
	for count := 0; r.verdict == explore.Waiting && !r.over(); count++ {
		deadline, pending := r.machine.Deadline()
		if !pending {
			break // it is due beyond the end of time
		}
		if r.advance(deadline, 1); count == maxRunOut && !r.over() {
			r.err = fmt.Errorf("an answer was still owed after %d more deadlines", maxRunOut)
		}
	}
	return r
}

func compact(text []byte) string {
	var b bytes.Buffer
	_ = json.Compact(&b, text) // it has been parsed
	return b.String()
}

// Replay plays lines of the protocol, and then waits for any answer that is owed. The outcome is Failed, Reached or Passed.
func (prop *Property) Replay(ctx context.Context, lines []string, opts Options) (Result, error) {
	s, err := prop.stage(ctx, opts.Externs)
	if err != nil {
		return Result{}, err
	}
	r := s.start()
	for i, text := range lines {
		if err := r.playLine(text); err != nil {
			return Result{}, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if r.runOut(); r.err != nil || !r.verdict.Decides() {
		return Result{Outcome: Passed}, r.err
	}
	return r.result(), nil
}

func (r *run) playLine(text string) error {
	var line struct {
		Time        *int64
		Chan, Value json.RawMessage
	}
	if r.over() || strings.TrimSpace(text) == "" {
		return nil
	}
	if err := json.Unmarshal([]byte(text), &line); err != nil || (line.Time == nil) == (line.Chan == nil) {
		return errors.New(`this is neither {"chan":...,"value":...} nor {"time":...}`)
	}
	if line.Time != nil {
		if *line.Time < r.played.end {
			return errors.New("the time goes backwards")
		}
		r.advance(*line.Time, math.MaxInt)
		return nil
	}
	p, value := r.port(compact(line.Chan)), cmp.Or(compact(line.Value), "null")
	if number, _ := strconv.ParseInt(string(line.Chan), 10, 64); p == nil && number >= 1 && number <= r.numbers.Count() {
		return nil // the program has let it go
	} else if p == nil {
		return fmt.Errorf("the program has no channel %s", line.Chan)
	}
	err := fits(p, value)
	if err == nil {
		r.send(p, value)
	}
	return err
}

package partition

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// An event is one for a key. With no input, it stands for a deadline.
type event struct {
	time     int64
	sequence uint64
	input    string
	value    []byte
}

// An arrival is a message of the input that has been read.
type arrival struct {
	*store.Delivery
	event
	key     subject.Key // zero if the subject has none that can be used
	origin  string      // the subject that it was sent to, if it has a fault
	stored  int64       // when the stream took it
	isClock bool
	fault   error
}

func (p *partition) read(d *store.Delivery) (a arrival) {
	a = arrival{Delivery: d, stored: d.Time.UnixMilli(), event: event{time: d.Time.UnixMilli(), sequence: d.Sequence, value: d.Data}}
	rest, divided := strings.CutPrefix(d.Subject, p.events)
	name, token, _ := strings.Cut(rest, ".")
	key := subject.Key{Token: token}
	if strings.HasPrefix(token, "%%") {
		key.Long = d.Header.Get(subject.KeyHeader)
	}
	switch {
	case !divided:
		a.origin, a.fault = d.Subject, fmt.Errorf("the subject must be %s; write a dot in a key as %%2E", p.Job.Under("in.INPUT.KEY"))
		return a
	case token == "":
		if a.isClock, a.origin = true, d.Subject; len(d.Data) > 0 {
			a.time, a.fault = milliseconds(string(d.Data), "a message to the clock")
		}
		return a
	}
	if _, a.fault = key.Text(); a.fault == nil {
		a.key, a.fault = key, p.check(&a, name)
	}
	if a.fault != nil {
		a.origin = p.Job.Under("in." + rest)
	}
	return a
}

// check finds the input and the time of an event, and sees that its value fits.
func (p *partition) check(a *arrival, name string) (err error) {
	in, err := p.input(name)
	if err != nil {
		return err
	}
	if a.input = in.name; in.Kind == jsonl.Unit { // its body may hold the time
		a.value = []byte("null")
	}
	p.reader.Reset(a.value)
	if err := guard(func() error { in.Check(&p.reader); return p.reader.End() }); err != nil || p.Lineage.Time == "" {
		return err
	}
	text := []byte(a.Header.Get(subject.TimeHeader))
	if len(text) > 0 {
		if a.time, err = milliseconds(string(text), "the header "+subject.TimeHeader); err != nil {
			return err
		}
	} else if text, err = p.timeText(a.Data); err != nil {
		return err
	} else if a.time, err = p.parseTime(text); err != nil {
		return err
	}
	if a.time-a.stored > p.MaxAhead {
		return fmt.Errorf("the time %s is further ahead of the server's than --max-ahead allows", time.UnixMilli(a.time).UTC().Format(time.RFC3339))
	}
	return nil
}

func (p *Program) input(name string) (input, error) {
	switch in, found := p.inputs[name]; {
	case !found:
		return in, fmt.Errorf("there is no input %q; the inputs are: %s", wire.Excerpt([]byte(name)), strings.Join(p.names, ", "))
	case in.Kind == jsonl.Opaque:
		return in, fmt.Errorf("the input %s carries %s, and only plain data can be sent", name, in.Name)
	default:
		return in, nil
	}
}

func milliseconds(text, where string) (int64, error) {
	ms, err := strconv.ParseUint(text, 10, 56)
	if err != nil {
		return 0, errors.New(where + " must hold Unix milliseconds")
	}
	return int64(ms), nil
}

// parseTime lets no event's spelling bear on the next, since they may come from different senders.
func (p *partition) parseTime(text []byte) (int64, error) {
	parser := p.times
	ms, err := parser.Parse(text)
	if err != nil {
		return 0, fmt.Errorf("%q %w", wire.Excerpt(text), err)
	}
	return ms, nil
}

// timeText finds the field of --time, or joins those of Date+Time.
func (p *partition) timeText(body []byte) ([]byte, error) {
	if text := member(&p.reader, body, p.Lineage.Time); text != nil {
		return text, nil
	}
	var parts [][]byte
	for field := range strings.SplitSeq(p.Lineage.Time, "+") {
		if parts = append(parts, member(&p.reader, body, field)); parts[len(parts)-1] == nil {
			return nil, fmt.Errorf("the event has neither the field %q nor the header %s", field, subject.TimeHeader)
		}
	}
	return bytes.Join(parts, []byte(" ")), nil
}

// member gives the text of the member of a JSON object that has a name or a dotted path, or nil.
func member(r *wire.Reader, object []byte, path string) []byte {
	var names []string
	var values [][]byte
	r.Reset(object)
	for name, ok := r.Object(); ok; name, ok = r.NextKey() {
		names = append(names, string(name))
		values = append(values, r.Raw())
	}
	if found := record.Matches(names, path); len(found) == 1 {
		if r.Reset(values[found[0]]); r.Peek() == '"' {
			return []byte(r.Text())
		}
		return values[found[0]]
	}
	outer, inner, dotted := strings.Cut(path, ".")
	if found := record.Matches(names, outer); dotted && len(found) == 1 {
		return member(r, values[found[0]], inner)
	}
	return nil
}

var errLate = errors.New("the event is late, and --late is error")

// arrive deals with a message. If it commits part of the way, reading the message again does the rest.
func (p *partition) arrive(ctx context.Context, a *arrival) error {
	settings := &p.Lineage.Settings
	late := settings.Time != "" && a.time < p.Clock
	if a.fault == nil && !a.isClock && late && settings.Late == "error" {
		a.origin, a.fault = p.subjectOf(a.key, a.event), errLate
	}
	switch {
	case a.fault != nil:
		p.tally.events++
		p.reject("event", a.key, a.origin, a.Sequence, a.Data, a.fault)
		return nil
	case a.isClock && len(a.Data) == 0:
		return p.sweep(ctx, p.Clock)
	}
	p.High, p.Heard = max(p.High, a.time), a.stored
	if a.isClock {
		p.Clock = max(p.Clock, a.time)
		return p.sweep(ctx, p.Clock)
	}
	p.Clock = max(p.Clock, p.High-settings.Lateness)
	k, err := p.get(ctx, a.key.Token)
	if err == nil {
		err = p.advance(ctx, k, p.Clock)
	}
	if err != nil {
		return err
	}
	if k.long, p.tally.events = a.key.Long, p.tally.events+1; late {
		p.tally.late++
	}
	switch {
	case late && settings.Late == "drop":
	case a.time > p.Clock && k.broken == nil:
		k.held = slices.Insert(k.held, sort.Search(len(k.held), func(i int) bool { return k.held[i].time > a.time }), a.event)
		p.touch(k)
	default:
		a.time = p.Clock
		err = p.step(ctx, k, a.event)
	}
	p.watch(k)
	return err
}

func (p *partition) subjectOf(key subject.Key, e event) string {
	return p.Job.Under("in." + e.input + "." + key.Token)
}

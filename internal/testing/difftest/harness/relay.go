package harness

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"rizzo2go/rt"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/wire"
)

// A Route says when a Relay changes engines.
type Route struct {
	// Cut has the steps after which it does. Its value is the instance to restore, or nil for the run's own.
	Cut map[int][]byte
	// Stored, unless it is nil, is the catalogue of an earlier version of the program, which those instances come from.
	Stored []byte
	// Unfused is set if the engine fuses signals, which are stored as signals of their own. It has the interpreter's count
	// after each step, which those may not pass.
	Unfused []int
}

// A Relay is a run that is saved after every step, and after some goes on in a new engine.
type Relay struct {
	Route
	// Saved gets the instance after each step.
	Saved [][]byte
	// Signals gets the count of those after each step.
	Signals []int

	state.Engine
	another func() state.Engine
	inputs  []jsonl.Input
	numbers *jsonl.Numbers
	changed bool
	value   []byte
	events  [][]byte
}

// Serve speaks the protocol on a virtual clock, and gives the exit status.
func (r *Relay) Serve(another func() state.Engine, in io.Reader, out, messages io.Writer) int {
	r.Engine, r.another = another(), another
	return jsonl.Serve(context.Background(), r, jsonl.Options{Virtual: true}, in, out, messages)
}

// Start gives inputs that follow the present engine.
func (r *Relay) Start() (inputs []jsonl.Input, err error) {
	r.inputs, err = r.Engine.Start()
	for i := range r.inputs {
		inputs = append(inputs, jsonl.Input{Name: r.inputs[i].Name, Channel: follower{&r.inputs[i]}})
	}
	return inputs, err
}

type follower struct{ input *jsonl.Input }

func (f follower) Type() *jsonl.Type   { return f.input.Channel.Type() }
func (f follower) Read(r *wire.Reader) { f.input.Channel.Read(r) }
func (f follower) Send() error         { return f.input.Channel.Send() }

// Changed is where a step's results are taken from the engine, since that may then be replaced.
func (r *Relay) Changed() bool {
	r.endStep(r.Engine.Changed())
	return r.changed
}

// AppendValue implements jsonl.Engine.
func (r *Relay) AppendValue(b []byte, numbers *jsonl.Numbers) []byte {
	if r.numbers == nil {
		r.numbers = numbers
		r.endStep(true)
	}
	return append(b, r.value...)
}

// AppendEvents implements jsonl.Emitter.
func (r *Relay) AppendEvents(b []byte, output int) []byte { return append(b, r.events[output]...) }

func (r *Relay) endStep(changed bool) {
	if r.changed, r.events = changed, nil; changed {
		r.value = r.Engine.AppendValue(nil, r.numbers)
	}
	for i := range r.Outputs() {
		r.events = append(r.events, r.Engine.AppendEvents(nil, i))
	}
	own := r.AppendState(nil, r.numbers)
	given, cut := r.Cut[len(r.Saved)]
	if r.Saved, r.Signals = append(r.Saved, own), append(r.Signals, r.Stats().Signals); !cut {
		return
	}
	before, value, events := r.Stats(), r.value, bytes.Join(r.events, nil)
	if given == nil {
		given = own
	}
	if r.restore(given); r.Stored != nil {
		r.changed = r.changed || changed
		return
	}
	if bytes.Equal(given, own) {
		r.checkRestored(before, own)
	}
	if r.changed || !bytes.Equal(value, r.value) || !bytes.Equal(events, bytes.Join(r.events, nil)) {
		panic(fmt.Sprintf("%s was restored as %s, or with news", value, r.value))
	}
	r.changed = changed
}

// checkRestored holds an engine that has taken its own state to what it had. Fusion may differ, so the stored signals are counted too.
func (r *Relay) checkRestored(before rt.Stats, own []byte) {
	after, stored, most := r.Stats(), must(r.Catalogue().Inspect(own)).Signals, before.Signals
	if r.Unfused != nil {
		most = r.Unfused[len(r.Saved)-1]
	}
	if stored < before.Signals || stored > most {
		panic(fmt.Sprintf("%d signals, of at most %d, were stored as %d", before.Signals, most, stored))
	}
	if after.Signals > stored || r.Unfused == nil && after.Signals != stored || after.Timers != before.Timers {
		panic(fmt.Sprintf("%+v, of at most %d signals, was restored as %+v", Live{before.Signals, before.Timers}, most, Live{after.Signals, after.Timers}))
	}
	if again := r.AppendState(nil, r.numbers); !bytes.Equal(again, own) {
		panic(fmt.Sprintf("a state of %d bytes was restored as another, of %d", len(own), len(again)))
	}
}

// restore adds what starts afresh to the results of the step.
func (r *Relay) restore(instance []byte) {
	*r.numbers, r.Engine = jsonl.Numbers{}, r.another()
	stored := r.Catalogue()
	if r.Stored != nil {
		stored = must(state.ParseCatalogue(r.Stored))
	}
	copy(r.inputs, must(r.Restore(state.Compare(stored, r.Catalogue()), instance, r.numbers)))
	r.changed = r.Engine.Changed()
	r.value = r.Engine.AppendValue(nil, r.numbers)
	for i := range r.events {
		r.events[i] = r.Engine.AppendEvents(r.events[i], i)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A Leg is a Relay in a process of its own. File holds its Route as JSON, and gets its Saved in place of that.
type Leg struct{ File string }

func (l Leg) run(another func() state.Engine) int {
	r := Relay{Route: decode[Route](string(must(os.ReadFile(l.File))))}
	status := r.Serve(another, os.Stdin, os.Stdout, os.Stderr)
	if err := os.WriteFile(l.File, must(json.Marshal(r.Saved)), 0o666); err != nil {
		panic(err)
	}
	return status
}

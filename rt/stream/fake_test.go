package stream

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"rizzo2go/rt"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// An alarm is an engine that sums its events, and gives the sum at each step. An event n above 0 sets its one timer to
// ring n ms later, 0 clears it, -1 makes it ring every ms, and -2 fails.
type alarm struct {
	now, deadline, sum, held int64
	repeats, stepped         bool
}

var intShape = &wire.Shape{Kind: wire.IntShape}

var intType = &jsonl.Type{Name: "Int", Check: func(r *wire.Reader) { r.Int() }, Shape: intShape}

func (a *alarm) Traits() jsonl.Traits                          { return jsonl.Traits{Timed: true, NoMain: true} }
func (a *alarm) Start() ([]jsonl.Input, error)                 { return []jsonl.Input{{Name: "n", Channel: a}}, nil }
func (a *alarm) Changed() bool                                 { return false }
func (a *alarm) AppendValue(b []byte, _ *jsonl.Numbers) []byte { return b }
func (a *alarm) Deadline() (int64, bool)                       { return a.deadline, a.deadline > 0 }
func (a *alarm) SetTime(ms int64)                              { a.now = ms }
func (a *alarm) Stats() rt.Stats                               { return rt.Stats{} }
func (a *alarm) Outputs() []jsonl.Output                       { return []jsonl.Output{{Name: "sum", Shape: intShape}} }
func (a *alarm) Type() *jsonl.Type                             { return intType }
func (a *alarm) Read(r *wire.Reader)                           { a.held = r.Int() }

func (a *alarm) Send() error {
	if a.held == -2 {
		panic("it was told to")
	}
	a.sum, a.stepped, a.repeats, a.deadline = a.sum+a.held, true, a.held == -1, 0
	if a.held != 0 {
		a.deadline = a.now + max(a.held, 1)
	}
	return nil
}

func (a *alarm) Fire() error {
	if a.now, a.deadline, a.stepped = a.deadline, 0, !a.repeats; a.repeats {
		a.deadline = a.now + 1
	}
	return nil
}

func (a *alarm) AppendEvents(b []byte, _ int) []byte {
	if !a.stepped {
		return b
	}
	return fmt.Appendln(b, a.sum)
}

// A transcript is a Writer that can be read while a run goes on.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(b)
}

// take gives what has been written since it was last called.
func (t *transcript) take() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.text.Next(t.text.Len()))
}

// serve runs an alarm, and writes its results and its messages to out.
func serve(ctx context.Context, t interface{ Fatal(...any) }, args string, in io.Reader, out io.Writer) int {
	call, err := Parse(strings.Fields(args))
	if err != nil {
		t.Fatal(err)
	}
	return Serve(ctx, Engines{new(alarm), func(string) jsonl.Engine { return new(alarm) }}, call, in, out, out)
}

func serveAll(t testing.TB, args, in string) string {
	var out transcript
	status := serve(t.Context(), t, args, strings.NewReader(in), &out)
	return fmt.Sprint(out.take(), "status ", status)
}

package jsonl

import (
	"bytes"
	"context"
	"io"
	"sync"

	"rizzo2go/rt"
	"rizzo2go/rt/wire"
)

// An adder is an Engine whose value is a total. The input add adds to it, say adds the length of a text, and reset
// clears it. If it has a period, it adds 1000 at each. Its output numbers one channel that adds, and one that is forgotten.
type adder struct {
	total, period, next int64
	onStep              func()
}

type adderChannel struct {
	*adder
	typ  *Type
	read func(*wire.Reader) int64
	held int64
}

var intType = &Type{Name: "Int", Check: func(r *wire.Reader) { r.Int() }}

func (c *adderChannel) Type() *Type         { return c.typ }
func (c *adderChannel) Read(r *wire.Reader) { c.held = c.read(r) }
func (c *adderChannel) Send() error         { return c.step(c.held) }

func (a *adder) step(n int64) error {
	if a.onStep != nil {
		a.onStep()
	}
	a.total += n
	return nil
}

func (a *adder) Start() ([]Input, error) {
	a.next = a.period
	return []Input{
		{"add", &adderChannel{adder: a, typ: intType, read: (*wire.Reader).Int}},
		{"say", &adderChannel{adder: a, typ: &Type{Name: "String", Kind: Text}, read: func(r *wire.Reader) int64 { return int64(len(r.Bytes())) }}},
		{"reset", &adderChannel{adder: a, typ: &Type{Name: "1", Kind: Unit}, read: func(r *wire.Reader) int64 { r.Unit(); return -a.total }}},
	}, nil
}

func (a *adder) AppendValue(b []byte, numbers *Numbers) []byte {
	if numbers.typeOf.count == 0 {
		c := &adderChannel{adder: a, typ: intType, read: (*wire.Reader).Int}
		numbers.Add(c)
		numbers.Forget(numbers.Add(c))
	}
	return wire.AppendInt(b, a.total)
}

func (a *adder) Traits() Traits          { return Traits{Timed: a.period > 0} }
func (a *adder) Changed() bool           { return true }
func (a *adder) Deadline() (int64, bool) { return a.next, a.period > 0 }
func (a *adder) Fire() error             { a.next += a.period; return a.step(1000) }
func (a *adder) SetTime(int64)           {}
func (a *adder) Stats() rt.Stats         { return rt.Stats{} }

// A transcript is a Writer that can be read while a session runs.
type transcript struct {
	mu     sync.Mutex
	text   bytes.Buffer
	writes int
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.writes++
	return t.text.Write(b)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

func serveAll(e Engine, opts Options, in io.Reader) (out, messages string, status int) {
	var results, said transcript
	status = Serve(context.Background(), e, opts, in, &results, &said)
	return results.String(), said.String(), status
}

package jsonl

import (
	"testing"

	"rizzo2go/rt"
	"rizzo2go/rt/wire"
)

// oneChannel is the state of a program that holds a channel made with chan.
type oneChannel struct{ made rt.Chan[int64] }

func (s *oneChannel) Init(m *rt.Machine) { s.made.Trace(m, rt.Keep) }

func TestUnreachableChannelIsForgotten(t *testing.T) {
	state, payload := new(oneChannel), NewPayload("Int", Data, (*wire.Reader).Int)
	h := NewHost(Program{
		State:  func() rt.State { return state },
		Inputs: func(*Host) {},
		Append: func(h *Host, b []byte) []byte { return AppendChan(h, b, &state.made, payload) },
	})
	if _, err := h.Start(); err != nil {
		t.Fatal(err)
	}
	var numbers Numbers
	if got := h.AppendValue(h.AppendValue(nil, &numbers), &numbers); string(got) != `{"chan":1}{"chan":1}` || len(numbers.live) != 1 {
		t.Fatalf("got %s, with %d channels held", got, len(numbers.live))
	}
	state.made.Trace(&h.Machine, rt.Drop)
	rt.Send(&h.Machine, new(rt.Chan[int64]), 0)
	if typ, channel := numbers.find(1); typ != &payload.typ || channel != nil {
		t.Errorf("number 1 has type %v and channel %v", typ, channel)
	}
}

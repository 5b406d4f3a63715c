package stream

import (
	"math"
	"sync"
)

// A work is one shard's part of a round. Its last op is a tick.
type work struct {
	ops  []op
	data []byte
	_    padding
}

var works = sync.Pool{New: func() any { return new(work) }}

func newWork() *work {
	w := works.Get().(*work)
	w.ops, w.data = reclaim(w.ops), reclaim(w.data)
	return w
}

// An op happens at a time, after every deadline up to then.
type op struct {
	time            int64
	sequence        uint64
	key, value, end int32 // as in an item
	input           int32
	kind            opKind
}

type opKind uint8

const (
	eventOp opKind = iota
	startOp        // of the only instance, where that does not wait for an event
	noteOp         // the value is a message
	tickOp
	leapOp // a tick that fails, with the value as its message, if an instance takes over maxLeapSteps on the way
)

const (
	maxLeapSteps = 1_000_000
	never        = math.MaxInt64
)

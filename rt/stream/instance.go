package stream

import "rizzo2go/rt/jsonl"

// An instance is the run of one key.
type instance struct {
	engine    jsonl.Engine
	emitter   jsonl.Emitter
	inputs    []jsonl.Input
	key       string
	events    int64
	lastEvent int64
	// expires is when it is forgotten if it has no timer then: never before its latest step.
	expires           int64
	hasTimer, expired bool
	changed, stored   bool // since the latest commit, and by any
	index             int  // in the agenda, or -1
	queued            int64

	leap      uint64 // the op that leapSteps counts for
	leapSteps int
	numbers   jsonl.Numbers
}

// due gives the time of the instance's next timer, or if it has none, of its end.
func (in *instance) due() (ms int64, isTimer bool) {
	if ms, ok := in.engine.Deadline(); ok && (ms <= in.expires || jsonl.OwnsTimer(in.engine)) {
		return ms, true
	}
	return in.expires, false
}

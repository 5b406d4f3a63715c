package explore

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"time"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A Job is one search.
type Job struct {
	Property int
	// Inputs has the JSON of the values to try on each input, by name, and Numbered those for other channels, by type.
	Inputs, Numbered map[string][]string
	// Waits is set if the program reads the clock. It has the times to let pass before an event, in rising order. Those that
	// would reach a deadline give way to the last moment before it.
	Waits []int64

	// The limits are 0 for none.
	Depth  int   // steps
	Memory int64 // bytes of states
	Time   time.Duration
}

// A Report says how far a search has come.
type Report struct {
	States, Steps int
	// Depth is the number of steps up to which every run has been tried.
	Depth int
	// Limit is what ended the search, if it neither found a run nor tried them all.
	Limit Limit
	// Unsent lists the types of numbered channels for which the job had no values.
	Unsent []string
	Tally
	// Run leads to a failure or to the goal, in as few steps as any does, if the tally is Decided.
	Run []Step
	// Elapsed is the time that it has taken.
	Elapsed time.Duration
	Done    bool
}

// A Limit is a reason to stop.
type Limit string

// The limits.
const (
	DepthLimit  Limit = "depth"
	MemoryLimit Limit = "memory"
	TimeLimit   Limit = "time"
	TimerLimit  Limit = "timer" // one is longer than a zone can hold
)

// A Step is an event, or if it has no channel, a deadline.
type Step struct {
	Time        int64
	Chan, Value string // in JSON
}

// Main reads a Job from standard input, and writes a Report for each moment of progress and at the end.
func Main(p jsonl.Program, _ []string) int {
	debug.SetMaxStack(math.MaxInt32) // structural recursion is as deep as its data
	var job Job
	err := json.NewDecoder(os.Stdin).Decode(&job)
	if err == nil {
		if job.Memory > 0 { // garbage is made quickly, and what is kept has few pointers, so collect only when memory is short
			debug.SetGCPercent(400)
			debug.SetMemoryLimit(job.Memory + job.Memory/4 + 32<<20)
		}
		ctx, stop := context.WithCancel(context.Background())
		defer stop()
		out := json.NewEncoder(os.Stdout)
		if null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0); err == nil {
			os.Stdout = null // for an extern that prints
		}
		var report Report
		if report, err = Search(ctx, state.Engines(p), job, func(r Report) {
			if out.Encode(r) != nil { // nobody is waiting any more
				stop()
			}
		}); err == nil {
			err = out.Encode(report)
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

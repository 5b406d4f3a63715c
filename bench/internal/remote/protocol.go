// Package remote runs one side of one shape in a process of its own, so that no side pays for another's heap or
// compiled code. The harness writes a Request on each line, and the process answers with a Reply.
package remote

import (
	"encoding/json"
	"time"
)

// An Op is something to ask of a process. Every side knows Run and Value; the others need a side that is written in Go.
type Op string

// The operations.
const (
	Run   Op = "run"   // feed the next N events, and give Elapsed and Allocs
	Value Op = "value" // give Value
	Steps Op = "steps" // feed the next N events, timing each, and give Latency
	Heap  Op = "heap"  // start N more instances, and give the Bytes that they hold
)

// A Request is one line to a process.
type Request struct {
	Op Op  `json:"op"`
	N  int `json:"n"`
}

// A Reply is one line from a process.
type Reply struct {
	Elapsed time.Duration   `json:"elapsed"`
	Allocs  uint64          `json:"allocs"`
	Value   json.RawMessage `json:"value"`
	Latency Latency         `json:"latency"`
	Bytes   int64           `json:"bytes"`
}

// Latency describes the times of single steps, each of which includes one reading of the clock.
type Latency struct {
	Steps               int
	Median, P999, Worst time.Duration
}

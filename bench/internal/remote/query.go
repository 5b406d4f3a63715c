package remote

import "time"

// A QueryRun is what the command nexmark prints.
type QueryRun struct {
	Events  int // that the query read
	Elapsed time.Duration
	Results int
	Digest  uint64 // of the results, in order
	Heap    int64  // the most bytes that were live after any batch, if that was asked for
}

// Package partition runs the keys of one partition, on one goroutine.
//
// It works in rounds: take the events that have come, load their keys, run them, run what has fallen due, and commit. A
// commit holds the outputs, the keys that changed and the position in the input, and may come between any two steps. Keys are
// stored in the journal while they are in memory, and under subjects of their own otherwise.
// Nothing in memory matters: after any error the partition starts again from its latest commit.
//
// The partition has one clock, but a key is brought up to it only when it is looked at. So everything that a key waits
// for is in the key: its timers, its expiry, and the events that are held for lateness. The agenda says when to look.
package partition

// Package stream runs a Rizzo program from the command line on data files, on their own clock, and once for each key.
// Generated code calls it; people need not. A call that asks for none of that goes to package jsonl.
//
// A run is a pipeline, each stage of which owns its state:
//
//	source     one goroutine for each file reads and checks records, and hands them on in batches
//	sequencer  merges the files, puts events in order, keeps the clock, writes the record, and deals events out by key
//	shard      one goroutine for each share of the keys runs their instances and their timers
//	collector  merges what the shards give, and writes it
//
// Everything that can be seen has a place in one order: by time, then deadlines by key, then events as they were dealt.
// Each shard works in that order and the collector merges by it, so the bytes written do not depend on the number of
// shards. Even a failure has its place, and the run ends there. Every queue is bounded.
//
// To commit under --state, the sequencer ends a round and waits until the collector has it. The shards are idle then, so
// the instances, the held events and the place in each file all stand at one point of that order.
package stream

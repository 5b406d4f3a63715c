// Package cluster runs a Rizzo program once for each key, on NATS JetStream, with any number of workers.
//
// Events come from JOB.in.INPUT.KEY, and outputs go to JOB.out.OUTPUT.KEY, exactly once and in each key's order. A program
// that is built with --nats is such a worker. For one inside a Go service, 'rizzo2go gen --nats' writes a package whose
// NewWorker calls New. docs/cluster.md in the rizzo2go module describes the subjects and what is promised.
//
// This is a module of its own, so that no other program depends on NATS.
package cluster

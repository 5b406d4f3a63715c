// Package test runs Rizzo programs on recorded events, and compares what they print with what is wanted.
//
// A test of NAME.rizzo is a pair of files beside it, NAME*.events and NAME*.want, perhaps with flags in NAME*.args and a
// data file for the events. It runs on the virtual clock, so its outcome never depends on timing.
// Each property of a program is a test too, which package property decides.
//
// Find pairs the files up, and Run reports on each test in that order. Nothing is written but on request: a .want file, whole
// and from a run that had no error, or a property's counterexample under a new name.
package test

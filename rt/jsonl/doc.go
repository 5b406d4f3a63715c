// Package jsonl runs a Rizzo program on the JSON Lines protocol: events come in, one to a line, and the value of main
// goes out whenever something visible in it has updated. Generated code calls it; people need not.
//
// Serve knows a program only as an Engine, so compiled programs and the interpreter speak the protocol alike. It owns
// the lines, the clock, the record and the channels' numbers. A line is checked in full before it has any effect.
// Memory does not grow with the length of a run, but for a few bits for each channel that was given a number.
//
// Under --state it tells a Keeper when to commit, and knows nothing of folders or snapshots.
//
// It is linked into every built program, so it imports little.
package jsonl

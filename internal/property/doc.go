// Package property checks the properties that a program states.
//
// A property is a signal of verdicts, which the library's module Property computes in Rizzo. This package makes a copy of the
// program with that signal as an output, so either engine can run it, and the program itself is left as it is. The copy has
// only what the property reaches, and main too if that hands out channels, so that they get their usual numbers.
//
// Try runs a property on random events, Replay on given ones, and Prove on all, through package rt/explore. Every run that is
// reported has been played on the interpreter, which is all that this package needs: it starts no process and reads no file.
package property

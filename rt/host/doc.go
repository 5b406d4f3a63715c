// Package host runs a compiled program inside a Go program. A package that "rizzo2go gen" writes is a typed face on it,
// and has an alias for all that people need from here.
//
// An Instance puts one lock around one rt.Machine. Steps run on the goroutine that sends the event, or on the clock's.
// Values leave the machine as copies, made under the lock, so no caller sees a step half done. Callbacks wait in one queue
// in step order, and whichever caller finds nobody running them does so, without the lock.
//
// A handle is the rt.Hook of its signal or channel, so there is at most one for each, and the instance forgets it when
// the program does.
//
// A Keyed is a table of instances. Each has its own lock, callbacks and timer, so keys never wait for each other's steps.
//
// An instance that can be saved has a Keeper, which package durable supplies. It hears of each step under the lock, and the
// caller waits for its commit without the lock.
package host

// NeedsRuntimeVersion4RunGoGenerateAgain is mentioned by each generated file, which therefore fails to compile, and
// says why, against a runtime that it does not fit. The number goes up with each change to rt or a package under it
// that generated code can notice.
const NeedsRuntimeVersion4RunGoGenerateAgain = true

// These are mentioned by older files, which still fit.
const (
	NeedsRuntimeVersion1RunGoGenerateAgain = true
	NeedsRuntimeVersion3RunGoGenerateAgain = true
)

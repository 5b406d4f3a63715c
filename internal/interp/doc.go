// Package interp runs a typed program on the machine of Patrick Bahr's Simple Modal Types for Functional Reactive
// Programming, one rule at a time. It is the reference that compiled programs are compared with, so it shares no
// evaluation, arithmetic, encoding or scheduling code with them.
//
// eval.go and rec.go hold the evaluation semantics, and step.go the ticked predicate and the advance, update and step
// semantics. Each step visits the whole heap, and reading a signal that is still on the earlier heap is an error.
//
// It differs from the paper in three ways, none of which a program can observe. Environments stand in for
// substitution; a closure keeps only its free variables, so it holds just what the substituted term would. After each
// step, signals and timers that cannot be reached are dropped. And a timer is one more kind of clock.
//
// A Machine is a jsonl.Engine, so the lines of the protocol and the scanning of JSON tokens are shared with compiled
// programs. Which tokens make up a value of each type is decided here, in encode.go and port.go. For a frozen
// program it is a state.Engine too, and shares the bytes of saved state in the same way.
package interp

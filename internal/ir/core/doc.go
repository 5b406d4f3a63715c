// Package core defines the small language between the typed tree and Go, and prints it.
//
// It is monomorphic and first order. Every function is at the top level and closed; a closure is a function with its
// leading arguments supplied. A body is a flat list of bindings whose operands are all variables or literals, and the
// only control flow is a Switch on one value and a Try, whose Fail goes on to the next clause of a match.
//
// Within one update nothing can observe the order of evaluation: no readable head changes, fresh signals are ordered
// only by what they mention, and channels are numbered at the output. So a pass may reorder bindings and drop unused
// ones. It may not move a Head across the boundary of a closure or a Later, nor share or duplicate an operation that
// makes a signal, a channel or a timer.
package core

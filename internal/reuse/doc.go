// Package reuse lets a program update its state in place, where nothing else can see the old value. It is the last pass.
//
// Each node of a marked type has one bit, which says that it is owned: one variable, field or node refers to it. A node
// that the program makes is owned, and one that a host makes is shared. To share a value is to clear the bits of all of it,
// for good. So all that a shared node reaches is shared, sharing can stop there, and its cost is at most that of having made
// the nodes. Nothing ever writes to a shared node, so instances on any goroutines may have one in common.
//
// An operation borrows an operand if it only reads it, and takes it if it may keep or change it. The pass shares an operand
// before it is taken, unless the function owns it and has no further use for any of it. A constructor that follows the last
// use of a node of its own kind becomes an OpReuse, which overwrites that node if it is owned and copies it otherwise.
//
// A tail owns its fields, and gives them to its next update. A head is only ever borrowed. It may be a part of a field without
// sharing it, provided that the update which changes the field also replaces the head.
//
// Whatever can be used more than once holds only shared values: a closure, a Later, a channel, a top-level value, and data
// of a type that has no bit and is not simply a wrapper. Package emit does the sharing where no binding shows the need: in a
// copied tail, a partial application, a keyed collection, a top-level value, and a Map that a host builds.
package reuse

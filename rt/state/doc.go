// Package state saves and restores one instance of a Rizzo program. Generated code and hosts call it; people need not.
//
// A saved instance describes the heap of the paper's machine, and no Go struct. It is a list of nodes, each of which is a
// form applied to scalars and to earlier nodes. A form is one way to make a value: a constructor, a signal, a kind of
// Later, or a piece of source code with the values that it has captured. A program's [Catalogue] lists its forms, and
// names each by a hash, so that another build, the interpreter or an edited program can tell which it shares.
//
// Since a node mentions only earlier ones, the signals stand in a heap order, nothing is cyclic, and neither writing nor
// reading recurses. Reading checks every node against the type that its place calls for, before any is built.
package state

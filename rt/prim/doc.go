// Package prim holds the primitives of Rizzo's standard library, for generated code to call. It is not meant to be used
// by hand.
//
// Int and Nat come in as int64, Char as rune and List as a slice, and a result (T, bool) is a Maybe. Callers pass no
// negative Nat, no rune that is not a Unicode scalar value, and no invalid UTF-8, and get none back. Every function is
// pure and total.
package prim

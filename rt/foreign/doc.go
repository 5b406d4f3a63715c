// Package foreign guards the border between a Rizzo program and Go code. Generated code calls it; people need not.
//
// Go values come in, from a host or as the result of an extern, and only valid Rizzo values go on: a Nat is not negative,
// a Char is a Unicode scalar value and a String is UTF-8. A check that fails notes the first fault in *bad and returns
// some value, so that a whole conversion is one expression and is tested once.
package foreign

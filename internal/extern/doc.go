// Package extern checks a program's externs against the Go functions that they name.
//
// A typed program comes in. Out comes, for each extern that is not a builtin, a Binding that pairs every part of its Rizzo
// type with the Go type that it is converted to or from, or else a diagnostic at the declaration. Code that follows a
// Binding compiles: each Go name in it is visible from the generated package.
package extern

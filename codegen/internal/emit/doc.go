// Package emit writes the program's own code, and gives each host the means to write its glue into the same file.
//
// That code is private, and every name of it at the top of the package starts with "rz". It is typed and monomorphic: a
// call is a Go call, a self tail call is a loop, a closure or a Later is a struct of its captured variables, and a tail
// is such a struct that its signal overwrites in place.
//
// Declarations are made on demand, so the file holds only what the program and its host reach. A [Border] converts values
// to and from Go's, for externs and for the API.
package emit

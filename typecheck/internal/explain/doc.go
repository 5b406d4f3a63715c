// Package explain words the checker's errors. It keeps the log of diagnostics, turns a failed unification into a message
// about the user's program, and recognises the usual mistakes and the habits of other languages, to give a hint that works.
//
// It runs only once something is wrong, and may try types against each other, but it never makes a wrong program right.
package explain

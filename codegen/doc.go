// Package codegen writes an optimised core program as one Go file.
//
// The program's own code is private, and every name of it at the top of the package starts with "rz". It is typed and
// monomorphic: a call is a Go call, a self tail call is a loop, a closure or a Later is a struct of its captured
// variables, and a tail is such a struct that its signal overwrites in place. Around that code go the hosts that the
// caller asks for: the Go API, the JSON Lines protocol or the browser.
//
// Declarations are made on demand, so the file holds only what the entry point and its host reach.
package codegen

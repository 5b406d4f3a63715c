// Package codegen writes an optimised core program as one Go file.
//
// The file holds the program's own code, which is private, and around it the glue for the host that the caller asks for:
// the Go API, the JSON Lines protocol or the browser. Package internal/emit writes the first, and each host's glue has a
// package beside that one.
package codegen

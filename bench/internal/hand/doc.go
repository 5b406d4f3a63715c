// Package hand holds the logic of some shapes as a Go programmer would write it without any reactive library: a struct
// behind a mutex. Like a generated program, each is safe for concurrent use.
package hand

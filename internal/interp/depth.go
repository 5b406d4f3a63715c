//go:build !wasm

package interp

// A Go stack that overflows ends the process, so deep recursion moves to a new goroutine at every stackDepth levels and
// is refused beyond maxStacks of them.
const (
	stackDepth = 50_000
	maxStacks  = 100
)

package interp

// In WebAssembly each Go call also takes a frame of the browser's stack, which in a worker holds about a thousand. A
// change of goroutine empties it.
const (
	stackDepth = 100
	maxStacks  = 2_500
)

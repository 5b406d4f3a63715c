// Package optimize rewrites the core that lower yields into the core that codegen takes.
//
// One simplifier walks each function, callees first, and remembers how each variable was made. The optional passes are
// rules that it tries at each binding, a file each. None knows a library function by name.
//
// Afterwards, whichever passes ran, no binding is unused unless it might not return, and the signal primitives are gone:
// each Later is an OpLater and each :: an OpSignal, with a Shape whose Advance has been simplified like any function.
package optimize

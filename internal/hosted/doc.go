// Package hosted runs the interpreter under the command-line host, rt/stream, as a built program runs its compiled code.
//
// It adds the description of types that the host needs for tables. The compiler uses the same one, which is why that is
// not part of the interpreter.
package hosted

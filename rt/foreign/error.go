package foreign

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// An Error reports that Go code which the program called has failed.
type Error struct {
	Position string // FILE:LINE:COL in the Rizzo source
	Func     string // the Go function of an extern, or "callback F on SIGNAL"
	Err      error  // what it panicked with, or the value that could not be converted
	Stack    []byte // the stack of the panic; nil if there was none
}

func (e *Error) Error() string {
	if e.Stack != nil {
		return fmt.Sprintf("%s: %s panicked: %v", e.Position, e.Func, e.Err)
	}
	return fmt.Sprintf("%s: calling %s: %v", e.Position, e.Func, e.Err)
}

// Unwrap gives e.Err.
func (e *Error) Unwrap() error { return e.Err }

// Panicked describes a recovered panic. The deferred function must call it, while the stack still shows the cause.
func Panicked(position, name string, recovered any) *Error {
	err, ok := recovered.(error)
	if !ok {
		err = errors.New(fmt.Sprint(recovered))
	}
	return &Error{Position: position, Func: name, Err: err, Stack: debug.Stack()}
}

// Guard is deferred around the call of an extern. It turns a panic, or a fault in *bad, into a panic with an *Error,
// which ends the step and which the host recovers.
func Guard(bad *error, position, name string) {
	if recovered := recover(); recovered != nil {
		panic(Panicked(position, name, recovered))
	}
	if *bad != nil {
		panic(&Error{Position: position, Func: name, Err: *bad})
	}
}
